//! `kerbo repl` on a pipe. `tests/computer/repl.rs` has it on a terminal.

use crate::support::{Folder, Run};

fn repl(input: &str) -> Run {
    Folder::with(&[]).kerbo_with_input("repl", input).exits(0)
}

#[test]
fn declarations_last_and_expressions_are_printed() {
    let input = "local x is 3.\nx * 2\nx.\nlocal function f {\n\n  return x.\n}\nf()\nf().\nprint (1 +\n2)\nlocal lock y to f.\ny";
    assert_eq!(repl(input).output, "6\n3\n3\n3\n3\n");
}

#[test]
fn functions_and_edited_files_are_defined_anew() {
    let input = r#"function f { return 1. }
        function g { return f(). }
        function f { return 2. }
        g()
        log "function f { return 3. }" to lib.ks.
        run lib. print g().
        deletepath(lib.ks). log "function f { return 4. }" to lib.ks.
        run lib. print g()."#;
    assert_eq!(repl(input).output, "2\n3\n4\n");
}

#[test]
fn errors_do_not_end_it_or_disarm_other_triggers() {
    let input = r#"when time:seconds > 3 then print "fired".
        print 1 == 2.
        when true then print 1 / 0.
        wait 1.
        lock throttle to nope.
        wait 1.
        lock throttle to 0.5.
        wait 5.
        throttle
        :nope
        if true {"#;
    let run = repl(input).says(&[
        "input 2:1:",
        "division by zero",
        "`nope`",
        "no command :nope",
        "input 10:1:",
    ]);
    assert_eq!(run.output, "fired\n0.5\n");
}

#[test]
fn the_vessel_flies_on_and_a_crash_starts_again() {
    repl("lock throttle to 1\nstage\nwait 5\n:status\nlock throttle to 0\nwait 100\nstatus\nshutdown.\nprint 1 / 0.")
        .says(&["orbiter is flying", "destroyed", "Starting again."])
        .prints(&["PRELAUNCH"]);
}

#[test]
fn a_long_function_is_one_input() {
    let input = format!(
        "set x to 0.\nfunction f {{\n{}}}\nf().\nx",
        "set x to x + 1.\n".repeat(2000)
    );
    assert_eq!(repl(&input).output, "2000\n");
}
