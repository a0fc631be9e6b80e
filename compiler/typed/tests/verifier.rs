//! The verifier and the parser refuse what is faulty, and say why.
#![cfg(test)]

use kerbo_typed::analysis::verify;
use kerbo_typed::ir::Function;

fn assert_refused(body: &str, cause: &str) {
    let text = format!(
        "start b0(v0: int, v1: value):\n{}",
        body.replace("; ", "\n")
    );
    let fault = text
        .parse::<Function>()
        .and_then(|function| verify(&function))
        .unwrap_err();
    assert!(fault.contains(cause), "{fault}");
}

#[test]
fn a_guard_cannot_follow_an_effect() {
    assert_refused(
        "v2: state = checkpoint(0) v0, v1; store(global(16)) v1; v3: number = check v1, v2; return v1, v0",
        "used after an effect",
    );
}

#[test]
fn a_use_needs_a_definition_above_it() {
    assert_refused(
        "branch true, b1, b2; b1:; v2: int = add v0, 1; jump b2; b2:; return v1, v2",
        "where it has no value",
    );
}

#[test]
fn operands_and_arguments_have_their_types() {
    assert_refused(
        "v2: float = add v1, 1.0; return v1, v0",
        "cannot give Float",
    );
    assert_refused("jump b1(v0); b1(v2: value):; return v2, v0", "the exit has");
}

#[test]
fn a_virtual_cell_is_only_for_checkpoints() {
    assert_refused(
        "v2: value = virtual(vector) 1.0, 2.0, 3.0; return v2, v0",
        "escapes",
    );
}

#[test]
fn nothing_jumps_to_an_entry() {
    assert_refused("jump b0(v0, v1)", "has a predecessor");
}

#[test]
fn the_parser_names_the_line() {
    assert_refused("v2: int = frobnicate v0", "line 2");
}
