//! What stands in for a player: events on conditions, and a published mission against its log.

use std::{env, fs};

use crate::fly;
use crate::support::Folder;

fn with_events(script: &str, events: &str) -> Folder {
    Folder::with(&[
        ("main.ks", script),
        ("s.toml", &format!("version = 1\nevents = [{events}]")),
    ])
}

#[test]
fn each_prompt_gets_its_own_key() {
    let script = r#"for i in range(2) { print "Go on?". print terminal:input:getchar(). }"#;
    let events = r#"{ printed = "go on", keys = "y" }, { printed = "go on", keys = "n" }"#;
    let run = with_events(script, events).everywhere("--scenario s.toml");
    run.printed("Go on?\ny\nGo on?\nn\n");
}

#[test]
fn an_engine_fails_at_a_height() {
    let script = "lock throttle to 1. stage. wait 1. wait until availablethrust = 0. print round(altitude / 50).";
    let events = r#"{ when = "altitude > 1000", fail = "liquidEngine2.v2" }"#;
    let folder = with_events(script, events);
    folder.write("v.toml", r#"version = 1
name = "Hop"
parts = [{ part = "mk1pod.v2" }, { part = "fuelTank.long" }, { part = "liquidEngine2.v2", stage = 0 }]"#);
    folder
        .everywhere("--scenario s.toml --vessel v.toml")
        .printed("20\n");
}

#[test]
fn the_disk_has_the_size_that_is_asked_for() {
    fly("print volume(1):capacity.", "--disk 5000")
        .run
        .printed("5000\n");
}

/// The rows of a table, in the columns with these headings.
fn columns(table: &str, headings: [&str; 4]) -> Vec<[f64; 4]> {
    let mut rows = table.lines().map(|row| Vec::from_iter(row.split(',')));
    let header = rows.next().unwrap();
    let places = headings.map(|heading| header.iter().position(|&own| own == heading).unwrap());
    Vec::from_iter(rows.map(|row| places.map(|place| row[place].parse().unwrap())))
}

fn at(rows: &[[f64; 4]], time: f64) -> [f64; 3] {
    let next = rows.partition_point(|row| row[0] < time);
    let (before, after) = (rows[next - 1], rows[next]);
    let share = (time - before[0]) / (after[0] - before[0]);
    [1, 2, 3].map(|column| before[column] + share * (after[column] - before[column]))
}

#[test]
#[ignore = "needs KERBO_MISSIONS and KERBO_FLIGHT_DATA"]
fn warcats_flies_itself_to_orbit_as_it_did_in_the_game() {
    let [missions, data] =
        ["KERBO_MISSIONS", "KERBO_FLIGHT_DATA"].map(|name| env::var(name).unwrap());
    let files = format!("{missions}/Winterfulllll+VARKT-WarCats/Files");
    let folder = Folder::with(&[]);
    let arguments = format!(
        "run '{files}/Autopilot/boot/main.ks' --boot --archive '{files}/Autopilot' --read-only \
         --vessel '{files}/data/Rocket/25.craft' --until 'periapsis > 150000' --max-time 900 \
         --telemetry ours.csv --telemetry-interval 0.1"
    );
    folder.kerbo(&arguments).exits(0);
    let ours = columns(
        &folder.read("ours.csv"),
        ["time", "altitude", "surface_speed", "mass"],
    );
    let log = fs::read_to_string(format!("{data}/telemetry/mun-1-ascent.csv")).unwrap();
    let log = columns(&log, ["t_s", "altitude_m", "surface_speed", "mass_t"]);
    let launch = ours.iter().find(|row| row[2] > 0.0).unwrap()[0];
    for time in (20..=210).step_by(10).map(f64::from) {
        for (ours, logged) in at(&ours, launch + time).into_iter().zip(at(&log, time)) {
            assert!(
                (ours / logged - 1.0).abs() < 0.03,
                "{ours} for {logged} at {time} s"
            );
        }
    }
}
