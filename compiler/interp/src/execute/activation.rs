//! One call of an interpreted function: a record and then registers, on the machine's register
//! stack.

use std::{ptr, slice};

use kerbo_runtime::vm::abi::Context;
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::value::Value;

use crate::bytecode::{
    Bytecode, DELEGATE, ENVIRONMENT, FEWEST_CONSTANTS, FIRST_CONSTANT, Instruction, Operands,
    Register,
};
use crate::function::LoadedFunction;

#[derive(Clone, Copy)]
pub(super) struct Activation<'a> {
    pub context: &'a Context,
    registers: *mut Value,
}

/// Every field is made of whole words, since the collector reads them all.
struct Record<'a> {
    loaded: &'a LoadedFunction,
    depth: u64,
    arguments: &'a [Value],
    /// The top of the register stack before the call.
    base: usize,
    /// The caller's registers, or null if it is outside the dispatch loop.
    caller: *mut Value,
    /// The caller's next instruction, and the register that takes the result.
    resume: *const Instruction,
    result: *mut Value,
}

const RECORD_WORDS: usize = size_of::<Record>() / size_of::<Value>();

impl<'a> Activation<'a> {
    /// Begins a call, which must be given its arguments next.
    ///
    /// # Safety
    /// The machine must be running, and `delegate` be one of `loaded`, which must have bytecode.
    #[inline(always)]
    pub unsafe fn push(
        context: &'a Context,
        loaded: &'a LoadedFunction,
        depth: u64,
        delegate: Value,
    ) -> Self {
        // SAFETY: the caller's promise, and there is room for the record and the registers.
        unsafe {
            let code = loaded.bytecode.get().unwrap_unchecked();
            let stack = &mut context.machine().registers;
            let base = stack.top.get();
            let start = stack.push(RECORD_WORDS + code.register_count as usize);
            let start = start.unwrap_or_else(|| overflow(context, depth));
            let activation = Self {
                context,
                registers: start.add(RECORD_WORDS),
            };
            let record = activation.record();
            (*record).loaded = loaded;
            (*record).depth = depth;
            (*record).base = base;
            activation.set(DELEGATE, delegate);
            activation.set(
                ENVIRONMENT,
                delegate.as_delegate().unwrap_unchecked().environment(),
            );
            let constants = activation.address(FIRST_CONSTANT);
            constants
                .cast::<[Value; FEWEST_CONSTANTS]>()
                .write(code.first_constants);
            if !code.more_constants.is_empty() {
                let more = &code.more_constants;
                constants
                    .add(FEWEST_CONSTANTS)
                    .copy_from_nonoverlapping(more.as_ptr(), more.len());
            }
            activation
        }
    }

    /// Takes any number of arguments from a caller that is outside the dispatch loop.
    #[inline(always)]
    pub fn take_from_outside(self, arguments: &'a [Value]) {
        let code = self.code();
        // SAFETY: there is a register for one argument fewer than there are entries.
        unsafe {
            let registers = self.address(code.first_argument);
            for (position, &argument) in arguments.iter().take(code.entries.len() - 1).enumerate() {
                registers.add(position).write_volatile(argument);
            }
            (*self.record()).arguments = arguments;
            (*self.record()).caller = ptr::null_mut();
        }
    }

    /// Takes the arguments from `caller`, which is to go on at `resume` with the result in `to`.
    ///
    /// # Safety
    /// The function must have an entry for that many arguments, and `code` be its bytecode.
    #[inline(always)]
    pub unsafe fn take_from(
        self,
        code: &Bytecode,
        caller: Self,
        operands: Operands,
        resume: *const Instruction,
        to: Register,
    ) {
        // SAFETY: the caller's promise. No instruction overwrites the register of an argument.
        unsafe {
            let record = self.record();
            (*record).caller = caller.registers;
            (*record).resume = resume;
            (*record).result = caller.address(to);
            (*record).arguments = caller.gather_at(operands, self.address(code.first_argument));
        }
    }

    /// Ends the call. If the caller is in the dispatch loop, hands it the result and returns it,
    /// with its next instruction.
    #[inline(always)]
    pub fn pop(self, result: Value) -> Option<(Self, *const Instruction)> {
        // SAFETY: the record is filled in, and the caller's registers outlast this call.
        unsafe {
            let record = self.record();
            self.context.machine().registers.top.set((*record).base);
            if (*record).caller.is_null() {
                return None;
            }
            *(*record).result = result;
            Some((
                Self {
                    registers: (*record).caller,
                    ..self
                },
                (*record).resume,
            ))
        }
    }

    #[inline(always)]
    fn record(self) -> *mut Record<'a> {
        self.registers.wrapping_sub(RECORD_WORDS).cast()
    }

    #[inline(always)]
    pub fn loaded(self) -> &'a LoadedFunction {
        // SAFETY: the record is filled in.
        unsafe { (*self.record()).loaded }
    }

    #[inline(always)]
    pub fn code(self) -> &'a Bytecode {
        // SAFETY: only a function that has bytecode is pushed.
        unsafe { self.loaded().bytecode.get().unwrap_unchecked() }
    }

    #[inline(always)]
    pub fn depth(self) -> u64 {
        // SAFETY: the record is filled in.
        unsafe { (*self.record()).depth }
    }

    #[inline(always)]
    pub fn arguments(self) -> &'a [Value] {
        // SAFETY: the record is filled in.
        unsafe { (*self.record()).arguments }
    }

    #[inline(always)]
    pub fn address(self, register: Register) -> *mut Value {
        self.registers.wrapping_add(register as usize)
    }

    #[inline(always)]
    pub fn get(self, register: Register) -> Value {
        // SAFETY: registers are in range.
        unsafe { *self.address(register) }
    }

    #[inline(always)]
    pub fn set(self, register: Register, value: Value) {
        // SAFETY: registers are in range.
        unsafe { *self.address(register) = value }
    }

    #[inline(always)]
    pub fn get_three(self, [first, second, third]: [Register; 3]) -> [Value; 3] {
        [self.get(first), self.get(second), self.get(third)]
    }

    /// Stores a number if it is finite, and tells whether it was.
    #[inline(always)]
    pub fn set_finite(self, register: Register, number: f64) -> bool {
        // This test keeps the number in the processor's floating-point registers.
        let is_finite = !(number * 0.0).is_nan();
        if is_finite {
            // SAFETY: registers are in range, and a finite number is its own value.
            unsafe { *self.address(register).cast() = number };
        }
        is_finite
    }

    /// The number in a register, or NaN for any other value.
    #[inline(always)]
    pub fn number(self, register: Register) -> f64 {
        self.get(register).as_float()
    }

    #[inline(always)]
    pub fn first_operand(self, operands: Operands) -> Value {
        // SAFETY: only the call of a suffix asks, and its object is an operand.
        self.get(unsafe { *self.code().operands.get_unchecked(operands.start as usize) })
    }

    /// Copies a call's operands side by side. They last until the next instruction.
    #[inline(always)]
    pub fn gather(self, operands: Operands) -> &'a [Value] {
        // SAFETY: the scratch registers are as many as the longest list of operands.
        unsafe { self.gather_at(operands, self.address(self.code().scratch)) }
    }

    /// # Safety
    /// There must be room at `place`.
    #[inline(always)]
    unsafe fn gather_at(self, operands: Operands, place: *mut Value) -> &'a [Value] {
        let count = operands.count as usize;
        // SAFETY: the caller's promise, and the list is in range.
        unsafe {
            let registers = self.code().operands.as_ptr().add(operands.start as usize);
            let copy = |position| {
                place
                    .add(position)
                    .write(self.get(*registers.add(position)))
            };
            // The compiler would unroll a plain loop for long lists, at a cost to the short ones.
            for position in 0..3 {
                if position == count {
                    return slice::from_raw_parts(place, count);
                }
                copy(position);
            }
            for position in 3..count {
                copy(std::hint::black_box(position));
            }
            slice::from_raw_parts(place, count)
        }
    }
}

/// # Safety
/// The machine must be running.
#[cold]
#[inline(never)]
unsafe fn overflow(context: &Context, depth: u64) -> *mut Value {
    // SAFETY: the caller's promise, and the interpreter's frames own nothing.
    unsafe { context.attempt(|| context.caller_of(depth), |_| Err(ops::too_deep())) }
}
