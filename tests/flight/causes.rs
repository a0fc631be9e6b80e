//! The notes that say why a flight went wrong.

use crate::fly;
use crate::support::Folder;

fn notes(errors: &str) -> Vec<&str> {
    errors
        .lines()
        .filter_map(|line| line.strip_prefix("note: "))
        .collect()
}

/// The flight has as many notes as there are `parts`, and each holds its part.
#[track_caller]
fn assert_notes(script: &str, options: &str, parts: &[&str]) {
    let errors = fly(script, options).run.errors;
    let notes = notes(&errors);
    let holds = |(note, part): (&&str, &&str)| note.contains(part);
    assert!(
        notes.len() == parts.len() && notes.iter().zip(parts).all(holds),
        "{errors}"
    );
}

const IN_ORBIT: &str = "--orbit Kerbin,200000 --max-time 20";
const TURN: &str = "lock steering to retrograde. wait until false.";

#[test]
fn every_engine_shows_the_values_that_a_loop_was_stuck_on() {
    let script = "set tries to 0.\nlocal goal is 7.\nlock gap to goal - 2.\n\
        function go {\n parameter lost.\n until tries < gap and lost > 1 {\n\
        set tries to tries + 1. wait 1. } }\ngo(0).";
    let ran = Folder::with_main(script).everywhere("--max-time 9.5");
    let expected =
        "main.ks:6 was still in `until tries < gap and lost > 1`, where tries is 10, gap is 5";
    assert_eq!(notes(&ran.errors), [expected]);
}

#[test]
fn a_condition_is_not_run_again_to_explain_it() {
    let script = "function check { print 1. return false. }\n\
        set items to queue(1, 2). wait until check() and items:pop.";
    let run = fly(script, "--max-time 0.05").run;
    assert!(run.output.lines().count() <= 3, "{}", run.output);
    assert_eq!(
        notes(&run.errors),
        ["main.ks:2 was still in `wait until check() and items:pop`"]
    );
}

#[test]
fn an_until_that_never_came_true_shows_its_values() {
    assert_notes(
        "set goal to 3.",
        "--until stage:number=goal --max-time 1",
        &["--until never came true: stage:number is 4, goal is 3"],
    );
}

#[test]
fn missing_thrust_is_explained() {
    let unfired = "no engine is lit, and stage 3, which lights an engine, has not been fired";
    assert_notes("lock throttle to 1. wait 9.", "--max-time 5", &[unfired]);
    assert_notes(
        "local most is maxthrust / mass. print 1 / most.",
        "",
        &[unfired],
    );
    assert_notes("print mass / 0.", "", &[]);
    assert_notes(
        "stage. wait 9.",
        "--max-time 5",
        &["the throttle is closed"],
    );
    assert_notes(
        "lock throttle to 1. stage. wait 200.",
        "--max-time 150",
        &["has run out of fuel, and stage 2"],
    );
    assert_notes(
        "set ship:engines[0]:thrustlimit to 1. lock throttle to 1. wait 9.",
        "--landed Mun,0,0 --max-time 5",
        &["lift only 5%"],
    );
}

#[test]
fn warp_during_a_burn_is_named() {
    let script = "set warp to 1. wait 5. lock throttle to 1.";
    assert_notes(&format!("{script} wait 99."), IN_ORBIT, &["on rails at 5x"]);
    assert_notes(
        &format!("{script} wait 1. lock throttle to 0. set warp to 0. wait 99."),
        IN_ORBIT,
        &["the throttle was opened during warp"],
    );
}

#[test]
fn steering_that_fails_is_explained() {
    let no_wheels =
        "for it in ship:modulesnamed(\"ModuleReactionWheel\") it:setfield(\"wheel authority\", 0).";
    assert_notes(
        &format!("{no_wheels} {TURN}"),
        IN_ORBIT,
        &["wait until false", "can turn the ship"],
    );
    assert_notes(
        &format!("sas on. {TURN}"),
        IN_ORBIT,
        &["the two fight", "wait until false"],
    );
    assert_notes(TURN, IN_ORBIT, &["wait until false"]);
}

#[test]
fn flat_batteries_are_named() {
    assert_notes(
        "wait 1e6.",
        "--orbit Eeloo,50000 --max-time 5e5",
        &["no electric charge"],
    );
}

#[test]
fn a_crash_names_what_was_left_unused() {
    assert_notes(
        "wait 99.",
        "--vessel orbiter --landed Kerbin,0,0,300",
        &["throttle was closed", "never armed"],
    );
}

#[test]
fn a_good_flight_has_no_notes() {
    assert_notes(
        "sas on. lock steering to up. sas off. lock throttle to 1. stage. wait until altitude > 300.",
        "",
        &[],
    );
}

#[test]
fn a_copy_that_found_no_room_is_remembered() {
    let fill = "create(\"1:/filler\"):write(\"\":padright(core:volume:freespace - 5)).\n\
        log \"function launch { }\" to \"0:/lib.ks\". copypath(\"0:/lib.ks\", \"1:/lib.ks\").";
    let missing = fly(&format!("{fill} runpath(\"1:/lib\")."), "").run;
    missing.failed(1, "the copy to /lib.ks failed for want of room");
    assert!(notes(&missing.errors).is_empty(), "{}", missing.errors);
    assert_notes(&format!("{fill} launch()."), "", &["for want of room"]);
}

#[test]
fn an_extension_that_windows_hides_is_named() {
    let folder = Folder::with(&[("lib.ks.txt", "print 1."), ("main.ks", "run lib.")]);
    folder
        .kerbo("run main.ks")
        .failed(1, "there is a lib.ks.txt");
    folder
        .kerbo("run lib.ks")
        .failed(2, "there is a lib.ks.txt");
}

#[test]
fn older_scripts_get_one_line_of_advice() {
    for command in ["run", "check"] {
        let advice = |script| {
            let errors = Folder::with_main(script)
                .kerbo(&format!("{command} main.ks"))
                .errors;
            errors.matches("--clobber-builtins here").count()
        };
        assert_eq!(advice("set r to 1. set v to 2. print r + v."), 1);
        assert_eq!(advice("set r to 1. break."), 0);
    }
}
