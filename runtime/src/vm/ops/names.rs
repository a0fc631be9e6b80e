//! What happens when a name's local meanings have run out: globals, unlocked names, and errors.

use crate::vm::abi::{MAX_DEPTH, Place};
use crate::vm::machine::{Control, Machine};
use crate::vm::program::SlotId;
use crate::vm::stop::{Result, Stop};
use crate::vm::tables;
use crate::vm::value::Value;

/// What reading a lock's name costs after UNLOCK, besides the call.
const UNLOCKED_COST: i64 = 3;

/// `value` if it is present, else the global `variable`.
pub fn require(machine: &Machine, value: Value, variable: SlotId) -> Result<Value> {
    let found = [value, machine.context.cell(variable).get()]
        .into_iter()
        .find(|value| value.is_present());
    found.ok_or_else(|| unknown_name(machine, machine.program.describe_slot(variable).name()))
}

/// Calls a name's function or lock; failing that, the delegate in its variable. `variable` is the
/// global one.
pub fn call_name(
    machine: &mut Machine,
    place: Place,
    variable: SlotId,
    [callable, local]: [Value; 2],
    arguments: &[Value],
) -> Result<Value> {
    machine.place = place;
    if let Some(delegate) = callable.as_delegate() {
        return Ok(machine.call(delegate, arguments));
    }
    let value = if local.is_present() {
        local
    } else {
        machine.context.cell(variable).get()
    };
    if let Some(delegate) = value.as_delegate().filter(|_| callable != Value::UNLOCKED) {
        return Ok(machine.call(delegate, arguments));
    }
    if callable == Value::UNLOCKED && arguments.is_empty() {
        machine.context.charge(UNLOCKED_COST);
        if value.is_present() {
            return Ok(value);
        }
    }
    let name = machine.program.describe_slot(variable).name().to_owned();
    let is_lock = callable == Value::UNLOCKED || Control::named(&name).is_some();
    match (value.is_present(), tables::variable(&name)) {
        (false, Some(_)) if !is_lock => Err(Stop::error(format!(
            "`{name}` is a built-in variable, which cannot be called"
        ))
        .help("leave out the parentheses")),
        (false, Some(builtin)) if arguments.is_empty() => {
            let name = machine.heap.text(&name).into();
            builtin.call(machine, name, &[])
        }
        (false, _) => Err(unknown_name(machine, &name)),
        (true, _) => Err(not_callable(&name, value, arguments)),
    }
}

#[cold]
fn not_callable(name: &str, value: Value, arguments: &[Value]) -> Stop {
    let stop = Stop::error(format!(
        "`{name}` holds {}, which cannot be called",
        value.class().with_article()
    ));
    match arguments {
        [] => stop.help("a name that is locked anywhere is a call, and reads its variable only after a SET or UNLOCK"),
        _ => stop,
    }
}

/// Empty parentheses after what is not a delegate do nothing.
pub fn call_value(
    machine: &mut Machine,
    place: Place,
    callee: Value,
    arguments: &[Value],
) -> Result<Value> {
    machine.place = place;
    match callee.as_delegate() {
        Some(delegate) => Ok(machine.call(delegate, arguments)),
        None if arguments.is_empty() => Ok(callee),
        None => Err(Stop::error(format!(
            "this is {}, which takes no arguments",
            callee.class().with_article()
        ))),
    }
}

#[cold]
pub fn unknown_name(machine: &Machine, name: &str) -> Stop {
    let stop = Stop::error(format!(
        "there is no variable, function or lock named `{name}`"
    ));
    let globals = machine.global_names();
    if globals.iter().any(|global| global == name) || tables::function(name).is_some() {
        return stop.help(format!(
            "to call the function or lock of that name, write `{name}()`"
        ));
    }
    stop.misspelt(
        name,
        globals
            .into_iter()
            .chain(tables::api::global_names().map(str::to_owned))
            .collect(),
    )
}

#[cold]
pub fn too_deep() -> Stop {
    Stop::error(format!(
        "calls are nested too deep (the limit is {MAX_DEPTH})"
    ))
    .help("look for a function that calls itself without end, or a lock that mentions its own name")
}
