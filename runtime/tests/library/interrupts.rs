//! A built-in that can take long notices an interruption that comes after it has begun.

use std::cell::Cell;

use kerbo_runtime::builtins::computer::ComputerOptions;
use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::vm::machine::Task;
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::stop::Reason;

use crate::support::{call, machine_with, suffix};

thread_local! {
    static CALM_CHECKS: Cell<u32> = const { Cell::new(u32::MAX) };
}

fn is_interrupted() -> bool {
    CALM_CHECKS.replace(CALM_CHECKS.get().saturating_sub(1)) == 0
}

fn machine() -> Box<Machine> {
    machine_with(ComputerOptions {
        interrupted: Some(is_interrupted),
        ..ComputerOptions::default()
    })
}

/// The interruption comes once `work` has made `checks` checks.
#[track_caller]
fn assert_stops<T>(checks: u32, what: &str, work: impl FnOnce() -> Result<T>) {
    CALM_CHECKS.set(checks);
    assert_eq!(work().err(), Some(Reason::Interrupted.into()), "{what}");
    CALM_CHECKS.set(u32::MAX);
}

#[test]
fn long_searches_and_long_results_can_be_interrupted() {
    let machine = &mut *machine();
    let text = "a".repeat(1 << 20).into_value(machine);
    let other = ("a".repeat((1 << 20) - 1) + "b").into_value(machine);
    let part = "ab".into_value(machine);
    let list = machine.heap.list([text; 20]).into();
    let queue = call(machine, "queue", &[text; 20]).unwrap();
    let lexicon = machine.heap.lexicon(0);
    for key in 0..20 {
        lexicon.set(&mut machine.heap, Value::number(key.into()), text);
    }
    let calls = [
        (text, "contains", vec![part]),
        (text, "findlast", vec![part]),
        (text, "split", vec![part]),
        (text, "replace", vec![part, part]),
        (list, "contains", vec![other]),
        (list, "indexof", vec![other]),
        (list, "lastindexof", vec![other]),
        (list, "dump", vec![]),
        (queue, "contains", vec![other]),
        (lexicon.into(), "hasvalue", vec![other]),
    ];
    for (object, name, arguments) in calls {
        assert_stops(3, name, || suffix(machine, object, name, &arguments));
    }
    assert_stops(3, "lexicon", || call(machine, "lexicon", &[list]));
    assert_stops(0, "=", || ops::equals(machine, text, other));
    assert_stops(0, "[]", || ops::get_index(machine, lexicon.into(), other));
    assert_stops(0, "abs", || call(machine, "abs", &[Value::ZERO]));
}

#[test]
fn a_long_match_can_be_interrupted() {
    let machine = &mut *machine();
    let text = "a".repeat(10_000).into_value(machine);
    let pattern = "^A+$".into_value(machine);
    assert_eq!(
        suffix(machine, text, "matchespattern", &[pattern]),
        Ok(Value::TRUE)
    );
    assert_stops(1, "match", || {
        suffix(machine, text, "matchespattern", &[pattern])
    });
}

#[test]
fn a_loop_that_calls_nothing_can_be_interrupted() {
    let endless_loop = |machine: &mut Machine| loop {
        let context = machine.context();
        context
            .counter
            .set(context.deadline.get().max(context.counter.get()) + 1);
        machine.reach_safepoint(Default::default())?;
    };
    let mut task = Task::new(machine(), endless_loop).unwrap();
    assert_stops(3, "loop", || task.run().map_err(|failure| failure.stop));
}
