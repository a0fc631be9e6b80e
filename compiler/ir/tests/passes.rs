//! Lowering and each pass, as source beside printed IR. `UPDATE_EXPECT=1 cargo test -p kerbo-ir` renews the files.
#![cfg(test)]

use std::fmt::Write;
use std::rc::Rc;

use expect_test::expect_file;
use kerbo_ir::analysis::{FlowGraph, TypeInference};
use kerbo_ir::ir::{Function, verify};
use kerbo_ir::lower::{KnownCallables, lower};
use kerbo_ir::passes::{self, Functions};
use kerbo_runtime::vm::program::{Program, SourceFile};

/// Holds `printed/NAME.ir` against the source's function `subject`, after `pass`.
fn check(
    name: &str,
    source: &str,
    pass: impl FnOnce(&mut Function, &Functions, &TypeInference, &mut Program),
) {
    let mut program = Program::default();
    let file = program.add_file(SourceFile {
        name: name.to_owned(),
        text: source.to_owned(),
    });
    let unit = lower(
        &mut program,
        file,
        &kerbo_ir::parse_and_validate(source, false).unwrap(),
        &KnownCallables::default(),
    );
    let inference = TypeInference::infer(unit.functions.iter(), &program);
    let is_subject =
        |function: &&Function| program.title_of_function(function.slot) == "function subject";
    let mut subject = unit.functions.iter().find(is_subject).unwrap().clone();
    let others = unit
        .functions
        .into_iter()
        .map(|function| (function.slot, Rc::new(function)))
        .collect();

    pass(&mut subject, &others, &inference, &mut program);
    assert_eq!(verify(&subject), Ok(()));
    let mut text = format!("// {source}\n");
    write!(text, "{}", subject.printed(&program)).unwrap();
    expect_file![format!("printed/{name}.ir")].assert_eq(&text);
}

fn check_lowered(name: &str, source: &str) {
    check(name, source, |_, _, _, _| {});
}

#[test]
fn locals_become_block_parameters() {
    check_lowered(
        "locals",
        "function subject { local i is 0. until i = 3 { set i to i + 1. } return i. }",
    );
}

#[test]
fn only_captured_locals_live_in_a_frame() {
    check_lowered(
        "frames",
        "function subject { local a is 1. local b is 2. return { return b. }. }",
    );
}

#[test]
fn a_local_that_may_be_absent_falls_back_on_the_global() {
    check_lowered(
        "presence",
        "function subject { if flag local x is 1. return x. }",
    );
}

#[test]
fn a_bare_variable_is_read_after_the_call_beside_it() {
    check_lowered("late_read", "function subject { return x + change(). }");
}

#[test]
fn constants_fold_but_their_opcodes_and_errors_stay() {
    check_lowered(
        "fold",
        "function subject { if 2 > 1 return cos(0) * constant:pi + 1 / 0. print 1. }",
    );
}

#[test]
fn a_loop_over_range_makes_no_range_and_no_iterator() {
    check_lowered(
        "range",
        "function subject { for i in range(9) set last to i. }",
    );
}

#[test]
fn loads_are_forwarded_up_to_a_safepoint() {
    let source = "function subject { set a to b + b. set c to a. wait 0. return a. }";
    check("forward", source, |subject, _, _, program| {
        passes::forward(subject);
        passes::simplify(subject, program);
    });
}

#[test]
fn a_lock_is_inlined_behind_a_guard() {
    check(
        "inline_lock",
        "lock double to x * 2. function subject { return double + 1. }",
        passes::optimise,
    );
}

#[test]
fn a_delegate_is_followed_through_a_parameter() {
    let source =
        "function subject { parameter f. return f(1). } subject({ parameter x. return x + y. }).";
    check("inline_delegate", source, passes::optimise);
}

#[test]
fn the_rest_of_a_function_takes_its_live_values() {
    let source =
        "function subject { parameter n. local i is 0. until i = n { set i to i + 1. } return i. }";
    check("resume", source, |subject, _, _, program| {
        let graph = FlowGraph::new(subject);
        let header = *graph
            .order
            .iter()
            .find(|&&block| graph.is_loop_header(block))
            .unwrap();
        *subject = passes::rest_from(subject, header, program);
    });
}
