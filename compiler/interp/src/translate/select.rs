//! Instruction selection: the bytecode for each operation of the IR.

use kerbo_ir::ir::{BuiltinRef, Op, ValueId, intrinsic};
use kerbo_runtime::builtins::fast::{self, Intrinsic};
use kerbo_runtime::builtins::structures::{lexicon, list, vector};
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::tables::Class;

use super::Translator;
use crate::bytecode::Instruction::{self, *};
use crate::bytecode::{Binary, Call, Captured, Indexed, Named, Unary};

impl Translator<'_> {
    pub(super) fn select(&mut self, value: ValueId) -> Instruction {
        let to = self.register(value);
        let [first, second, third] = self.operand_registers(value);
        let unary = Unary { to, from: first };
        let binary = Binary {
            to,
            left: first,
            right: second,
        };
        let captured = |value, index| Captured {
            value,
            frame: first,
            index,
        };
        let indexed = |value| Indexed {
            value,
            object: first,
            index: second,
        };
        let named = |value, cache| Named {
            value,
            object: first,
            cache,
        };
        match self.function[value].op {
            Op::Binary(Operator::Add) => Add(binary),
            Op::Binary(Operator::Subtract) => Subtract(binary),
            Op::Binary(Operator::Multiply) => Multiply(binary),
            Op::Binary(Operator::Divide) => Divide(binary),
            Op::Binary(operator) => Operate(operator, binary),
            Op::Negate => Negate(unary),
            Op::Truth => Truth(unary),
            Op::Not => Not(unary),
            Op::Advance => Advance(binary),
            Op::Successor => Successor(unary),

            Op::Argument => Argument(unary),
            Op::NewFrame(size) => NewFrame(unary, size),
            Op::NewDelegate(function) => NewDelegate(unary, function),
            Op::ParentFrame => ParentFrame(unary),
            Op::LoadFrame(variable) => LoadFrame(captured(to, variable.index)),
            Op::StoreFrame(variable) => StoreFrame(captured(second, variable.index)),
            Op::LoadGlobal(slot) => LoadGlobal(to, slot),
            Op::StoreGlobal(slot) => StoreGlobal(first, slot),
            Op::Require(_) => Require(unary),
            Op::Coalesce => Coalesce(binary),

            Op::GetIndex => GetIndex(indexed(to)),
            Op::SetIndex => SetIndex(indexed(third)),
            Op::GetKey(cache) => GetKey(named(to, cache)),
            Op::SetKey(cache) => SetKey(named(second, cache)),
            Op::GetSuffix(cache) => self.select_suffix(named(to, cache)),
            Op::SetSuffix(cache) => SetSuffix(named(second, cache)),

            // A probe needs its place, which no other call of a built-in is given.
            Op::Builtin(builtin) if builtin.entry.name() == intrinsic::PROBE => General,
            Op::Builtin(builtin) => self.select_builtin(value, builtin, binary),
            Op::CallMethod(cache) | Op::CallSuffix(cache) => {
                self.select_method(value, cache, binary)
            }
            Op::CallName(_) => CallValue([first, second], self.call(value, 2)),
            Op::CallValue | Op::CallKnown(_) => CallValue([first, first], self.call(value, 1)),

            Op::CheckDepth => CheckDepth,
            Op::Safepoint => Safepoint {
                cost: self.take_cost(),
            },
            _ => General,
        }
    }

    /// A load whose only use is a `Require`.
    pub(super) fn select_read(&self, load: ValueId, required: ValueId) -> Instruction {
        let value = self.register(required);
        let [frame, ..] = self.operand_registers(load);
        match (self.function[load].op, self.function[required].op) {
            (Op::LoadFrame(variable), Op::Require(global)) => ReadFrame(
                Captured {
                    value,
                    frame,
                    index: variable.index,
                },
                global,
            ),
            (Op::LoadGlobal(slot), _) => ReadGlobal(value, slot),
            _ => unreachable!("only loads are fused"),
        }
    }

    fn select_builtin(
        &mut self,
        value: ValueId,
        builtin: BuiltinRef,
        binary: Binary,
    ) -> Instruction {
        let unary = Unary {
            to: binary.to,
            from: binary.left,
        };
        let count = self.function[value].operands.len();
        let intrinsic = if self.optimises {
            fast::function_form(builtin.entry)
        } else {
            None
        };
        match (intrinsic, count) {
            (Some(Intrinsic::Abs), 1) => Abs(unary),
            (Some(Intrinsic::Sqrt), 1) => Sqrt(unary),
            (Some(Intrinsic::Floor), 1) => Floor(unary),
            (Some(Intrinsic::Min), 2) => Min(binary),
            (Some(Intrinsic::Max), 2) => Max(binary),
            (Some(Intrinsic::Modulo), 2) => Modulo(binary),
            (Some(Intrinsic::Math(helper)), _) if builtin.entry.accepts(count) => {
                Math(helper, binary)
            }
            (Some(Intrinsic::NewVector), 3) => NewVector(binary.to, self.operand_registers(value)),
            (Some(Intrinsic::ForItem), 3) => ForItem(binary.to, self.operand_registers(value)),
            _ => Builtin(builtin.slot, self.call(value, 0)),
        }
    }

    fn select_suffix(&self, named: Named) -> Instruction {
        if self.form_on(&list::LIST, named.cache) == Some(Intrinsic::Length) {
            return Length(named);
        }
        match self.form_on(&vector::VECTOR, named.cache) {
            Some(Intrinsic::Component(axis)) => Component(axis, named),
            _ => GetSuffix(named),
        }
    }

    fn select_method(&mut self, value: ValueId, cache: SlotId, binary: Binary) -> Instruction {
        let instruction = &self.function[value];
        if !instruction.op.runs_script() && instruction.operands.len() == 2 {
            if self.form_on(&list::LIST, cache) == Some(Intrinsic::Push) {
                return Push(binary);
            }
            if self.form_on(&lexicon::LEXICON, cache) == Some(Intrinsic::HasKey) {
                return HasKey(binary);
            }
        }
        let name = self.program().describe_slot(cache).name();
        if self.optimises && fast::delegate_form(name) == Some(Intrinsic::Call) {
            return CallValue([binary.left; 2], self.call(value, 1));
        }
        CallSuffix(cache, self.call(value, 0))
    }

    /// What the suffix that a cache names does on an object of `class`.
    fn form_on(&self, class: &'static Class, cache: SlotId) -> Option<Intrinsic> {
        let name = self.program().describe_slot(cache).name();
        // Few names have any form, and that is quicker to find than the suffix.
        if !self.optimises || fast::forms_named(name).next().is_none() {
            return None;
        }
        fast::suffix_form(class, class.suffix(name)?)
    }

    /// The first operands, which name what is called, are `skipped`.
    fn call(&mut self, value: ValueId, skipped: usize) -> Call {
        let instruction = &self.function[value];
        Call {
            cost: self.take_cost(),
            to: self.register(value),
            operands: self.operand_list(&instruction.operands[skipped..]),
            site: instruction.origin.site,
        }
    }
}
