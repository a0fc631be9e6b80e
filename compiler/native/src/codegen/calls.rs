//! Calls of script code, and the checks at function entries and loop heads.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, TrapCode, types};
use kerbo_ir::ir::{Op, ValueId};
use kerbo_runtime::vm::abi::{Helper, MAX_DEPTH, offsets};
use kerbo_runtime::vm::heap::layout;
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::{Tag, Value};

use super::emitter::Emitter;
use super::function_signature;
use super::plan::Form;

/// Follows a helper that does not return.
pub const NOT_REACHED: TrapCode = TrapCode::unwrap_user(1);

/// Half of a script's stack.
const OPERAND_STACK_BYTES: u32 = 64 << 20;

impl Emitter<'_, '_> {
    pub fn safepoint(&mut self, value: ValueId) {
        self.is_clock_behind = false;
        let count = self.settle_count();
        self.is_clock_behind = true;
        let deadline = self.load_context(Form::Bits, offsets::DEADLINE);
        let is_due = self
            .builder
            .ins()
            .icmp(IntCC::SignedGreaterThan, count, deadline);
        let (due, after) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(is_due, due, &[], after, &[]);
        // With a trigger armed this path is taken in every tick, so it keeps the registers only if that is of use.
        let keeps_registers = self.is_cold || !self.plan.heads_calling_loop.contains(&value);
        self.cold(due, |emitter| {
            emitter.is_cold = keeps_registers;
            emitter.call_counted_helper(Helper::Safepoint, value, &[]);
            emitter.builder.ins().jump(after, &[]);
        });
        self.continue_in(after);
    }

    /// Whether a `CheckDepth` passes.
    pub fn has_room(&mut self, check: ValueId) -> clif::Value {
        // The operands of a call lie on the stack, and a list can have thousands.
        let room = OPERAND_STACK_BYTES
            / self.builder.func.sized_stack_slots[self.operand_area]
                .size
                .max(1);
        let most = MAX_DEPTH
            .min(room)
            .saturating_sub(self.function[check].origin.inlined.into());
        self.compare_word(
            self.incoming.depth,
            IntCC::UnsignedLessThanOrEqual,
            most.into(),
        )
    }

    pub fn check_depth(&mut self, value: ValueId) {
        let has_room = self.has_room(value);
        let (too_deep, after) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(has_room, after, &[], too_deep, &[]);
        self.cold(too_deep, |emitter| {
            emitter.call_helper(Helper::TooDeep, value, &[]);
            emitter.builder.ins().trap(NOT_REACHED);
        });
        self.continue_in(after);
    }

    pub fn call(&mut self, value: ValueId) {
        let operands = &self.function[value].operands;
        let result = match self.function[value].op {
            Op::CallName(variable) if self.is_cold => {
                return self.call_with_operand_list(value, Helper::CallName, Some(variable));
            }
            Op::CallValue if self.is_cold => {
                return self.call_with_operand_list(value, Helper::CallValue, None);
            }
            Op::CallKnown(function) => {
                let delegate = self.bits(operands[0]);
                self.call_delegate(value, delegate, Some(function), &operands[1..])
            }
            Op::CallName(_) => {
                let [callable, variable] =
                    [operands[0], operands[1]].map(|operand| self.bits(operand));
                let is_present = self.compare_word(callable, IntCC::NotEqual, Value::ABSENT.bits());
                let callee = self.builder.ins().select(is_present, callable, variable);
                self.call_if_delegate(value, callee, &operands[2..])
            }
            _ => {
                let callee = self.bits(operands[0]);
                self.call_if_delegate(value, callee, &operands[1..])
            }
        };
        self.define(value, Form::Bits, result);
    }

    fn call_if_delegate(
        &mut self,
        value: ValueId,
        callee: clif::Value,
        arguments: &[ValueId],
    ) -> clif::Value {
        self.settle_count();
        let (other, after) = (self.builder.create_block(), self.builder.create_block());
        let result = self.builder.append_block_param(after, types::I64);
        let is_delegate = self.has_tag(callee, Tag::Delegate);
        self.unless_jump(is_delegate, other);
        let returned = self.call_delegate(value, callee, None, arguments);
        self.builder.ins().jump(after, &[returned.into()]);
        self.cold(other, |emitter| {
            emitter.call(value);
            let returned = emitter.bits(value);
            emitter.builder.ins().jump(after, &[returned.into()]);
        });
        self.continue_in(after);
        result
    }

    fn call_delegate(
        &mut self,
        at: ValueId,
        delegate: clif::Value,
        known: Option<SlotId>,
        arguments: &[ValueId],
    ) -> clif::Value {
        self.update_clock();
        let (origin, context) = (self.function[at].origin, self.incoming.context);
        let (distance, site) = (
            self.builder.ins().ishl_imm_u(self.incoming.depth, 2),
            self.word(origin.site.0.into()),
        );
        let trail = self.builder.ins().iadd(context, distance);
        self.store_half(
            site,
            trail,
            offsets::TRAIL + 4 * usize::from(origin.inlined),
        );

        let depth = self
            .builder
            .ins()
            .iadd_imm_u(self.incoming.depth, i64::from(origin.inlined) + 1);
        let passed = [
            self.context_argument(),
            self.count(),
            depth,
            delegate,
            self.lay_out(arguments),
            self.word(arguments.len() as u64),
        ];
        let call = match known.and_then(|function| self.imports.functions.get(&function)) {
            Some(&function) => {
                let function = self.callee(function);
                self.builder.ins().call(function, &passed)
            }
            None => {
                let code = self.code(delegate, known);
                let signature = self.signature(function_signature(self.imports.module.isa()));
                self.builder.ins().call_indirect(signature, code, &passed)
            }
        };
        let [result, count] = [0, 1].map(|position| self.builder.inst_results(call)[position]);
        self.set_count(count);
        result
    }

    fn code(&mut self, delegate: clif::Value, known: Option<SlotId>) -> clif::Value {
        if let Some(function) = known {
            return self.load_context(Form::Bits, offsets::slot(function));
        }
        let function = self.function_of(delegate);
        let distance = self.builder.ins().ishl_imm_u(function, 3);
        let address = self.builder.ins().iadd(self.incoming.context, distance);
        self.load(Form::Bits, address, offsets::slot(SlotId(0)))
    }

    pub fn function_of(&mut self, delegate: clif::Value) -> clif::Value {
        let address = self.address(delegate);
        self.load_half(address, layout::DELEGATE_FUNCTION)
    }
}
