//! The example flights.

use std::fs;

use crate::{Flight, fly, in_repository};

fn fly_example(name: &str, options: &[&str]) -> Flight {
    let flight = fly(&fs::read_to_string(in_repository(&format!("examples/{name}.ks"))).unwrap(), options);
    assert_eq!(flight.run.status, Some(0), "{}", flight.run.errors);
    flight
}

#[test]
fn to_orbit() {
    for vessel in ["orbiter", "orbiter-split", "munar"] {
        let flight = fly_example("orbit", &["--vessel", vessel, "--max-time", "1000"]);
        assert!(flight.figure("periapsis") > 77e3 && flight.figure("apoapsis") < 83e3, "{}", flight.summary);
    }
}

#[test]
fn to_the_mun_and_back() {
    let flight = fly_example("mun", &["--vessel", "munar", "--max-time", "200000"]);
    assert!(flight.run.output.contains("Landed on the Mun"));
    assert_eq!(flight.summary["body"], "Kerbin");
    assert!(flight.figure("touchdown_speed") < 8.0);
}
