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

/// C's `fmod`, which is slow enough that whole numbers are worth a path of their own.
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
    dividend % divisor
}

#[cfg(test)]
mod tests {
    use super::power;

    #[test]
    fn a_cube_is_the_exact_one_rounded_once() {
        for whole in (1..2000_u128).map(|step| step * 1_234_567_891) {
            assert_eq!(power(whole as f64, 3.0), whole.pow(3) as f64, "{whole}");
        }
        assert_eq!(power(-1e200, 3.0), f64::NEG_INFINITY);
    }
}
