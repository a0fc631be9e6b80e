//! The runtime's services to native code, listed once for both sides.
//!
//! A helper never reports failure. Its shim lets the work return or unwind, then leaves the
//! script's stack.

use super::{Context, Place};
use crate::vm::ops::{self, Operator};
use crate::vm::program::SlotId;
use crate::vm::value::Value;

/// A raw argument, and what it stands for.
trait Word {
    fn from_word(word: u64) -> Self;
}

impl Word for Value {
    fn from_word(word: u64) -> Self {
        Self::from_bits(word)
    }
}

impl Word for SlotId {
    fn from_word(word: u64) -> Self {
        Self(word as u32)
    }
}

impl Word for usize {
    fn from_word(word: u64) -> Self {
        word as usize
    }
}

impl Word for *const Value {
    fn from_word(word: u64) -> Self {
        word as Self
    }
}

macro_rules! helpers {
    (|$context:ident, $machine:ident, $place:ident| {
        $($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty),*) => $body:expr;)*
    }) => {
        /// Each is called with the context, a [`Place`] and up to three words, and returns a value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Helper {
            $($(#[$doc])* $name,)*
        }

        impl Helper {
            pub(super) const ALL: &[Self] = &[$(Self::$name),*];

            pub(super) fn address(self) -> usize {
                match self {
                    $(Self::$name => {
                        #[allow(unused_variables)]
                        unsafe extern "C" fn shim($context: &Context, $place: Place, $($argument: u64),*) -> Value {
                            $(let $argument = <$type>::from_word($argument);)*
                            // SAFETY: only generated code can be here, and its frames own nothing.
                            // It passes slots of the right kinds, and arrays with their lengths.
                            unsafe { $context.attempt(|| $place, |$machine| $body) }
                        }
                        shim as *const () as usize
                    })*
                }
            }
        }
    };
}

helpers! { |context, machine, place| {
    /// Takes and leaves the opcode count in the context's counter, as do all that may run script
    /// code.
    Safepoint() => machine.reach_safepoint(place).map(|()| Value::ZERO);
    TooDeep() => Err(ops::too_deep());
    NewFrame(size: usize, parent: Value) => Ok(machine.heap.frame(parent, size as u32));
    NewDelegate(function: SlotId, environment: Value) => Ok(machine.heap.delegate(function, environment).into());
    Operate(operator: usize, left: Value, right: Value) => ops::operate(machine, Operator::ALL[operator], left, right);
    Negate(operand: Value) => ops::negate(machine, operand);
    Truth(operand: Value) => ops::truth(operand).map(Value::boolean);
    Require(variable: SlotId, value: Value) => ops::require(machine, value, variable);
    GetSuffix(cache: SlotId, object: Value) => ops::get_suffix(machine, context.cache(cache), object);
    SetSuffix(cache: SlotId, object: Value, value: Value) =>
        ops::set_suffix(machine, context.cache(cache), object, value).map(|()| Value::ZERO);
    /// The object is the first of the operands. May run script code.
    CallSuffix(cache: SlotId, operands: *const Value, count: usize) => {
        let arguments = std::slice::from_raw_parts(operands.add(1), count - 1);
        ops::call_suffix(machine, || place, context.cache(cache), *operands, arguments)
    };
    GetIndex(object: Value, index: Value) => ops::get_index(machine, object, index);
    SetIndex(object: Value, index: Value, value: Value) =>
        ops::set_index(machine, object, index, value).map(|()| Value::ZERO);
    GetKey(cache: SlotId, object: Value) => ops::get_key(machine, context.cache(cache), object);
    SetKey(cache: SlotId, object: Value, value: Value) =>
        ops::set_key(machine, context.cache(cache), object, value).map(|()| Value::ZERO);
    /// May run script code if the built-in touches the world.
    CallBuiltin(slot: SlotId, arguments: *const Value, count: usize) => {
        let (builtin, name) = context.builtin(slot);
        machine.call_builtin(|| place, builtin, name, std::slice::from_raw_parts(arguments, count))
    };
    /// The operands are the callable, the variable, then the arguments. May run script code.
    CallName(variable: SlotId, operands: *const Value, count: usize) => {
        let arguments = std::slice::from_raw_parts(operands.add(2), count - 2);
        ops::call_name(machine, place, variable, [*operands, *operands.add(1)], arguments)
    };
    /// The operands are the callee, then the arguments. May run script code.
    CallValue(operands: *const Value, count: usize) =>
        ops::call_value(machine, place, *operands, std::slice::from_raw_parts(operands.add(1), count - 1));
}}
