//! One instruction of the general IR: its fast forms in turn, and then its general meaning.

use kerbo_ir::ir::{Captured, Op as GeneralOp, ValueId};
use kerbo_runtime::builtins::fast::{self, Intrinsic, Memory};
use kerbo_runtime::vm::tables::Effect;

use super::Source;
use super::builder::{Builder, Count, Failure};
use super::plan::{Fallback, Plan};
use crate::ir::{Cell, Condition, Exit, Field, Generic, Op, Type, Value};

impl Builder {
    /// A number, Boolean, marker or string of the general IR.
    pub fn source_constant(&mut self, source: &Source<'_>, value: ValueId) -> Option<Value> {
        match source.function.values.get(value.index())?.op {
            GeneralOp::Constant(constant) => Some(self.constant(constant)),
            GeneralOp::Text(slot) => {
                let key = self.key(source.program.describe_slot(slot).name());
                let text = self.load(Field::Text(slot, key), &[]);
                Some(self.unboxed(text, Type::Text))
            }
            _ => None,
        }
    }

    /// `state` is the checkpoint by which the last form may leave. Without one, the runtime does
    /// whatever no form covers.
    pub fn instruction(
        &mut self,
        source: &Source<'_>,
        value: ValueId,
        inputs: &[Value],
        plan: &Plan,
        state: Option<Value>,
    ) -> Value {
        self.origin = source.function[value].origin;
        let count = self.count;
        let mut results = Vec::new();
        for (position, &form) in plan.forms.iter().enumerate() {
            let is_last = position + 1 == plan.forms.len();
            self.on_failure = match state {
                Some(state) if is_last => Failure::Leave(state),
                _ => Failure::Next(self.new_block()),
            };
            let result = self.form(source, form, inputs);
            results.push(self.edge(&[result]));
            if let Failure::Next(next) = self.on_failure {
                self.block = next;
                self.count = count;
                self.function[next].is_cold |= is_last && plan.fallback != Fallback::Usual;
            }
        }
        if state.is_none() {
            let result = self.general_meaning(source, value, inputs);
            let result = self.with_proven_type(result, source.proven(value));
            results.push(self.edge(&[result]));
        }
        let result = self.merge_results(results);
        self.with_proven_type(result, source.proven(value))
    }

    fn general_meaning(&mut self, source: &Source<'_>, value: ValueId, inputs: &[Value]) -> Value {
        use GeneralOp::*;
        let op = source.function[value].op;
        match (op, inputs) {
            (Callee, &[callee]) => callee,
            (HasArgument, &[position, count]) => {
                let position = self.word(position, Type::Int);
                let count = self.word(count, Type::Int);
                self.compare(position, Condition::Below, count)
            }
            (Argument, &[position, arguments]) => {
                let position = self.word(position, Type::Int);
                self.argument(arguments, position)
            }
            (Resumed(position, _), &[arguments]) => self.resumed(arguments, position),
            (Successor, &[position]) => {
                let position = self.word(position, Type::Int);
                let next = self.add_to(position, 1);
                self.emit(Op::Reinterpret, Type::Value, &[next])
            }
            (ParentFrame, &[frame]) => self.load_from(Field::ParentFrame, frame),
            (Environment, &[delegate]) => self.load_from(Field::Environment, delegate),
            (LoadFrame(variable), &[frame]) => self.load_from(captured(variable), frame),
            (StoreFrame(variable), &[frame, stored]) => {
                let frame = self.unboxed(frame, Type::Object);
                self.store(captured(variable), &[frame], stored);
                self.nothing()
            }
            (LoadGlobal(slot), []) => self.load(Field::Global(slot), &[]),
            (StoreGlobal(slot), &[stored]) => {
                self.store(Field::Global(slot), &[], stored);
                self.nothing()
            }
            (IsPresent, &[tested]) => self.is_present(tested),
            (Coalesce, &[first, second]) => self.coalesce(first, second),
            (HasTag(tag), &[tested]) => {
                let tested = self.boxed(tested);
                self.emit(Op::Is(Type::of_tag(tag)), Type::Bool, &[tested])
            }
            (Not, &[truth]) => {
                let truth = self.unboxed(truth, Type::Bool);
                self.not(truth)
            }
            (InRange, _) => {
                let [number, stop, step] =
                    [0, 1, 2].map(|position| self.unboxed(inputs[position], Type::Float));
                self.is_in_range(number, stop, step)
            }
            (Advance, _) => {
                let floats = [0, 1].map(|position| self.unboxed(inputs[position], Type::Float));
                self.emit(Op::Add, Type::Float, &floats)
            }
            // Its form has answered for every delegate.
            (IsFunction(_), _) => self.function.boolean(false),
            (IsBoundTo(function), &[bound]) => {
                let bound = self.word(bound, Type::Int);
                self.compare_to(bound, Condition::Equal, function.0.into())
            }
            (CallKnown(function), _) => self.call(Some(function), inputs),
            (Charge(opcodes), []) => {
                self.count.lag += i64::from(opcodes);
                self.nothing()
            }
            (Safepoint, []) => {
                self.safepoint();
                self.nothing()
            }
            (CheckDepth, []) => {
                let has_room = self.emit(Op::HasRoom(self.origin.inlined), Type::Bool, &[]);
                let too_deep = self.branch(has_room);
                let onward = std::mem::replace(&mut self.block, too_deep);
                self.function[too_deep].is_cold = true;
                self.generic(Generic::TooDeep, Memory::empty(), &[]);
                self.finish(Exit::Unreachable);
                self.block = onward;
                self.nothing()
            }
            (NewFrame(size), _) if size <= Self::MOST_INLINE_ITEMS as u32 => {
                self.new_cell(Cell::Frame(size), inputs)
            }
            (NewDelegate(function), _) => self.new_cell(Cell::Delegate(function), inputs),
            _ => {
                let (generic, writes) = generic_of(source, value);
                self.generic(generic, writes, inputs)
            }
        }
    }

    pub fn resumed(&mut self, arguments: Value, position: u32) -> Value {
        let position = self.function.integer(position.into());
        self.argument(arguments, position)
    }

    fn argument(&mut self, arguments: Value, position: Value) -> Value {
        let arguments = self.word(arguments, Type::Address);
        self.load(Field::Argument, &[arguments, position])
    }

    fn load_from(&mut self, field: Field, owner: Value) -> Value {
        let owner = self.unboxed(owner, field.locators()[0]);
        self.load(field, &[owner])
    }

    /// An operation that may run script code borrows the opcode count.
    pub fn generic(&mut self, generic: Generic, writes: Memory, inputs: &[Value]) -> Value {
        let operands = self.all_boxed(inputs);
        let runs_script = writes.is_all();
        if runs_script {
            let count = self.count();
            self.store(Field::Counter, &[], count);
        }
        let result = self.emit(Op::Generic(generic, writes), Type::Value, &operands);
        if runs_script {
            self.count = Count::new(self.load(Field::Counter, &[]));
        }
        result
    }

    /// Shows the count on the clock, and goes on if the deadline has not passed. Returns the cold
    /// block for when it has.
    pub fn test_deadline(&mut self) -> crate::ir::Block {
        self.count = Count::new(self.count());
        self.store(Field::Spent, &[], self.count.base);
        let deadline = self.load(Field::Deadline, &[]);
        let has_time = self.compare(self.count.base, Condition::LessOrEqual, deadline);
        let due = self.branch(has_time);
        self.function[due].is_cold = true;
        due
    }

    pub fn safepoint(&mut self) {
        let due = self.test_deadline();
        let onward = self.edge(&[]);
        self.block = due;
        self.generic(Generic::Safepoint, Memory::all(), &[]);
        self.merge(vec![onward, self.edge(&[])]);
    }
}

/// Variables of two declarations never share a place. Two that hash alike are only taken to.
fn captured(variable: Captured) -> Field {
    let (file, local) = variable.declaration;
    Field::Captured(variable.index, file.0.rotate_left(16) ^ local.0)
}

/// The runtime's way to carry out an instruction, and what that may change.
fn generic_of(source: &Source<'_>, value: ValueId) -> (Generic, Memory) {
    use GeneralOp::*;
    let nothing = Memory::empty();
    match source.function[value].op {
        NewFrame(size) => (Generic::NewFrame(size), nothing),
        Require(variable) => (Generic::Require(variable), nothing),
        Binary(operator) => (Generic::Binary(operator), nothing),
        Negate => (Generic::Negate, nothing),
        Truth => (Generic::Truth, nothing),
        GetIndex => (Generic::GetIndex, nothing),
        GetKey(cache) => (Generic::GetKey(cache), nothing),
        SetIndex => (Generic::SetIndex, Memory::LISTS | Memory::LEXICONS),
        SetKey(cache) => (Generic::SetKey(cache), Memory::LISTS | Memory::LEXICONS),
        GetSuffix(cache) => (
            Generic::GetSuffix(cache),
            fast::suffix_writes(source.program.describe_slot(cache).name()),
        ),
        SetSuffix(cache) => (Generic::SetSuffix(cache), Memory::STRUCTURES),
        CallMethod(cache) => (Generic::CallSuffix(cache), Memory::STRUCTURES),
        CallSuffix(cache) => (Generic::CallSuffix(cache), Memory::all()),
        CallName(variable) => (Generic::CallName(variable), Memory::all()),
        CallValue => (Generic::CallValue, Memory::all()),
        Builtin(builtin) => {
            let writes = match (builtin.entry.effect, fast::function_form(builtin.entry)) {
                (_, Some(Intrinsic::ForVersion)) => Memory::CHANGES,
                (Effect::Pure, _) if builtin.entry.setter.is_none() => nothing,
                (Effect::Pure | Effect::Local, _) => Memory::STRUCTURES,
                (Effect::World, _) => Memory::all(),
            };
            (Generic::Builtin(builtin.slot), writes)
        }
        op => unreachable!("the verifier lets no {op:?} be listed with such operands"),
    }
}
