//! Arithmetic, comparisons and conversions.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_runtime::builtins::fast::Kernel;
use kerbo_typed::ir::{Condition, Instruction, Op};

use super::translator::Translator;

/// Adding this rounds a number half to even, and leaves it in the low bits.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

/// Every whole number below this is a double.
const EXACT_BELOW: f64 = (1_u64 << 53) as f64;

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
            Op::Multiply => self.builder.ins().fmul(commuted[0], commuted[1]),
            Op::Divide => match constant.filter(|&divisor| is_power_of_two(divisor)) {
                Some(divisor) => self.scaled(first, divisor.recip()),
                None => self.builder.ins().fdiv(first, last),
            },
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

    fn scaled(&mut self, number: clif::Value, factor: f64) -> clif::Value {
        let factor = self.builder.ins().f64const(factor);
        self.builder.ins().fmul(number, factor)
    }

    /// The difference from a multiple is exact, and so the remainder, whenever it lies below the
    /// divisor and the multiple was not rounded. The runtime does all else.
    fn remainder(
        &mut self,
        dividend: clif::Value,
        divisor: clif::Value,
        constant: Option<f64>,
    ) -> clif::Value {
        let usual = |translator: &mut Self, slow| {
            // Rounding the reciprocal up keeps an exact multiple from falling short.
            let quotient = match constant {
                Some(divisor) if is_power_of_two(divisor) => {
                    translator.scaled(dividend, divisor.recip())
                }
                Some(divisor) => translator.scaled(dividend, divisor.recip().next_up()),
                None => translator.builder.ins().fdiv(dividend, divisor),
            };
            let whole = translator.builder.ins().trunc(quotient);
            let remainder = translator.less_multiple([dividend, whole, divisor], constant, slow);
            let one = translator.builder.ins().f64const(1.0);
            let sign = translator.builder.ins().fcopysign(one, dividend);
            let signs = translator.builder.ins().fmul(remainder, sign);
            let size = translator.builder.ins().fabs(remainder);
            let zero = translator.builder.ins().f64const(0.0);
            translator.require_floats(signs, FloatCC::GreaterThanOrEqual, zero, slow);
            translator.require_floats(size, FloatCC::LessThan, divisor, slow);
            remainder
        };
        self.with_slow_path(usual, |translator, _| {
            let remainder = translator.request_kernel(Kernel::Remainder, &[dividend, divisor]);
            translator.bitcast(types::F64, remainder)
        })
    }

    /// `dividend - whole * divisor`. With no fused multiply-add, the product must be a whole number
    /// that a double holds.
    fn less_multiple(
        &mut self,
        [dividend, whole, divisor]: [clif::Value; 3],
        constant: Option<f64>,
        slow: clif::Block,
    ) -> clif::Value {
        if self.callees.module().isa().has_native_fma() {
            let negated = self.builder.ins().fneg(whole);
            return self.builder.ins().fma(negated, divisor, dividend);
        }
        if constant.is_none_or(|divisor| divisor.fract() != 0.0) {
            let truncated = self.builder.ins().trunc(divisor);
            self.require_floats(truncated, FloatCC::Equal, divisor, slow);
        }
        let multiple = self.builder.ins().fmul(whole, divisor);
        let size = self.builder.ins().fabs(multiple);
        let limit = self.builder.ins().f64const(EXACT_BELOW);
        self.require_floats(size, FloatCC::LessThan, limit, slow);
        self.builder.ins().fsub(dividend, multiple)
    }

    fn require_floats(
        &mut self,
        left: clif::Value,
        condition: FloatCC,
        right: clif::Value,
        otherwise: clif::Block,
    ) {
        let holds = self.builder.ins().fcmp(condition, left, right);
        self.unless_jump(holds, otherwise);
    }

    pub fn on_words(&mut self, instruction: &Instruction) -> clif::Value {
        let operands = self.all_values(&instruction.operands);
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        let is_of_floats = self.function[instruction.operands[0]].ty.is_float();
        match instruction.op {
            Op::Add => self.builder.ins().iadd(first, last),
            Op::Subtract => self.builder.ins().isub(first, last),
            Op::Multiply => self.builder.ins().imul(first, last),
            Op::Remainder => self.builder.ins().srem(first, last),
            Op::UnsignedRemainder => self.builder.ins().urem(first, last),
            Op::UnsignedDivide => self.builder.ins().udiv(first, last),
            Op::FloorDivide => {
                // The complement of a negative number is natural, and rounds the other way.
                let sign = self.builder.ins().sshr_imm_u(first, 63);
                let natural = self.builder.ins().bxor(first, sign);
                let quotient = self.builder.ins().udiv(natural, last);
                self.builder.ins().bxor(quotient, sign)
            }
            Op::Negate => self.builder.ins().ineg(first),
            Op::Abs => self.builder.ins().iabs(first),
            Op::Min => self.builder.ins().smin(first, last),
            Op::Max => self.builder.ins().smax(first, last),
            Op::And => self.builder.ins().band(first, last),
            Op::Not => self.builder.ins().icmp_imm_u(IntCC::Equal, first, 0),
            Op::Select => self.builder.ins().select(first, operands[1], last),
            Op::Compare(condition) if is_of_floats => {
                self.builder
                    .ins()
                    .fcmp(float_condition(condition), first, last)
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

/// Dividing by such a number is multiplying by its reciprocal, exactly.
fn is_power_of_two(number: f64) -> bool {
    number.is_normal() && number.recip().is_normal() && number.to_bits() << 12 == 0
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
