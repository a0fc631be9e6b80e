//! The work that instructions leave to the runtime. It is kept out of the dispatch loop, whose
//! state would otherwise not stay in the processor's registers.

use std::slice;

use kerbo_ir::ir::{Op, ValueId};
use kerbo_physics::math::Vec3;
use kerbo_runtime::vm::abi::{Cache, Place, Returned};
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::ops::{self, Operator};
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::tables::FromValue;
use kerbo_runtime::vm::value::Value;

use super::activation::Activation;
use super::fast_paths;
use super::general::evaluate;
use crate::bytecode::{DELEGATE, Instruction, Named};

type At = *const Instruction;

/// Sets a suffix or a constant key of an object.
pub(super) trait Setter: FnOnce(&mut Machine, &Cache, Value, Value) -> Result<()> {}

impl<F: FnOnce(&mut Machine, &Cache, Value, Value) -> Result<()>> Setter for F {}

impl<'a> Activation<'a> {
    /// Has the runtime do `work`. If that fails, the program ends at this instruction.
    #[inline(always)]
    fn attempt<T>(self, at: At, work: impl FnOnce(&mut Machine) -> Result<T>) -> T {
        // SAFETY: the machine is running, and the interpreter's frames own nothing.
        unsafe { self.context.attempt(|| self.place(at), work) }
    }

    /// Evaluates the IR instruction that this one stands for.
    #[cold]
    #[inline(never)]
    pub(super) fn general(self, at: At) -> Value {
        let code = self.code();
        let instruction = &code.function[self.source(at)];
        for (register, &operand) in (code.scratch..).zip(&instruction.operands) {
            self.set(register, self.value(operand));
        }
        // SAFETY: the scratch registers are as many as the most operands.
        let operands = unsafe {
            slice::from_raw_parts(self.address(code.scratch), instruction.operands.len())
        };
        if let (Op::HasArgument, [position]) = (instruction.op, operands) {
            return Value::boolean((position.as_counter() as usize) < self.arguments().len());
        }
        // SAFETY: the IR is verified, and its slots are linked.
        self.attempt(at, |machine| unsafe {
            evaluate(
                self.context,
                machine,
                self.place(at),
                instruction.op,
                operands,
            )
        })
    }

    #[inline(never)]
    pub(super) fn general_into_register(self, at: At) {
        let source = self.source(at);
        let result = self.general(at);
        if self.code().function[source].op.has_result() {
            self.set(self.code().registers[source.index()], result);
        }
    }

    #[inline(never)]
    pub(super) fn operate(self, at: At, operator: Operator, left: Value, right: Value) -> Value {
        self.attempt(at, |machine| {
            match fast_paths::on_vectors(operator, left, right) {
                Some(vector) => Ok(machine.heap.vector(vector).into()),
                None => ops::operate(machine, operator, left, right),
            }
        })
    }

    /// The test of an `IfEqual` on anything but two numbers.
    #[inline(never)]
    pub(super) fn is_equal(self, at: At, left: Value, right: Value) -> bool {
        fast_paths::is_equal_text(left, right).unwrap_or_else(|| {
            let is_inverted =
                self.code().function[self.source(at)].op == Op::Binary(Operator::NotEqual);
            let operator = if is_inverted {
                Operator::NotEqual
            } else {
                Operator::Equal
            };
            (self.operate(at, operator, left, right) == Value::TRUE) != is_inverted
        })
    }

    #[inline(never)]
    pub(super) fn get_suffix(self, at: At, cache: SlotId, object: Value) -> Value {
        self.attempt(at, |machine| {
            ops::get_suffix(machine, self.cache(cache), object)
        })
    }

    #[inline(never)]
    pub(super) fn get_key(self, at: At, cache: SlotId, object: Value) -> Value {
        self.attempt(at, |machine| {
            ops::get_key(machine, self.cache(cache), object)
        })
    }

    #[inline(never)]
    pub(super) fn set_named(self, at: At, operands: Named, setter: impl Setter) {
        let cache = self.cache(operands.cache);
        self.attempt(at, |machine| {
            setter(
                machine,
                cache,
                self.get(operands.object),
                self.get(operands.value),
            )
        });
    }

    #[inline(never)]
    pub(super) fn get_index(self, at: At, object: Value, index: Value) -> Value {
        self.attempt(at, |machine| ops::get_index(machine, object, index))
    }

    #[inline(never)]
    pub(super) fn set_index(self, at: At, object: Value, index: Value, value: Value) {
        self.attempt(at, |machine| ops::set_index(machine, object, index, value));
    }

    /// Reads a global in the place of a variable that is absent.
    #[cold]
    #[inline(never)]
    pub(super) fn require(self, at: At, global: SlotId) -> Value {
        self.attempt(at, |machine| ops::require(machine, Value::ABSENT, global))
    }

    #[inline(never)]
    pub(super) fn new_frame(self, at: At, parent: Value, size: u32) -> Value {
        self.attempt(at, |machine| Ok(machine.heap.frame(parent, size)))
    }

    #[inline(never)]
    pub(super) fn new_delegate(self, at: At, function: SlotId, environment: Value) -> Value {
        self.attempt(at, |machine| {
            // SAFETY: a unit's functions are installed together, and lowering gives each its
            // environment.
            Ok(unsafe { machine.heap.delegate(function, environment) }.into())
        })
    }

    /// Declines unless all three are numbers.
    #[inline(never)]
    pub(super) fn new_vector(self, at: At, x: Value, y: Value, z: Value) -> Option<Value> {
        let vector = Vec3::new(
            f64::from_value(x)?,
            f64::from_value(y)?,
            f64::from_value(z)?,
        );
        self.attempt(at, |machine| Ok(Some(machine.heap.vector(vector).into())))
    }

    /// Declines unless the object is a list.
    #[inline(never)]
    pub(super) fn push_item(self, at: At, object: Value, item: Value) -> Option<Value> {
        let list = object.as_list()?;
        self.attempt(at, |machine| {
            list.push(&mut machine.heap, item);
            Ok(Some(Value::ZERO))
        })
    }

    /// Returns the new count of opcodes.
    #[cold]
    #[inline(never)]
    pub(super) fn reach_safepoint(self, at: At, counter: i64) -> i64 {
        self.context.counter.set(counter);
        self.attempt(at, |machine| machine.reach_safepoint(self.place(at)));
        self.context.counter.get()
    }

    /// Runs the rest of the call as native code, if its loops have run often enough.
    #[cold]
    #[inline(never)]
    pub(super) fn replace_on_stack(self, number: usize, counter: i64) -> Option<Returned> {
        let context = self.context;
        let value_of = |value| self.value(value);
        // SAFETY: as for `attempt`. By the tier's promise the code keeps to the convention. It
        // reads its values before its first safepoint.
        unsafe {
            let (native, values) = context.attempt(
                || context.caller_of(self.depth()),
                |machine| {
                    self.loaded()
                        .osr_entry(machine, self.code(), number, counter, value_of)
                },
            )?;
            Some(native(
                context,
                counter,
                self.depth(),
                self.get(DELEGATE),
                values.items_address(),
                values.len(),
            ))
        }
    }

    #[inline(always)]
    pub(super) fn cache(self, slot: SlotId) -> &'a Cache {
        // SAFETY: instructions name only linked caches.
        unsafe { self.context.cache(slot) }
    }

    /// The value of a constant, or of an IR instruction that has run.
    fn value(self, value: ValueId) -> Value {
        let code = self.code();
        code.function
            .as_constant(value)
            .unwrap_or_else(|| self.get(code.registers[value.index()]))
    }

    fn source(self, at: At) -> ValueId {
        let code = self.code();
        code.sources[(at.addr() - code.instructions.as_ptr().addr()) / size_of::<Instruction>()]
    }

    fn place(self, at: At) -> Place {
        Place::new(
            self.code().function[self.source(at)].origin.site,
            self.depth(),
        )
    }
}
