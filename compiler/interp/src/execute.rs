//! The dispatch loop.
//!
//! It does not check registers or targets: the translator makes only valid ones, from verified IR.
#![allow(unsafe_code)]

use std::slice;

use kerbo_ir::ir::{Op, ValueId};
use kerbo_runtime::vm::abi::{Context, MAX_DEPTH, Place, Returned};
use kerbo_runtime::vm::heap::Frame;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::ops::{self, Operator};
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::tables::FromValue;
use kerbo_runtime::vm::value::Value;

use crate::bytecode::{Bytecode, Instruction, OperandList, Register};
use crate::function::LoadedFunction;
use crate::general::{evaluate, is_in_range};

/// One call of a function.
pub struct Activation<'a> {
    pub context: &'a Context,
    pub loaded: &'a LoadedFunction,
    pub code: &'a Bytecode,
    /// As many as the code counts, the constants filled in.
    pub registers: *mut Value,
    pub depth: u64,
    pub delegate: Value,
    pub arguments: &'a [Value],
}

impl Activation<'_> {
    /// # Safety
    /// The machine must have called this function, with all fields as they are documented.
    #[inline(always)]
    pub unsafe fn run(&self, mut counter: i64) -> Returned {
        use Instruction::*;
        let context = self.context;
        let registers = self.registers;
        let start = self.code.instructions.as_ptr();
        let mut next = start;
        // SAFETY: registers and targets are in range, the code ends in a jump or return, slots are
        // of the kinds that their operations take, and an operand that the IR uses as a frame is
        // one.
        unsafe {
            let get = |register: Register| *registers.add(register as usize);
            let number = |register: Register| get(register).as_float();
            let set = |register: Register, value: Value| *registers.add(register as usize) = value;
            loop {
                let at = next;
                next = next.add(1);
                macro_rules! arithmetic {
                    ($to:ident = $result:expr) => {
                        set(
                            $to,
                            Value::if_finite($result).unwrap_or_else(|| self.general(at)),
                        )
                    };
                }
                macro_rules! jump_if {
                    ($cost:ident, $test:expr, $when:expr, $target:expr) => {{
                        counter += i64::from($cost);
                        let holds: bool = $test;
                        if holds == $when {
                            next = start.add($target as usize);
                        }
                    }};
                }
                macro_rules! compare {
                    ($left:ident $operator:tt $right:ident) => {
                        match (number($left), number($right)) {
                            (left, right) if left.is_nan() || right.is_nan() => self.compare_generally(at),
                            (left, right) => left $operator right,
                        }
                    };
                }
                match *at {
                    General => self.general_into_register(at),
                    Move { to, from } => set(to, get(from)),
                    Charge { cost } => counter += i64::from(cost),

                    Add { to, left, right } => arithmetic!(to = number(left) + number(right)),
                    Subtract { to, left, right } => arithmetic!(to = number(left) - number(right)),
                    Multiply { to, left, right } => arithmetic!(to = number(left) * number(right)),
                    Divide { to, left, right } => arithmetic!(to = number(left) / number(right)),
                    Advance { to, from, step } => {
                        set(to, Value::number(number(from) + number(step)))
                    }
                    Successor { to, from } => {
                        set(to, Value::counter(get(from).as_counter().wrapping_add(1)))
                    }

                    Argument { to, position } => set(
                        to,
                        *self
                            .arguments
                            .get_unchecked(get(position).as_counter() as usize),
                    ),
                    Callee { to } => set(to, self.delegate),
                    Environment { to, delegate } => set(
                        to,
                        get(delegate).as_delegate().unwrap_unchecked().environment(),
                    ),
                    ParentFrame { to, frame } => set(to, Frame::from_value(get(frame)).parent()),
                    LoadFrame { to, frame, index } => {
                        set(
                            to,
                            Frame::from_value(get(frame))
                                .variables()
                                .get_unchecked(index as usize)
                                .get(),
                        );
                    }
                    StoreFrame { from, frame, index } => {
                        Frame::from_value(get(frame))
                            .variables()
                            .get_unchecked(index as usize)
                            .set(get(from));
                    }
                    LoadGlobal { to, slot } => set(to, context.value_slot(slot).get()),
                    StoreGlobal { from, slot } => context.value_slot(slot).set(get(from)),
                    ReadGlobal { to, slot } => match context.value_slot(slot).get() {
                        Value::ABSENT => set(
                            to,
                            self.attempt(at, |machine| ops::require(machine, Value::ABSENT, slot)),
                        ),
                        value => set(to, value),
                    },
                    Require { to, from } => set(
                        to,
                        if get(from).is_present() {
                            get(from)
                        } else {
                            self.general(at)
                        },
                    ),
                    Coalesce { to, first, second } => set(
                        to,
                        get(if get(first).is_present() {
                            first
                        } else {
                            second
                        }),
                    ),

                    GetIndex { to, object, index } => {
                        let item = get(object)
                            .as_list()
                            .and_then(|list| list.get(position(get(index))?));
                        set(
                            to,
                            item.unwrap_or_else(|| {
                                self.attempt(at, |machine| {
                                    ops::get_index(machine, get(object), get(index))
                                })
                            }),
                        );
                    }
                    SetIndex {
                        from,
                        object,
                        index,
                    } => {
                        let list = get(object).as_list().zip(position(get(index)));
                        if !list.is_some_and(|(list, position)| list.set(position, get(from))) {
                            self.general(at);
                        }
                    }
                    GetSuffix { to, object, cache } => {
                        let cache = context.cache(cache);
                        let held = cache.held_by(get(object));
                        set(
                            to,
                            held.unwrap_or_else(|| {
                                self.attempt(at, |machine| {
                                    ops::get_suffix(machine, cache, get(object))
                                })
                            }),
                        );
                    }
                    SetSuffix {
                        from,
                        object,
                        cache,
                    } => {
                        self.attempt(at, |machine| {
                            ops::set_suffix(machine, context.cache(cache), get(object), get(from))
                        });
                    }
                    GetKey { to, object, cache } => {
                        set(
                            to,
                            self.attempt(at, |machine| {
                                ops::get_key(machine, context.cache(cache), get(object))
                            }),
                        );
                    }
                    ForItem { to, operands } => {
                        let [source, position, version] = self.three(operands);
                        set(
                            to,
                            match source
                                .as_list()
                                .filter(|list| list.version() == version.as_counter())
                            {
                                Some(list) => list
                                    .get(position.as_counter() as usize)
                                    .unwrap_or(Value::ABSENT),
                                None => self.general(at),
                            },
                        );
                    }

                    Builtin {
                        cost,
                        to,
                        slot,
                        operands,
                    } => {
                        let (builtin, name) = context.builtin(slot);
                        let arguments = self.gather(operands);
                        context.counter.set(counter + i64::from(cost));
                        let result = self.attempt(at, |machine| {
                            machine.call_builtin(|| self.place(at), builtin, name, arguments)
                        });
                        counter = context.counter.get();
                        set(to, result);
                    }
                    CallSuffix {
                        cost,
                        to,
                        cache,
                        operands,
                    } => {
                        let (&object, arguments) =
                            self.gather(operands).split_first().unwrap_unchecked();
                        let cache = context.cache(cache);
                        context.counter.set(counter + i64::from(cost));
                        let result = self.attempt(at, |machine| {
                            ops::call_suffix(machine, || self.place(at), cache, object, arguments)
                        });
                        counter = context.counter.get();
                        set(to, result);
                    }
                    Call {
                        cost,
                        callees,
                        to,
                        operands,
                    } => {
                        let (callees, arguments) =
                            self.gather(operands).split_at_unchecked(callees.into());
                        let first = *callees.get_unchecked(0);
                        let callee = if first.is_present() {
                            first
                        } else {
                            *callees.last().unwrap_unchecked()
                        };
                        let Some(delegate) = callee.as_delegate() else {
                            context.counter.set(counter + i64::from(cost));
                            set(to, self.general(at));
                            counter = context.counter.get();
                            continue;
                        };
                        context.record_call(self.place(at));
                        let code = context.code(delegate.function());
                        let returned = code(
                            context,
                            counter + i64::from(cost),
                            self.depth + 1,
                            callee,
                            arguments.as_ptr(),
                            arguments.len(),
                        );
                        counter = returned.counter;
                        set(to, returned.value);
                    }

                    CheckDepth if self.depth > MAX_DEPTH.into() => {
                        self.general(at);
                    }
                    CheckDepth => {}
                    Safepoint { cost } => {
                        counter += i64::from(cost);
                        context.spent.set(counter);
                        if counter > context.deadline.get() {
                            counter = self.reach_safepoint(at, counter);
                        }
                    }
                    LoopHead { number } => {
                        if self
                            .loaded
                            .hotness
                            .count_pass(self.code.pass_work[number as usize])
                            && let Some(returned) = self.replace_on_stack(number as usize, counter)
                        {
                            return returned;
                        }
                    }

                    Jump { cost, target } => {
                        counter += i64::from(cost);
                        next = start.add(target as usize);
                    }
                    Repeat { cost, target } => {
                        counter += i64::from(cost);
                        context.spent.set(counter);
                        next = start.add(target as usize + 1);
                        if counter > context.deadline.get() {
                            counter = self.reach_safepoint(next.sub(1), counter);
                        }
                    }
                    JumpIf {
                        cost,
                        when,
                        value,
                        target,
                    } => {
                        jump_if!(
                            cost,
                            get(value)
                                .as_boolean()
                                .unwrap_or_else(|| self.general(at) == Value::TRUE),
                            when,
                            target
                        );
                    }
                    JumpIfPresent {
                        cost,
                        when,
                        value,
                        target,
                    } => {
                        jump_if!(cost, get(value).is_present(), when, target)
                    }
                    JumpIfArgument {
                        cost,
                        when,
                        position,
                        target,
                    } => {
                        jump_if!(
                            cost,
                            (get(position).as_counter() as usize) < self.arguments.len(),
                            when,
                            target
                        );
                    }
                    JumpIfLess {
                        cost,
                        when,
                        left,
                        right,
                        target,
                    } => {
                        jump_if!(cost, compare!(left < right), when, target)
                    }
                    JumpIfAtMost {
                        cost,
                        when,
                        left,
                        right,
                        target,
                    } => {
                        jump_if!(cost, compare!(left <= right), when, target)
                    }
                    JumpIfEqual {
                        cost,
                        when,
                        left,
                        right,
                        target,
                    } => {
                        jump_if!(cost, compare!(left == right), when, target)
                    }
                    JumpIfInRange {
                        cost,
                        when,
                        operands,
                        target,
                    } => {
                        let [number, stop, step] = self.three(operands).map(Value::as_float);
                        jump_if!(cost, is_in_range(number, stop, step), when, target);
                    }
                    Return { cost, value } => {
                        return Returned {
                            value: get(value),
                            counter: counter + i64::from(cost),
                        };
                    }
                }
            }
        }
    }

    /// Runs the rest of the call as native code, if its loops have run often enough.
    #[inline(never)]
    fn replace_on_stack(&self, number: usize, counter: i64) -> Option<Returned> {
        let Self {
            context,
            loaded,
            code,
            depth,
            delegate,
            ..
        } = *self;
        let value_of = |value| self.value(value);
        // SAFETY: the machine has called this function, whose frames own nothing. By the tier's
        // promise the code keeps to the convention. It reads its values before its first safepoint.
        unsafe {
            let (native, values) = context.attempt(
                || context.caller_of(depth),
                |machine| loaded.osr_entry(machine, code, number, counter, value_of),
            )?;
            Some(native(
                context,
                counter,
                depth,
                delegate,
                values.items_address(),
                values.len(),
            ))
        }
    }

    /// The value of an IR instruction that has run.
    fn value(&self, value: ValueId) -> Value {
        // SAFETY: every value that is used has a register.
        unsafe {
            *self
                .registers
                .add(self.code.registers[value.index()] as usize)
        }
    }

    #[inline]
    fn source(&self, at: *const Instruction) -> ValueId {
        self.code.sources
            [(at as usize - self.code.instructions.as_ptr() as usize) / size_of::<Instruction>()]
    }

    #[inline]
    fn place(&self, at: *const Instruction) -> Place {
        Place::new(self.code.function[self.source(at)].origin.site, self.depth)
    }

    /// Has the runtime do `work`. If that fails, the program ends at this instruction.
    #[inline(always)]
    fn attempt<T>(
        &self,
        at: *const Instruction,
        work: impl FnOnce(&mut Machine) -> Result<T>,
    ) -> T {
        // SAFETY: the machine has called this function, whose frames own nothing.
        unsafe { self.context.attempt(|| self.place(at), work) }
    }

    /// Copies a call's operands side by side.
    #[inline(always)]
    fn gather(&self, list: OperandList) -> &[Value] {
        // SAFETY: the list is in range, and the scratch registers are as many as the longest list.
        unsafe {
            let list = self.code.operands.as_ptr().add(list as usize);
            let scratch = self.registers.add(self.code.scratch as usize);
            for position in 0..*list as usize {
                // Volatile keeps the compiler from vectorising a loop that is nearly always short.
                scratch
                    .add(position)
                    .write_volatile(*self.registers.add(*list.add(position + 1) as usize));
            }
            slice::from_raw_parts(scratch, *list as usize)
        }
    }

    #[inline(always)]
    fn three(&self, list: OperandList) -> [Value; 3] {
        // SAFETY: the list has three operands.
        [1, 2, 3].map(|position| unsafe {
            *self
                .registers
                .add(*self.code.operands.get_unchecked(list as usize + position) as usize)
        })
    }

    #[inline(never)]
    fn general(&self, at: *const Instruction) -> Value {
        let instruction = &self.code.function[self.source(at)];
        // SAFETY: as for `gather`; and the machine has called this function, whose IR is verified.
        self.attempt(at, |machine| unsafe {
            let scratch = self.registers.add(self.code.scratch as usize);
            for (position, &operand) in instruction.operands.iter().enumerate() {
                scratch.add(position).write_volatile(self.value(operand));
            }
            let operands = slice::from_raw_parts(scratch, instruction.operands.len());
            match (instruction.op, operands) {
                (Op::HasArgument, &[position]) => Ok(Value::boolean(
                    (position.as_counter() as usize) < self.arguments.len(),
                )),
                (op, _) => evaluate(self.context, machine, self.place(at), op, operands),
            }
        })
    }

    #[inline(never)]
    fn general_into_register(&self, at: *const Instruction) {
        let source = self.source(at);
        let result = self.general(at);
        if self.code.function[source].op.has_result() {
            // SAFETY: such an instruction has a register.
            unsafe {
                *self
                    .registers
                    .add(self.code.registers[source.index()] as usize) = result
            };
        }
    }

    /// What a fused comparison tests for: `<>` is a test of equality.
    #[inline(never)]
    fn compare_generally(&self, at: *const Instruction) -> bool {
        let is_inverted = self.code.function[self.source(at)].op == Op::Binary(Operator::NotEqual);
        (self.general(at) == Value::TRUE) != is_inverted
    }

    #[inline(never)]
    fn reach_safepoint(&self, at: *const Instruction, counter: i64) -> i64 {
        self.context.counter.set(counter);
        self.attempt(at, |machine| machine.reach_safepoint(self.place(at)));
        self.context.counter.get()
    }
}

#[inline(always)]
fn position(index: Value) -> Option<usize> {
    usize::try_from(i32::from_value(index)?).ok()
}
