//! Each limit on a flight, from just below and from just past it, and values that no flight has.

use crate::fly;
use crate::support::{Folder, Run};

/// Runs a script in a scenario of version 1, beside `tower.toml`, a vessel of 1,000 parts.
fn in_scenario(scenario: &str, script: &str) -> Run {
    let tower = format!(
        "version = 1\nname = 'tower'\nparts = [{}]",
        "{ part = 'fuelTank' },".repeat(1000)
    );
    let scenario = format!("version = 1\n{scenario}");
    let folder = Folder::with(&[
        ("scenario.toml", &scenario),
        ("tower.toml", &tower),
        ("main.ks", script),
    ]);
    folder.kerbo_capped("run main.ks --scenario scenario.toml")
}

/// `run` succeeds at `limit`, and is refused with status 3 at one more.
#[track_caller]
fn assert_limit(limit: usize, complaint: &str, run: impl Fn(usize) -> Run) {
    run(limit).exits(0);
    run(limit + 1).failed(3, complaint);
}

#[test]
fn the_vessels_and_parts_of_a_scenario() {
    let fleet = |design: &str, count| {
        in_scenario(
            &format!("[[vessels]]\ndesign = '{design}'\n").repeat(count),
            "",
        )
    };
    assert_limit(1000, "1000 vessels at most", |count| fleet("probe", count));
    assert_limit(100, "100000 parts at most", |count| {
        fleet("tower.toml", count)
    });
}

#[test]
fn the_nodes_of_a_flight_plan() {
    assert_limit(1000, "1000 nodes at most", |count| {
        in_scenario(
            &format!(
                "[[vessels]]\ndesign = 'probe'\nnodes = [{}]",
                "{ eta = 1 },".repeat(count)
            ),
            "",
        )
    });
    assert_limit(1000, "1000 nodes at most", |count| {
        in_scenario(
            "[[vessels]]\ndesign = 'probe'",
            &format!("for i in range({count}) add node(i, 0, 0, 0)."),
        )
    });
}

#[test]
fn the_size_of_a_vessels_file() {
    let show = |name: &str, start: &str, size: usize| {
        let text = start.to_owned() + &"x".repeat(size - start.len());
        Folder::with(&[(name, &text)]).kerbo_capped(&format!("vessel {name}"))
    };
    let toml = "version = 1\nname = 'a'\nparts = [{ part = 'fuelTank' }]\n#";
    let craft = "PART {\npart = fuelTank_1\npos = 0,0,0\nrot = 0,0,0,1\n}\n//";
    assert_limit(8 << 20, "larger than 8 MiB", |size| {
        show("a.toml", toml, size)
    });
    assert_limit(64 << 20, "larger than 64 MiB", |size| {
        show("a.craft", craft, size)
    });
}

#[test]
fn the_values_names_and_braces_of_a_craft_file() {
    let craft = "PART {\npart = fuelTank_1\npos = 0,0,0\nrot = 0,0,0,1\n}\n";
    assert_limit(8_000_000, "8000000 values, names and braces", |count| {
        Folder::with(&[("a.craft", &(craft.to_owned() + &"x\n".repeat(count - 6)))])
            .kerbo_capped("vessel a.craft")
    });
}

#[test]
fn a_huge_file_of_the_game_is_skipped() {
    let folder = Folder::with(&[]);
    folder.write_zeroes("GameData/huge.cfg", (256 << 20) + 1);
    folder
        .kerbo_capped("vessel probe --game .")
        .exits(0)
        .says(&["huge.cfg", "larger than 256 MiB"]);
}

#[test]
fn the_length_of_a_run() {
    for start in ["", "--landed Mun,0,0", "--orbit Kerbin,1e5"] {
        let wait = |count| {
            Folder::with_main(&format!("wait {count}e11."))
                .kerbo_capped(&format!("run main.ks {start}"))
        };
        assert_limit(28, "as long as one can", wait);
    }
}

#[test]
fn a_limiter_that_is_not_a_number_spoils_nothing() {
    let script = "set config:safe to false. set ship:engines[0]:thrustlimit to 0 / 0. lock throttle to 1. wait 1.";
    assert_eq!(
        fly(script, "--orbit Kerbin,1e5").figure("apoapsis").round(),
        1e5
    );
}

#[test]
fn vectors_that_describe_no_orbit_are_refused() {
    for vectors in [
        "v(0, 0, 0), v(0, 1, 0)",
        "v(1e-300, 0, 0), v(0, 1, 0)",
        "v(1e300, 0, 0), v(0, 1e300, 0)",
    ] {
        fly(&format!("print createorbit({vectors}, kerbin, 0)."), "")
            .run
            .failed(1, "describe no orbit");
    }
}

#[test]
fn names_match_however_their_accents_are_saved() {
    let scenario = "vessels = [{ design = 'probe', target = 'zo\u{eb}' }, { design = 'probe', name = 'Zoe\u{308}' }]";
    assert_eq!(
        in_scenario(scenario, "print vessel(\"ZO\u{cb}\") = target.").output,
        "True\n"
    );
}
