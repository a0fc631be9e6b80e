//! Each of the library's limits, just below and just past.

use kerbo_runtime::machine::Task;
use kerbo_runtime::prelude::*;
use kerbo_runtime::structures::serial::{MAX_DEPTH, from_json, to_json};

use crate::support::{assert_fails, call, call_with, machine, suffix};

fn nested(machine: &mut Machine, depth: usize) -> Value {
    (0..depth).fold(Value::ZERO, |inner, _| machine.heap.list([inner]).into())
}

#[test]
fn nesting_is_limited_for_printing_saving_and_reading() {
    let on_a_script_stack = |machine: &mut Machine| {
        let deepest = nested(machine, MAX_DEPTH);
        let json = to_json(machine, deepest)?;
        let read = from_json(machine, &json, "deep.json")?;
        assert_eq!(machine.describe(read)?, machine.describe(deepest)?);

        let too_deep = machine.heap.list([deepest]).into();
        assert_fails(machine.describe(too_deep), "more than 500 deep");
        assert_fails(to_json(machine, too_deep), "more than 500 deep");
        assert_fails(from_json(machine, &format!("{{\"items\": [{json}]}}"), "deep.json"), "more than 500 deep");
        Ok(())
    };
    Task::new(machine(), on_a_script_stack).unwrap().run().unwrap();
}

#[test]
fn a_collection_that_contains_itself_is_refused() {
    let machine = &mut *machine();
    let list = machine.heap.list([]);
    let queue = call(machine, "queue", &[list.into()]).unwrap();
    list.push(&mut machine.heap, queue);
    assert_fails(machine.describe(queue), "a Queue that contains itself");
    assert_fails(to_json(machine, list.into()), "a List that contains itself");
}

#[test]
fn backtracking_is_limited() {
    let patterns = &mut machine().computer.patterns;
    assert_eq!(patterns.matches(r"^(a|aa)+\1$", "aaaaaaaaab"), Ok(false));
    assert_fails(patterns.matches(r"^(a|aa)+\1$", &("a".repeat(60) + "b")), "steps");
}

#[test]
fn paths_are_limited_in_depth() {
    let machine = &mut *machine();
    assert!(call_with(machine, "createdir", &[&"d/".repeat(100)]).is_ok());
    assert_fails(call_with(machine, "createdir", &[&"d/".repeat(101)]), "100 directories");
}

#[test]
fn huge_results_are_refused_before_they_are_built() {
    let machine = &mut *machine();
    let text = "x".into_value(machine);
    assert_fails(suffix(machine, text, "padleft", &[Value::number(2e9)]), "at most");
    let range = call(machine, "range", &[Value::number(1e15)]).unwrap();
    assert_eq!(suffix(machine, range, "length", &[]), Ok(Value::number(1e15)));
    assert_fails(call(machine, "lexicon", &[range]), "memory");
}
