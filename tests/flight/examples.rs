//! The example flights.

use std::fs;

use crate::support::{Folder, in_repository};
use crate::{Flight, fly};

fn example(name: &str) -> String {
    fs::read_to_string(in_repository(&format!("examples/{name}.ks"))).unwrap()
}

fn fly_example(name: &str, options: &str) -> Flight {
    let flight = fly(&example(name), options);
    assert_eq!(flight.run.status, Some(0), "{}", flight.run.errors);
    flight
}

#[test]
fn to_orbit() {
    for vessel in ["orbiter", "orbiter-split", "munar"] {
        let flight = fly_example("orbit", &format!("--vessel {vessel} --max-time 1000"));
        assert!(
            flight.figure("periapsis") > 77e3 && flight.figure("apoapsis") < 83e3,
            "{}",
            flight.summary
        );
    }
}

#[test]
fn telemetry_is_the_same_to_the_bit_on_every_engine() {
    let folder = Folder::with_main(&example("orbit"));
    // `whole` runs the code that an executable would hold.
    let tables = ["interp", "jit", "whole"].map(|engine| {
        folder
            .kerbo(&format!(
                "run --engine {engine} --telemetry {engine} main.ks"
            ))
            .exits(0);
        folder.read(engine)
    });
    assert!(tables[0].lines().count() > 200 && tables.iter().all(|table| *table == tables[0]));
}

#[test]
fn to_the_mun_and_back() {
    let flight = fly_example("mun", "--vessel munar --max-time 200000");
    assert!(flight.run.output.contains("Landed on the Mun"));
    assert_eq!(flight.summary["body"], "Kerbin");
    assert!(flight.figure("touchdown_speed") < 8.0);
}
