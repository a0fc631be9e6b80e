//! A machine to call the tables on.

use std::rc::Rc;

use kerbo_runtime::builtins::computer::ComputerOptions;
use kerbo_runtime::builtins::prelude::*;
use kerbo_runtime::vm::heap::HeapOptions;
use kerbo_runtime::vm::machine::{Loader, Options, Script};
use kerbo_runtime::vm::program::{Program, Slot};
use kerbo_runtime::vm::stop::Reason;
use kerbo_runtime::vm::tables;

struct NoCompiler;

impl Loader for NoCompiler {
    fn load(&self, _: &mut Machine, _: &Script) -> Result<Delegate> {
        Err(Stop::unavailable("RUN"))
    }

    fn check(&self, _: &Machine, _: &Script) -> Result<()> {
        Ok(())
    }
}

pub fn machine_with(computer: ComputerOptions) -> Box<Machine> {
    Machine::new(
        Program::default(),
        Rc::new(NoCompiler),
        Options {
            computer,
            ..Options::default()
        },
    )
}

pub fn machine_with_memory(limit: usize) -> Box<Machine> {
    let heap = HeapOptions {
        limit,
        ..HeapOptions::default()
    };
    Machine::new(
        Program::default(),
        Rc::new(NoCompiler),
        Options {
            heap,
            ..Options::default()
        },
    )
}

/// A machine that collects often, and overwrites what it frees.
pub fn stressed_machine() -> Box<Machine> {
    let mut options = Options::default();
    options.heap.stress = true;
    Machine::new(Program::default(), Rc::new(NoCompiler), options)
}

/// Makes enough garbage for a collection, and passes a safepoint.
pub fn collect(machine: &mut Machine) -> Result<()> {
    for _ in 0..50_000 {
        machine.heap.text("trash");
    }
    machine.sleep(0.0)
}

pub fn machine() -> Box<Machine> {
    machine_with(ComputerOptions::default())
}

pub fn call(machine: &mut Machine, function: &str, arguments: &[Value]) -> Result<Value> {
    tables::function(function)
        .unwrap()
        .call(machine, Value::ZERO, arguments)
}

/// The delegate in a global variable.
pub fn global_function(machine: &mut Machine, name: &str) -> Delegate {
    let slot = machine.program.slot(Slot::Variable(name.to_owned()));
    machine.read_slot(slot).as_delegate().unwrap()
}

/// Calls a function whose arguments are all strings.
pub fn call_with(machine: &mut Machine, function: &str, arguments: &[&str]) -> Result<Value> {
    let arguments: Vec<Value> = arguments
        .iter()
        .map(|&text| text.into_value(machine))
        .collect();
    call(machine, function, &arguments)
}

pub fn suffix(
    machine: &mut Machine,
    object: Value,
    name: &str,
    arguments: &[Value],
) -> Result<Value> {
    object
        .class()
        .suffix(name)
        .unwrap()
        .call(machine, object, arguments)
}

/// The printed form of `object:first:second…`.
pub fn chain(machine: &mut Machine, object: Value, names: &[&str]) -> String {
    let value = names.iter().fold(object, |value, name| {
        suffix(machine, value, name, &[]).unwrap()
    });
    machine.describe(value).unwrap()
}

#[track_caller]
pub fn assert_fails<T>(result: Result<T>, words: &str) {
    match result.err().as_ref().map(Stop::reason) {
        Some(Reason::Error { message, .. } | Reason::Limit(message)) => {
            assert!(message.contains(words), "{message}")
        }
        other => panic!("expected an error with \"{words}\", but got {other:?}"),
    }
}
