//! Quotients and remainders, which avoid the slow instructions where they can.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use kerbo_runtime::builtins::fast::Kernel;
use kerbo_typed::ir::Op;

use super::translator::Translator;

/// Every whole number below this is a double.
const EXACT_BELOW: f64 = (1_u64 << 53) as f64;

/// In each of these, `constant` is the divisor if that is known.
impl Translator<'_, '_> {
    pub fn divide_integers(
        &mut self,
        op: Op,
        dividend: clif::Value,
        divisor: clif::Value,
        constant: Option<i64>,
    ) -> clif::Value {
        let Some(size) = constant.map(i64::unsigned_abs).filter(|&size| size != 0) else {
            return match op {
                Op::Remainder => self.builder.ins().srem(dividend, divisor),
                Op::UnsignedRemainder => self.builder.ins().urem(dividend, divisor),
                _ => unreachable!("a quotient's divisor is a positive constant"),
            };
        };
        match op {
            Op::UnsignedDivide => self.natural_quotient(dividend, size),
            Op::UnsignedRemainder => self.natural_remainder(dividend, size),
            _ => {
                // The complement of a negative number is natural, and rounds the other way.
                let sign = self.builder.ins().sshr_imm_u(dividend, 63);
                let complement = self.builder.ins().bxor(dividend, sign);
                if op == Op::FloorDivide {
                    let quotient = self.natural_quotient(complement, size);
                    return self.builder.ins().bxor(quotient, sign);
                }
                let natural = self.builder.ins().isub(complement, sign);
                let remainder = self.natural_remainder(natural, size);
                let complement = self.builder.ins().bxor(remainder, sign);
                self.builder.ins().isub(complement, sign)
            }
        }
    }

    fn natural_quotient(&mut self, dividend: clif::Value, divisor: u64) -> clif::Value {
        if divisor.is_power_of_two() {
            return self
                .builder
                .ins()
                .ushr_imm_u(dividend, i64::from(divisor.ilog2()));
        }
        let multiplier = self.word(reciprocal(divisor));
        let product = self.builder.ins().umulhi(dividend, multiplier);
        self.builder
            .ins()
            .ushr_imm_u(product, i64::from(divisor.ilog2()))
    }

    fn natural_remainder(&mut self, dividend: clif::Value, divisor: u64) -> clif::Value {
        if divisor.is_power_of_two() {
            return self
                .builder
                .ins()
                .band_imm_u(dividend, (divisor - 1) as i64);
        }
        let quotient = self.natural_quotient(dividend, divisor);
        let multiple = self.builder.ins().imul_imm_u(quotient, divisor as i64);
        self.builder.ins().isub(dividend, multiple)
    }

    pub fn quotient(
        &mut self,
        dividend: clif::Value,
        divisor: clif::Value,
        constant: Option<f64>,
    ) -> clif::Value {
        match constant.filter(|&divisor| is_power_of_two(divisor)) {
            Some(divisor) => self.scaled(dividend, divisor.recip()),
            None => self.builder.ins().fdiv(dividend, divisor),
        }
    }

    fn scaled(&mut self, number: clif::Value, factor: f64) -> clif::Value {
        let factor = self.builder.ins().f64const(factor);
        self.builder.ins().fmul(number, factor)
    }

    /// The difference from a multiple is exact, and so the remainder, whenever it lies below the
    /// divisor and the multiple was not rounded. The runtime does all else.
    pub fn remainder(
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
            // With the dividend's sign taken off, one comparison of bits tests both sign and size.
            let size = match constant {
                Some(divisor) => translator.word(divisor.abs().to_bits()),
                None => {
                    let size = translator.builder.ins().fabs(divisor);
                    translator.bitcast(types::I64, size)
                }
            };
            let [own, signed] =
                [remainder, dividend].map(|float| translator.bitcast(types::I64, float));
            let sign = translator.builder.ins().band_imm_s(signed, i64::MIN);
            let unsigned = translator.builder.ins().bxor(own, sign);
            let is_within = translator
                .builder
                .ins()
                .icmp(IntCC::UnsignedLessThan, unsigned, size);
            translator.unless_jump(is_within, slow);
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
        if self.callees.isa().has_native_fma() {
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
}

/// Dividing by such a number is multiplying by its reciprocal, exactly.
fn is_power_of_two(number: f64) -> bool {
    number.is_normal() && number.recip().is_normal() && number.to_bits() << 12 == 0
}

/// The reciprocal, rounded up and scaled to fill 64 bits. It gives exact quotients of 63 bits
/// (Granlund and Montgomery, "Division by Invariant Integers using Multiplication").
fn reciprocal(divisor: u64) -> u64 {
    (1_u128 << (64 + divisor.ilog2())).div_ceil(divisor.into()) as u64
}

#[cfg(test)]
mod tests {
    use super::reciprocal;

    #[test]
    fn multiplying_by_the_reciprocal_divides_exactly() {
        for divisor in [3, 7, 10, 360, 65537, (1 << 31) - 1, (1 << 53) - 1_u64] {
            let last_multiple = i64::MAX as u64 / divisor * divisor;
            for dividend in [
                0,
                divisor - 1,
                divisor,
                last_multiple - 1,
                last_multiple,
                i64::MAX as u64,
            ] {
                let product = u128::from(dividend) * u128::from(reciprocal(divisor));
                assert_eq!(
                    (product >> (64 + divisor.ilog2())) as u64,
                    dividend / divisor
                );
            }
        }
    }
}
