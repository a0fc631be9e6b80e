//! Any instruction of the IR, the slow and general way.

use kerbo_ir::ir::{Op, intrinsic};
use kerbo_runtime::vm::abi::{Context, Place};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::stop::{Result, Stop};
use kerbo_runtime::vm::value::Value;

#[inline]
pub fn is_in_range(number: f64, stop: f64, step: f64) -> bool {
    if step > 0.0 {
        number < stop
    } else {
        number > stop
    }
}

/// Evaluates an operation that has no fast path, or whose fast path does not apply. Opcodes are
/// counted in the context.
///
/// # Safety
/// `op` and `operands` must come from verified IR whose slots are linked and installed.
pub unsafe fn evaluate(
    context: &Context,
    machine: &mut Machine,
    place: Place,
    op: Op,
    operands: &[Value],
) -> Result<Value> {
    match (op, operands) {
        (Op::Environment, &[callee]) => Ok(callee
            .as_delegate()
            .map_or(Value::ZERO, Delegate::environment)),
        (Op::IsPresent, &[value]) => Ok(Value::boolean(value.is_present())),
        (Op::Require(variable), &[value]) => ops::require(machine, value, variable),
        (Op::Binary(operator), &[left, right]) => ops::operate(machine, operator, left, right),
        (Op::Negate, &[value]) => ops::negate(machine, value),
        (Op::Truth, &[value]) => ops::truth(value).map(Value::boolean),
        (Op::InRange, &[number, stop, step]) => Ok(Value::boolean(is_in_range(
            number.as_float(),
            stop.as_float(),
            step.as_float(),
        ))),
        (Op::CallMethod(slot) | Op::CallSuffix(slot), &[object, ref arguments @ ..]) => {
            // SAFETY: such IR uses only cache slots as caches.
            let cache = unsafe { context.cache(slot) };
            ops::call_suffix(machine, || place, cache, object, arguments)
        }
        (Op::Builtin(builtin), &[probe, environment])
            if builtin.entry.name() == intrinsic::PROBE =>
        {
            // SAFETY: such IR gives a probe the environment of its scope.
            unsafe { machine.probe(place, probe, environment) }.map(|()| Value::ZERO)
        }
        (Op::Builtin(builtin), arguments) => builtin.entry.call(machine, Value::ZERO, arguments),
        (Op::CallName(global), &[callable, variable, ref arguments @ ..]) => {
            ops::call_name(machine, place, global, [callable, variable], arguments)
        }
        (Op::CallValue, &[callee, ref arguments @ ..]) => {
            ops::call_value(machine, place, callee, arguments)
        }
        (Op::IsFunction(function), &[value]) => Ok(Value::boolean(
            value
                .as_delegate()
                .is_some_and(|held| held.function() == function),
        )),
        (Op::CheckDepth, []) => Err(ops::too_deep()),
        _ => Err(Stop::error(format!(
            "internal error: the interpreter cannot evaluate {op:?}"
        ))),
    }
}
