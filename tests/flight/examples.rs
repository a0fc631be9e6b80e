//! The example flights.

use std::fs;

use crate::support::{Folder, Run, in_repository};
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

/// With this setting glibc picks the functions that it uses on older processors, which round
/// differently.
#[test]
#[cfg_attr(
    not(all(target_env = "gnu", target_os = "linux", target_arch = "x86_64")),
    ignore = "needs glibc on x86-64"
)]
fn results_do_not_depend_on_the_processor() {
    const MATHEMATICS: &str = "
        from { local x is 0.0001. } until x > 1 step { set x to x + 0.0001. } do {
            local results is list(
                sin(900 * x), cos(900 * x), tan(900 * x), arcsin(x), arccos(x), arctan(9 * x),
                arctan2(x, 0.3), ln(x), log10(x), x ^ 1.7, x ^ 3, constant:e ^ x,
                heading(900 * x, x):yaw, latlng(x, 900 * x):heading).
            // PRINT keeps 15 digits, so this shows the last bits instead.
            for result in results { print mod(result * 2 ^ 30, 1). }
        }";
    let runs = [
        (example("orbit"), "orbiter"),
        (example("mun"), "munar"),
        (MATHEMATICS.to_owned(), "orbiter"),
    ];
    for (script, vessel) in runs {
        let folder = Folder::with_main(&script);
        let [usual, older] = ["", "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4"].map(|tunables| {
            let mut command = folder.command(&format!(
                "run --engine interp --vessel {vessel} --summary summary.json main.ks"
            ));
            let run = Run::of(command.env("GLIBC_TUNABLES", tunables)).exits(0);
            run.output + &folder.read("summary.json")
        });
        assert_eq!(usual.lines().zip(older.lines()).find(|(a, b)| a != b), None);
        assert_eq!(usual.len(), older.len());
    }
}
