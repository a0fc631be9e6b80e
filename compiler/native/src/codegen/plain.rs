//! Instructions that cannot fail and need no help.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, InstBuilder};
use kerbo_ir::ir::{Captured, Op, ValueId};
use kerbo_runtime::vm::abi::offsets;
use kerbo_runtime::vm::heap::layout;
use kerbo_runtime::vm::value::Value;

use super::emitter::Emitter;
use super::plan::Form;

impl Emitter<'_, '_> {
    pub fn plain(&mut self, value: ValueId) {
        let operands = &self.function[value].operands;
        let (form, result) = match self.function[value].op {
            Op::LoadGlobal(slot) => {
                return self.load_value(value, self.incoming.context, offsets::slot(slot));
            }
            Op::StoreGlobal(slot) => {
                let stored = self.storable(operands[0]);
                return self.store(stored, self.incoming.context, offsets::slot(slot));
            }
            Op::LoadFrame(variable) => return self.load_field(value, offset_in_frame(variable)),
            Op::StoreFrame(variable) => {
                let (frame, stored) = (self.address_of(operands[0]), self.storable(operands[1]));
                return self.store(stored, frame, offset_in_frame(variable));
            }
            Op::ParentFrame => return self.load_field(value, layout::FRAME_PARENT),
            Op::Environment => return self.load_field(value, layout::DELEGATE_ENVIRONMENT),
            Op::Resumed(position, _) => {
                return self.load_value(value, self.incoming.arguments, 8 * position as usize);
            }
            Op::Argument => {
                let position = self.bits(operands[0]);
                let distance = self.builder.ins().ishl_imm_u(position, 3);
                let address = self.builder.ins().iadd(self.incoming.arguments, distance);
                return self.load_value(value, address, 0);
            }
            Op::HasArgument => {
                let position = self.bits(operands[0]);
                (
                    Form::Flag,
                    self.builder.ins().icmp(
                        IntCC::UnsignedGreaterThan,
                        self.incoming.argument_count,
                        position,
                    ),
                )
            }
            Op::IsBoundTo(function) => {
                let bound = self.bits(operands[0]);
                (
                    Form::Flag,
                    self.compare_word(bound, IntCC::Equal, function.0.into()),
                )
            }
            Op::HasTag(tag) => {
                let bits = self.bits(operands[0]);
                (Form::Flag, self.has_tag(bits, tag))
            }
            Op::Callee => (Form::Bits, self.incoming.callee),
            Op::Successor => {
                let position = self.bits(operands[0]);
                (Form::Bits, self.builder.ins().iadd_imm_u(position, 1))
            }
            Op::IsPresent => (Form::Flag, self.is_present(operands[0])),
            Op::Coalesce => {
                let (is_present, first, second) = (
                    self.is_present(operands[0]),
                    self.bits(operands[0]),
                    self.bits(operands[1]),
                );
                (
                    Form::Bits,
                    self.builder.ins().select(is_present, first, second),
                )
            }
            Op::Not => {
                let flag = self.flag(operands[0]);
                (Form::Flag, self.builder.ins().bxor_imm_u(flag, 1))
            }
            Op::Advance => {
                let (number, step) = (self.float(operands[0]), self.float(operands[1]));
                (Form::Float, self.builder.ins().fadd(number, step))
            }
            // These are only ever branched on, and are emitted there.
            Op::InRange | Op::IsFunction(_) => return,
            op => unreachable!("{op:?} is not planned as plain"),
        };
        self.define(value, form, result);
    }

    fn address_of(&mut self, value: ValueId) -> clif::Value {
        let bits = self.bits(value);
        self.address(bits)
    }

    fn load_field(&mut self, value: ValueId, offset: usize) {
        let owner = self.address_of(self.operand(value, 0));
        self.load_value(value, owner, offset);
    }

    fn is_present(&mut self, value: ValueId) -> clif::Value {
        let bits = self.bits(value);
        self.compare_word(bits, IntCC::NotEqual, Value::ABSENT.bits())
    }

    /// A step is at least 1 in size, so multiplying by it keeps or flips the sign of the distance past the stop.
    pub fn is_out_of_range(&mut self, test: ValueId) -> clif::Value {
        let (number, stop, step) = (
            self.float(self.operand(test, 0)),
            self.float(self.operand(test, 1)),
            self.operand(test, 2),
        );
        if let Some(step) = self.function.as_constant(step) {
            let condition = if step.as_float() > 0.0 {
                FloatCC::GreaterThanOrEqual
            } else {
                FloatCC::LessThanOrEqual
            };
            return self.builder.ins().fcmp(condition, number, stop);
        }
        let (distance, step, zero) = (
            self.builder.ins().fsub(number, stop),
            self.float(step),
            self.builder.ins().f64const(0.0),
        );
        let beyond = self.builder.ins().fmul(distance, step);
        self.builder
            .ins()
            .fcmp(FloatCC::GreaterThanOrEqual, beyond, zero)
    }
}

fn offset_in_frame(variable: Captured) -> usize {
    layout::FRAME_VARIABLES + 8 * variable.index as usize
}
