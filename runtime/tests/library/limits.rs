//! Each of the library's limits, just below and just past.

use kerbo_runtime::builtins::computer::files::values::FileContent;
use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::builtins::structures::serial::{MAX_DEPTH, from_json, to_json};
use kerbo_runtime::vm::abi::MAX_SLOTS;
use kerbo_runtime::vm::machine::Task;
use kerbo_runtime::vm::program::Slot;

use crate::support::{assert_fails, call, call_with, machine, machine_with_memory, suffix};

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
        assert_fails(
            from_json(machine, &format!("{{\"items\": [{json}]}}"), "deep.json"),
            "more than 500 deep",
        );
        Ok(())
    };
    Task::new(machine(), on_a_script_stack)
        .unwrap()
        .run()
        .unwrap();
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
fn the_slots_of_a_program_are_limited() {
    let machine = &mut *machine();
    while machine.program.slot_count() < MAX_SLOTS {
        machine.program.slot(Slot::Hidden);
    }
    assert_eq!(machine.link(), Ok(()));
    machine.program.slot(Slot::Hidden);
    assert_fails(machine.link(), "names and constants");
}

#[test]
fn backtracking_is_limited() {
    let patterns = &mut machine().computer.patterns;
    assert_eq!(patterns.matches(r"^(a|aa)+\1$", "aaaaaaaaab"), Ok(false));
    assert_fails(
        patterns.matches(r"^(a|aa)+\1$", &("a".repeat(60) + "b")),
        "steps",
    );
}

#[test]
fn patterns_are_limited_in_size() {
    let patterns = &mut machine().computer.patterns;
    let comment = |length: usize| format!("(?#{})", "x".repeat(length - 4));
    assert_eq!(patterns.matches(&comment(20_000), ""), Ok(true));
    assert_fails(
        patterns.matches(&comment(20_001), ""),
        "longer than 20000 bytes",
    );
    assert_eq!(patterns.matches("^(a{100}){100}", "a"), Ok(false));
    assert_fails(patterns.matches("((a{100}){100}){100}", "a"), "too large");
    assert_fails(
        patterns.matches(&r"(?=\w{100})".repeat(100), "a"),
        "too large",
    );
}

#[test]
fn what_lives_outside_the_heap_counts_toward_the_memory_limit() {
    for (function, folder) in [("create", "1:/"), ("createdir", "0:/"), ("random", "")] {
        let machine = &mut *machine_with_memory(1 << 20);
        let mut calls =
            (0..10_000).map(|number| call_with(machine, function, &[&format!("{folder}{number}")]));
        assert!(
            calls.by_ref().take(500).all(|result| result.is_ok()),
            "{function}"
        );
        assert_fails(calls.collect::<Result<Vec<_>>>(), "memory");
    }
}

#[test]
fn deleted_files_give_their_memory_back() {
    let machine = &mut *machine_with_memory(1 << 20);
    let line = "x".repeat(600_000);
    for _ in 0..3 {
        call_with(machine, "logfile", &[&line, "logs/a"]).unwrap();
        call_with(machine, "deletepath", &["logs"]).unwrap();
    }
    call_with(machine, "logfile", &[&line, "a"]).unwrap();
    assert_fails(call_with(machine, "copypath", &["a", "b"]), "memory");
}

#[test]
fn a_small_json_file_cannot_unpack_past_the_memory_limit() {
    let roomy = &mut *machine();
    let content = FileContent::new(roomy, &[0; 1 << 20], "zeroes")
        .unwrap()
        .into_value(roomy);
    let json = to_json(roomy, content).unwrap();
    assert!(from_json(&mut machine_with_memory(4 << 20), &json, "a.json").is_ok());
    assert_fails(
        from_json(&mut machine_with_memory(1 << 20), &json, "a.json"),
        "memory",
    );
}

#[test]
fn a_message_quotes_only_the_start_of_a_long_string() {
    let machine = &mut *machine();
    let text = "x".repeat(10_000).into_value(machine);
    assert_fails(
        suffix(machine, text, "tonumber", &[]),
        &format!("\"{}...\" is not", "x".repeat(100)),
    );
}

#[test]
fn paths_are_limited_in_depth() {
    let machine = &mut *machine();
    assert!(call_with(machine, "createdir", &[&"d/".repeat(100)]).is_ok());
    assert_fails(
        call_with(machine, "createdir", &[&"d/".repeat(101)]),
        "100 directories",
    );
}

#[test]
fn huge_results_are_refused_before_they_are_built() {
    let machine = &mut *machine();
    let text = "x".into_value(machine);
    assert_fails(
        suffix(machine, text, "padleft", &[Value::number(2e9)]),
        "at most",
    );
    let range = call(machine, "range", &[Value::number(1e15)]).unwrap();
    assert_eq!(
        suffix(machine, range, "length", &[]),
        Ok(Value::number(1e15))
    );
    assert_fails(call(machine, "lexicon", &[range]), "memory");
}
