//! What goes wrong in a scenario is told at its line.

use super::*;

fn run_files(scenario: &str, script: &str, other: &str, options: &str) -> Run {
    let folder = Folder::with(&[
        ("scenario.toml", scenario),
        ("main.ks", script),
        ("other.ks", other),
    ]);
    run_scenario(folder.path(), &format!("main.ks {options}"))
}

#[test]
fn a_mistake_in_the_file_names_its_line_and_its_cause() {
    let vessel = "version = 1\n[[vessels]]\ndesign = 'probe'\n";
    let mistakes = [
        ("version = 2\nwhatever = 1".to_owned(), 1, "version 1"),
        ("version = 1\ntime = nan".to_owned(), 2, "must be from 0"),
        (
            "version = 1\n[[vessels]]\ndesign = 'prob'".to_owned(),
            3,
            "did you mean `probe`",
        ),
        (
            "version = 1\n\n[[events]]\nat = 1\nclick = 'a'\nkeys = 'b'".to_owned(),
            3,
            "an event has one of",
        ),
        (
            "version = 1\n[[events]]\nat = 1\ngroup = 'AG0'".to_owned(),
            4,
            "a group is",
        ),
        (
            format!("{vessel}colour = 'red'"),
            4,
            "unknown field `colour`",
        ),
        (
            format!("{vessel}orbit = {{ body = 'Kerbn', periapsis = 1e5 }}"),
            4,
            "did you mean `Kerbin`",
        ),
        (
            format!("{vessel}orbit = {{ body = 'Mun', periapsis = -5e4, apoapsis = 1e4 }}"),
            4,
            "below the surface",
        ),
        (
            format!("{vessel}orbit = {{ body = 'Mun', periapsis = 1e4, eccentricity = 1 }}"),
            4,
            "no orbit",
        ),
        (
            format!("{vessel}landed = {{ body = 'Jool', latitude = 0, longitude = 0 }}"),
            4,
            "no surface",
        ),
        (
            format!("{vessel}near = {{ vessel = 'probe' }}"),
            4,
            "no earlier vessel",
        ),
        (
            format!("{vessel}target = 'Nowhere'"),
            4,
            "no body or other vessel",
        ),
        (
            format!("{vessel}tags = [{{ part = 'fuelTank', number = 2, tag = 'a' }}]"),
            4,
            "no part `fuelTank` number 2",
        ),
        (
            format!("{vessel}processors = [{{ boot = 'other.ks' }}]"),
            4,
            "no processor that is free",
        ),
        (
            format!("{vessel}[[vessels]]\ndesign = 'probe'\nprocessors = [{{ boot = 'lost.ks' }}]"),
            6,
            "lost.ks",
        ),
    ];
    for (scenario, line, cause) in mistakes {
        let Run { status, errors, .. } = run_files(&scenario, "print 1.", "", "");
        assert_eq!(status, Some(2), "{scenario}\n{errors}");
        assert!(
            errors.contains(&format!("scenario.toml:{line}")) && errors.contains(cause),
            "{scenario}\n{errors}"
        );
    }
}

#[test]
fn a_click_on_a_hidden_button_fails_the_run() {
    let script =
        "local window is gui(100). window:addbutton(\"Go\"):hide(). window:show(). wait 5.";
    let run = run_files(
        "version = 1\n[[events]]\nat = 1\nclick = 'Go'",
        script,
        "",
        "",
    );
    assert_eq!(run.status, Some(1));
    assert!(
        run.errors
            .contains("scenario.toml:2: no open window has an enabled button \"Go\""),
        "{}",
        run.errors
    );
}

#[test]
fn an_error_stops_only_its_own_processor_but_fails_the_run() {
    let scenario = "version = 1
        vessels = [{ design = 'probe' }, { design = 'lander', processors = [{ boot = 'other.ks' }] }]";
    let script = "wait 1. print \"still here\".";
    let other = "print 1.\nprint nonsense.";
    assert_eq!(
        run_files(scenario, script, other, "--until 'time:seconds > 0.5'").status,
        Some(1)
    );
    let run = run_files(scenario, script, other, "");
    assert_eq!(
        (run.status, run.output.as_str()),
        (Some(1), "[lander] 1\nstill here\n")
    );
    assert!(
        run.errors.contains("other.ks:2") && run.errors.contains("processor `lander` failed"),
        "{}",
        run.errors
    );
}
