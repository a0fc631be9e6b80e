//! Each limit on a flight, from just below and from just past it, and values that no flight has.

use std::fs;

use tempfile::TempDir;

use crate::{Run, fly, kerbo};

/// Runs a script in a scenario of version 1, beside `tower.toml`, a vessel of 1,000 parts.
fn in_scenario(scenario: &str, script: &str) -> Run {
    let tower = format!("version = 1\nname = 'tower'\nparts = [{}]", "{ part = 'fuelTank' },".repeat(1000));
    let scenario = format!("version = 1\n{scenario}");
    let folder = TempDir::new().unwrap();
    for (name, text) in [("scenario.toml", scenario.as_str()), ("tower.toml", &tower), ("main.ks", script)] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    kerbo(folder.path(), &["run", "main.ks", "--scenario", "scenario.toml"])
}

/// `run` succeeds at `limit`, and is refused with status 3 at one more.
#[track_caller]
fn assert_limit(limit: usize, complaint: &str, run: impl Fn(usize) -> Run) {
    let (below, past) = (run(limit), run(limit + 1));
    assert_eq!(below.status, Some(0), "{}", below.errors);
    assert!(past.status == Some(3) && past.errors.contains(complaint), "{}", past.errors);
}

#[test]
fn the_vessels_and_parts_of_a_scenario() {
    let fleet = |design: &str, count| in_scenario(&format!("[[vessels]]\ndesign = '{design}'\n").repeat(count), "");
    assert_limit(1000, "1000 vessels at most", |count| fleet("probe", count));
    assert_limit(100, "100000 parts at most", |count| fleet("tower.toml", count));
}

#[test]
fn the_nodes_of_a_flight_plan() {
    assert_limit(1000, "1000 nodes at most", |count| {
        in_scenario(&format!("[[vessels]]\ndesign = 'probe'\nnodes = [{}]", "{ eta = 1 },".repeat(count)), "")
    });
    assert_limit(1000, "1000 nodes at most", |count| {
        fly(&format!("for i in range({count}) add node(i, 0, 0, 0)."), &["--orbit", "Kerbin,1e5"]).run
    });
}

#[test]
fn the_size_of_a_vessels_file() {
    let show = |name: &str, start: &str, size: usize| {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join(name), start.to_owned() + &"x".repeat(size - start.len())).unwrap();
        kerbo(folder.path(), &["vessel", name])
    };
    let toml = "version = 1\nname = 'a'\nparts = [{ part = 'fuelTank' }]\n#";
    let craft = "PART {\npart = fuelTank_1\npos = 0,0,0\nrot = 0,0,0,1\n}\n//";
    assert_limit(8 << 20, "larger than 8 MiB", |size| show("a.toml", toml, size));
    assert_limit(64 << 20, "larger than 64 MiB", |size| show("a.craft", craft, size));
}

#[test]
fn a_limiter_that_is_not_a_number_spoils_nothing() {
    let script = "set config:safe to false. set ship:engines[0]:thrustlimit to 0 / 0. lock throttle to 1. wait 1.";
    assert_eq!(fly(script, &["--orbit", "Kerbin,1e5"]).figure("apoapsis").round(), 1e5);
}

#[test]
fn vectors_that_describe_no_orbit_are_refused() {
    for vectors in ["v(0, 0, 0), v(0, 1, 0)", "v(1e-300, 0, 0), v(0, 1, 0)", "v(1e300, 0, 0), v(0, 1e300, 0)"] {
        let run = fly(&format!("print createorbit({vectors}, kerbin, 0)."), &[]).run;
        assert!(run.status == Some(1) && run.errors.contains("describe no orbit"), "{vectors}: {}", run.errors);
    }
}

#[test]
fn names_match_however_their_accents_are_saved() {
    let scenario = "vessels = [{ design = 'probe', target = 'zo\u{eb}' }, { design = 'probe', name = 'Zoe\u{308}' }]";
    assert_eq!(in_scenario(scenario, "print vessel(\"ZO\u{cb}\") = target.").output, "True\n");
}
