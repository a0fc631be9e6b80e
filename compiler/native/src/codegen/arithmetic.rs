//! Arithmetic, comparisons and conversions.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_typed::ir::{Condition, Instruction, Op, Type, Value};
use target_lexicon::Architecture;

use super::translator::Translator;

/// Adding this rounds a number half to even, and leaves it in the low bits.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

impl Translator<'_, '_> {
    pub fn on_floats(&mut self, instruction: &Instruction) -> clif::Value {
        let operands = self.all_values(&instruction.operands);
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let constant = instruction
            .operands
            .get(1)
            .and_then(|&second| self.function.as_number(second));
        // Only a second operand can be read straight from memory.
        let commuted = if self.function.as_constant(instruction.operands[0]).is_some() {
            [last, first]
        } else {
            [first, last]
        };
        match instruction.op {
            Op::Add => self.builder.ins().fadd(commuted[0], commuted[1]),
            Op::Subtract => self.builder.ins().fsub(first, last),
            // An addition is the quicker way to double.
            Op::Multiply if constant == Some(2.0) => self.builder.ins().fadd(first, first),
            Op::Multiply if self.function.as_number(instruction.operands[0]) == Some(2.0) => {
                self.builder.ins().fadd(last, last)
            }
            Op::Multiply => self.builder.ins().fmul(commuted[0], commuted[1]),
            Op::Divide => self.quotient(first, last, constant),
            Op::Remainder => self.remainder(first, last, constant),
            Op::MultiplyAdd => self.builder.ins().fma(first, operands[1], last),
            Op::Negate => self.builder.ins().fneg(first),
            Op::Abs => self.builder.ins().fabs(first),
            Op::Sqrt => self.builder.ins().sqrt(first),
            Op::Floor => self.builder.ins().floor(first),
            Op::Ceiling => self.builder.ins().ceil(first),
            Op::Round => self.builder.ins().nearest(first),
            Op::RoundToSingle => {
                let single = self.builder.ins().fdemote(types::F32, first);
                self.builder.ins().fpromote(types::F64, single)
            }
            // These are in the shapes that have an instruction of their own.
            Op::Min | Op::Max => {
                let (lesser, greater) = if instruction.op == Op::Min {
                    (first, last)
                } else {
                    (last, first)
                };
                let is_first = self.builder.ins().fcmp(FloatCC::LessThan, lesser, greater);
                self.builder.ins().select(is_first, first, last)
            }
            Op::Select => self.builder.ins().select(first, operands[1], last),
            Op::Math(helper) => self.call_math(helper, &operands),
            op => unreachable!("the verifier lets no {op:?} give a float"),
        }
    }

    pub fn on_words(&mut self, instruction: &Instruction) -> clif::Value {
        let operands = self.all_values(&instruction.operands);
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let is_of_floats = self.function[instruction.operands[0]].ty.is_float();
        match instruction.op {
            Op::Add => self.builder.ins().iadd(first, last),
            Op::Subtract => self.builder.ins().isub(first, last),
            Op::Multiply => self.builder.ins().imul(first, last),
            Op::Remainder | Op::UnsignedRemainder | Op::UnsignedDivide | Op::FloorDivide => {
                let constant = self.function.as_integer(instruction.operands[1]);
                self.divide_integers(instruction.op, first, last, constant)
            }
            Op::Negate => self.builder.ins().ineg(first),
            Op::Abs => self.builder.ins().iabs(first),
            Op::Min => self.builder.ins().smin(first, last),
            Op::Max => self.builder.ins().smax(first, last),
            Op::And => self.builder.ins().band(first, last),
            Op::HasBit => {
                let shifted = self.builder.ins().ushr(first, last);
                let bit = self.builder.ins().band_imm_u(shifted, 1);
                self.compare_word(bit, IntCC::NotEqual, 0)
            }
            Op::Not => self
                .opposite(first)
                .unwrap_or_else(|| self.compare_word(first, IntCC::Equal, 0)),
            Op::Select => self.builder.ins().select(first, operands[1], last),
            Op::Compare(condition) if is_of_floats => {
                let is_finite = |&operand: &Value| self.function[operand].ty == Type::Number;
                let is_x86 = self.callees.isa().triple().architecture == Architecture::X86_64;
                let condition = if is_x86 && instruction.operands.iter().all(is_finite) {
                    quickest_condition(condition)
                } else {
                    float_condition(condition)
                };
                self.builder.ins().fcmp(condition, first, last)
            }
            Op::Compare(condition) => {
                self.builder
                    .ins()
                    .icmp(integer_condition(condition), first, last)
            }
            Op::ToFloat => self.builder.ins().fcvt_from_sint(types::F64, first),
            Op::ToIndex => self.rounded(first),
            Op::Saturate => self.builder.ins().fcvt_to_sint_sat(types::I64, first),
            op => unreachable!("the verifier lets no {op:?} give a word"),
        }
    }

    fn rounded(&mut self, number: clif::Value) -> clif::Value {
        let rounder = self.builder.ins().f64const(ROUNDER);
        let sum = self.builder.ins().fadd(number, rounder);
        let bits = self.bitcast(types::I64, sum);
        self.builder
            .ins()
            .iadd_imm_s(bits, -(ROUNDER.to_bits() as i64))
    }

    /// The low 32 bits of an integer, with their sign.
    pub fn narrowed(&mut self, integer: clif::Value) -> clif::Value {
        let low = self.builder.ins().ireduce(types::I32, integer);
        self.builder.ins().sextend(types::I64, low)
    }

    /// Whether a number is an integer of 32 bits, and that integer.
    pub fn exact_integer(&mut self, number: clif::Value) -> (clif::Value, clif::Value) {
        let rounded = self.rounded(number);
        let integer = self.narrowed(rounded);
        let back = self.builder.ins().fcvt_from_sint(types::F64, integer);
        (
            self.builder.ins().fcmp(FloatCC::Equal, back, number),
            integer,
        )
    }
}

fn float_condition(condition: Condition) -> FloatCC {
    match condition {
        Condition::Equal => FloatCC::Equal,
        Condition::NotEqual => FloatCC::NotEqual,
        Condition::Less | Condition::Below => FloatCC::LessThan,
        Condition::LessOrEqual => FloatCC::LessThanOrEqual,
        Condition::Greater => FloatCC::GreaterThan,
        Condition::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
    }
}

/// For operands that are no NaNs. On x86 these take one jump, and leave a constant in memory.
fn quickest_condition(condition: Condition) -> FloatCC {
    match condition {
        Condition::Equal => FloatCC::UnorderedOrEqual,
        Condition::NotEqual => FloatCC::OrderedNotEqual,
        Condition::Less | Condition::Below => FloatCC::UnorderedOrLessThan,
        Condition::LessOrEqual => FloatCC::UnorderedOrLessThanOrEqual,
        Condition::Greater | Condition::GreaterOrEqual => float_condition(condition),
    }
}

fn integer_condition(condition: Condition) -> IntCC {
    match condition {
        Condition::Equal => IntCC::Equal,
        Condition::NotEqual => IntCC::NotEqual,
        Condition::Less => IntCC::SignedLessThan,
        Condition::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Condition::Greater => IntCC::SignedGreaterThan,
        Condition::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
        Condition::Below => IntCC::UnsignedLessThan,
    }
}
