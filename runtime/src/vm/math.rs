//! The kernels of arithmetic. Operators, built-ins, the optimiser and native code all use these, so
//! that every engine agrees to the bit. Angles are in degrees.

use std::f64::consts::PI;

use kerbo_physics::math::elementary::{self, fma};

// The order of the operations is kOS's, and shows in the last digit.
#[inline]
fn radians(degrees: f64) -> f64 {
    degrees * PI / 180.0
}

#[inline]
fn degrees(radians: f64) -> f64 {
    radians * 180.0 / PI
}

#[inline]
pub fn sin(angle: f64) -> f64 {
    elementary::sin(radians(angle))
}

#[inline]
pub fn cos(angle: f64) -> f64 {
    elementary::cos(radians(angle))
}

#[inline]
pub(crate) fn sin_cos(angle: f64) -> (f64, f64) {
    elementary::sin_cos(radians(angle))
}

#[inline]
pub fn tan(angle: f64) -> f64 {
    elementary::tan(radians(angle))
}

#[inline]
pub fn arcsin(x: f64) -> f64 {
    degrees(elementary::asin(x))
}

#[inline]
pub fn arccos(x: f64) -> f64 {
    degrees(elementary::acos(x))
}

#[inline]
pub fn arctan(x: f64) -> f64 {
    degrees(elementary::atan(x))
}

/// Adding zero removes a negative zero, which kOS does not have.
#[inline]
pub fn arctan2(y: f64, x: f64) -> f64 {
    degrees(elementary::atan2(y + 0.0, x + 0.0))
}

/// The commonest powers are worked out directly, and as precisely as by `pow`.
#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    let direct = match exponent {
        2.0 => base * base,
        3.0 => cube(base),
        0.5 => base.sqrt(),
        _ => f64::NAN,
    };
    if direct.is_finite() {
        direct
    } else {
        elementary::pow(base + 0.0, exponent)
    }
}

/// Adds back the rounding errors of both products.
#[inline]
fn cube(x: f64) -> f64 {
    let square = x * x;
    let rough = square * x;
    rough + fma(fma(x, x, -square), x, fma(square, x, -rough))
}

/// C's `fmod`, which is slow enough that the usual arguments are worth paths of their own.
#[inline]
pub fn modulo(dividend: f64, divisor: f64) -> f64 {
    const EXACT: f64 = (1_u64 << 53) as f64;
    if dividend.abs() < EXACT && divisor.abs() < EXACT {
        let (whole_dividend, whole_divisor) = (dividend as i64, divisor as i64);
        if whole_dividend as f64 == dividend
            && whole_divisor as f64 == divisor
            && whole_divisor != 0
        {
            return (whole_dividend % whole_divisor) as f64;
        }
    }
    modulo_by_short_divisor(dividend, divisor).unwrap_or_else(|| dividend % divisor)
}

/// With a divisor of few bits, such as 360, and a modest quotient, every step here is exact.
#[inline]
fn modulo_by_short_divisor(dividend: f64, divisor: f64) -> Option<f64> {
    const HALF_THE_BITS: u32 = 26;
    let size = divisor.abs();
    if dividend.abs() < size {
        return Some(dividend);
    }
    let quotient = dividend.abs() / size;
    let is_short = size.to_bits().trailing_zeros() > HALF_THE_BITS && size < 1e300;
    if !(is_short && quotient < f64::from(1 << HALF_THE_BITS)) {
        return None;
    }
    let left = dividend.abs() - f64::from(quotient as i32) * size;
    // The quotient may have been rounded up to a whole number.
    Some(if left < 0.0 { left + size } else { left }.copysign(dividend))
}

/// What is left of a number that the game keeps in single precision.
#[inline]
pub(crate) fn single(number: f64) -> f64 {
    f64::from(number as f32)
}

#[cfg(test)]
mod tests {
    use super::{modulo, power};

    #[test]
    fn the_quick_remainders_are_exact() {
        let divisors = [
            360.0,
            -60.0,
            1.0,
            0.25,
            0.1,
            67_108_863.0,
            1e-320,
            f64::INFINITY,
            0.0,
        ];
        for divisor in divisors {
            for step in 0..3000_i32 {
                let multiple = divisor * f64::from(step * step * 11);
                let dividends = [
                    multiple.next_down(),
                    multiple.next_up(),
                    multiple / 7.3,
                    0.5,
                ];
                for dividend in dividends.into_iter().flat_map(|it| [it, -it]) {
                    let (found, expected) = (modulo(dividend, divisor), dividend % divisor);
                    let is_same = found == expected || (found.is_nan() && expected.is_nan());
                    assert!(is_same, "{dividend:e} % {divisor:e}");
                }
            }
        }
    }

    #[test]
    fn a_cube_is_the_exact_one_rounded_once() {
        for whole in (1..2000_u128).map(|step| step * 1_234_567_891) {
            assert_eq!(power(whole as f64, 3.0), whole.pow(3) as f64, "{whole}");
        }
        assert_eq!(power(-1e200, 3.0), f64::NEG_INFINITY);
    }
}
