//! What a run-time error says, which is the same on every engine.

use crate::support::Folder;

#[test]
fn the_call_stack_goes_through_locks_delegates_and_files() {
    let folder = Folder::with(&[
        (
            "main.ks",
            "run lib.\nlock speed to invert(0).\nset read to { return speed. }.\nprint read().",
        ),
        (
            "lib.ks",
            "function invert {\n  parameter x.\n  return 1 / x.\n}",
        ),
    ]);
    let ran = folder.everywhere("");
    ran.failed(1, "lib.ks:3:12: error: division by zero gave infinity");
    ran.failed(1, "return 1 / x.");
    let stack: Vec<_> = ran
        .errors
        .lines()
        .filter_map(|line| line.strip_prefix("  in "))
        .collect();
    assert_eq!(
        stack,
        [
            "function invert, at lib.ks:3:12",
            "lock speed, at main.ks:2:15",
            "an anonymous function, at main.ks:3:22",
            "the file's body, at main.ks:4:7"
        ]
    );
}

#[test]
fn endless_recursion_is_an_error_of_a_few_lines() {
    let ran = Folder::with_main("function a { return b(). }\nfunction b { return a(). }\na().")
        .everywhere("");
    ran.failed(1, "calls are nested too deep");
    assert!(ran.errors.lines().count() < 25, "{}", ran.errors);
}

#[test]
fn near_names_are_suggested() {
    let said = |script| Folder::with_main(script).everywhere("");
    said("set height to 1. print heigth.").failed(1, "did you mean `height`?");
    said("print list():lenght.").failed(1, "did you mean `length`?");
    said("print lexicon(\"fuel\", 1):feul.").failed(1, "did you mean `fuel`?");
}

#[test]
fn a_merged_test_of_finiteness_still_finds_the_line() {
    let script = "set x to 1e200.\nfor i in range(3) {\n  local y is x * i.\n  local z is y * y.\n  set w to min(1 / (z + 1), 5).\n}";
    Folder::with_main(script)
        .everywhere("")
        .failed(1, "main.ks:4:16: error: `*` gave infinity");
}

#[test]
fn what_the_game_would_refuse_runs_with_a_warning() {
    let ran = Folder::with_main("clearscreen().\nprint 1.").kerbo("run main.ks");
    ran.printed("1\n");
    ran.failed(0, "main.ks:1:1: warning");
}
