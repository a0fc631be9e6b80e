//! A place for a delegate that the script wants called, such as a button's ONCLICK.

use std::cell::Cell;

use crate::builtins::prelude::*;
use crate::builtins::structures::delegate::is_do_nothing;
use crate::vm::machine::Priority;

/// Who made a change, which decides when its callback runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// At the next safepoint, with the priority of the code that made the change.
    Script,
    /// In the next tick, above the main code and below triggers.
    Player,
}

#[derive(Default, Trace)]
pub struct Callback(Cell<Option<Delegate>>);

impl Callback {
    pub fn delegate(&self) -> Option<Delegate> {
        self.0.get()
    }

    pub fn is_set(&self) -> bool {
        self.delegate().is_some()
    }

    /// As a script reads it: DONOTHING if there is none.
    pub fn get(&self, machine: &mut Machine) -> Delegate {
        self.delegate()
            .unwrap_or_else(|| machine.heap.do_nothing_delegate())
    }

    pub fn set(&self, delegate: Delegate) {
        self.0.set((!is_do_nothing(delegate)).then_some(delegate));
    }

    pub fn fire(&self, machine: &mut Machine, cause: Cause, arguments: &[Value]) {
        let Some(delegate) = self.delegate() else {
            return;
        };
        if cause == Cause::Player {
            return machine.queue_callback(delegate, arguments, Priority::Callback);
        }
        if machine.interface.due_callbacks.is_empty() {
            machine.run_at_next_safepoint(run_due_callbacks, Value::ZERO);
        }
        let bound = machine.heap.bound_delegate(delegate, arguments);
        machine.interface.due_callbacks.push_back(bound);
    }
}

fn run_due_callbacks(machine: &mut Machine, _: Value) -> Result<bool> {
    // The batch moves to the heap, where it is traced, so that a callback can set off a batch of
    // its own.
    let due = std::mem::take(&mut machine.interface.due_callbacks);
    let batch = machine.heap.list(due.into_iter().map(Value::from));
    for callback in batch.iter().filter_map(Value::as_delegate) {
        machine.call(callback, &[]);
    }
    std::hint::black_box(batch);
    Ok(false)
}
