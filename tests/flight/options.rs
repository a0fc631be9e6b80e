//! Where a flight starts, how it ends, and what is recorded of it.

use crate::fly;

#[test]
fn a_script_that_never_looks_leaves_the_orbiter_on_the_pad() {
    let flight = fly("wait 100.", "");
    assert_eq!(
        (flight.run.status, flight.run.errors.as_str()),
        (Some(0), "")
    );
    assert_eq!(
        [&flight.summary["outcome"], &flight.summary["status"]],
        ["ended", "PRELAUNCH"]
    );
    assert_eq!(flight.figure("time"), 100.0);
    assert!(flight.summary["touchdown_speed"].is_null());
}

#[test]
fn a_vessel_that_nobody_watches_still_crashes_on_time() {
    let flight = fly("wait 1000. print \"too late\".", "--landed mun,0,0,1000");
    assert_eq!(
        (flight.run.status, flight.run.output.as_str()),
        (Some(4), "")
    );
    assert!(
        flight.run.errors.contains("it hit Mun at 56.9 m/s"),
        "{}",
        flight.run.errors
    );
    assert_eq!(flight.summary["outcome"], "destroyed");
    assert!((flight.figure("time") - 35.2).abs() < 0.1);
}

#[test]
fn the_flight_goes_on_until_the_condition_with_the_controls_let_go() {
    let options = "--orbit Mun,20000,30000 --target minmus --until 'altitude > 25000'";
    let flight = fly("lock throttle to 1. print target:name.", options);
    assert_eq!(
        (flight.run.status, flight.run.output.as_str()),
        (Some(0), "Minmus\n")
    );
    assert_eq!(flight.summary["outcome"], "until");
    assert!((flight.figure("apoapsis") - 30e3).abs() < 1.0 && flight.figure("altitude") < 25_001.0);
    assert!(
        flight
            .run
            .errors
            .contains("probe is orbiting Mun: 20.0 km by 30.0 km"),
        "{}",
        flight.run.errors
    );
}

#[test]
fn the_summary_is_written_after_an_error_or_a_limit() {
    assert_eq!(fly("print nextnode.", "").summary["outcome"], "error");
    assert_eq!(fly("print (.", "").summary["outcome"], "error");
    let warping = fly(
        "set warp to 4. wait 1e6.",
        "--orbit kerbin,2e5 --max-time 5000",
    );
    assert_eq!(warping.run.status, Some(3));
    assert!((5000.0..5002.1).contains(&warping.figure("time")));
}

#[test]
fn telemetry_has_a_row_a_second_and_changes_nothing() {
    let script = "lock throttle to 1. stage. wait 10.5.";
    let recorded = fly(script, "--telemetry flight.csv");
    let table = recorded.folder.read("flight.csv");
    let times: Vec<&str> = table
        .lines()
        .map(|row| row.split(',').next().unwrap())
        .collect();
    assert_eq!(times.join(" "), "time 0 1 2 3 4 5 6 7 8 9 10 10.52");
    assert_eq!(recorded.summary, fly(script, "").summary);
}

#[test]
fn a_steady_throttle_flies_alike_whether_or_not_the_script_looks() {
    for (start, throttle, outcome) in [
        ("", 1.0, "ended"),
        ("--landed mun,0,0,1000", 0.01, "destroyed"),
    ] {
        let unseen = fly(
            &format!("lock throttle to {throttle} + 0 * 1. stage. wait 60."),
            start,
        );
        let seen = fly(
            &format!("lock throttle to {throttle} + 0 * altitude. stage. wait 60."),
            start,
        );
        assert_eq!(unseen.summary["outcome"], outcome);
        assert_eq!(unseen.summary, seen.summary);
    }
}

#[test]
fn a_start_that_makes_no_sense_is_refused() {
    let refusals = [
        ("--orbit Kerbn,1e5", "did you mean `Kerbin`?"),
        ("--orbit Kerbin", "one or two altitudes"),
        ("--orbit Kerbin,-5", "below the surface"),
        ("--orbit Kerbin,nan", "`nan` is not a number"),
        ("--orbit Mun,1e7", "sphere of influence"),
        ("--orbit Mun,1e4,-3e5", "below the centre"),
        ("--landed Jool,0,0", "no surface"),
        ("--landed Mun,91,0", "latitude"),
        ("--target Pluto", "Pluto"),
        ("--vessel orbitor", "did you mean `orbiter`?"),
        ("--vessel missing.craft", "cannot read missing.craft"),
        ("--telemetry no/such/folder.csv", "cannot write"),
    ];
    for (options, complaint) in refusals {
        fly("print 1.", options).run.failed(2, complaint);
    }
}
