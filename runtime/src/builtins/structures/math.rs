//! Functions of numbers, and CONSTANT. Native code calls the same kernels, so that all engines agree to the bit.

use std::f64::consts::{E, PI};

use crate::prelude::*;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// The size of `x`, without its sign.
    "abs"(x: f64) -> f64 => x.abs();
    /// The remainder, with the sign of the dividend.
    "mod"(dividend: f64, divisor: f64) -> f64 => modulo(dividend, divisor);
    /// Rounds down, to some decimal places.
    "floor"(x: f64, places: Option<i32>) -> f64 => to_places(x, places, f64::floor);
    /// Rounds up, to some decimal places.
    "ceiling"(x: f64, places: Option<i32>) -> f64 => to_places(x, places, f64::ceil);
    /// Rounds to the nearest, halves to even, to 0 to 15 decimal places.
    "round"(x: f64, places: Option<i32>) -> f64 => round(x, places)?;
    /// The square root.
    "sqrt"(x: f64) -> f64 => x.sqrt();
    /// The natural logarithm.
    "ln"(x: f64) -> f64 => x.ln();
    /// The logarithm to base 10.
    "log10"(x: f64) -> f64 => x.log10();
    /// The lesser of two numbers or two strings.
    "min"(a: Value, b: Value) -> Value => pick(Operator::Less, "MIN", a, b)?;
    /// The greater of two numbers or two strings.
    "max"(a: Value, b: Value) -> Value => pick(Operator::Greater, "MAX", a, b)?;
    /// The sine of an angle in degrees.
    "sin"(angle: f64) -> f64 => sin(angle);
    /// The cosine of an angle in degrees.
    "cos"(angle: f64) -> f64 => cos(angle);
    /// The tangent of an angle in degrees.
    "tan"(angle: f64) -> f64 => tan(angle);
    /// The angle in degrees whose sine is `x`.
    "arcsin"(x: f64) -> f64 => arcsin(x);
    /// The angle in degrees whose cosine is `x`.
    "arccos"(x: f64) -> f64 => arccos(x);
    /// The angle in degrees whose tangent is `x`.
    "arctan"(x: f64) -> f64 => arctan(x);
    /// The angle in degrees of the point (x, y).
    "arctan2"(y: f64, x: f64) -> f64 => arctan2(y, x);
    /// The turn from one angle to another, from -180 to 180.
    "anglediff"(from: f64, to: f64) -> f64 => angle_difference(from, to);
    /// The same as the variable CONSTANT.
    "constant"() -> Constants => Constants;
}}

variables! { pub VARIABLES: Pure, |machine, name| {
    /// Constants of mathematics and physics.
    "constant" -> Constants => Constants;
}}

pub struct Constants;

impl Structure for Constants {
    fn class() -> &'static Class {
        &CONSTANT
    }
}

/// The suffixes of CONSTANT, which the optimiser also reads through [`constant`].
macro_rules! constants {
    ($(#[doc = $doc:literal] $name:literal => $value:expr;)*) => {
        class! {
            /// Constants of mathematics and physics.
            pub CONSTANT = "Constant": STRUCTURE, |machine, this: Value| {
                $(#[doc = $doc] $name -> f64 => $value;)*
            }
        }

        pub fn constant(name: &str) -> Option<f64> {
            match name {
                $($name => Some($value),)*
                _ => None,
            }
        }
    };
}

constants! {
    /// The ratio of a circle's circumference to its diameter.
    "pi" => PI;
    /// The base of natural logarithms.
    "e" => E;
    /// The gravitational constant.
    "g" => 6.674_08e-11;
    /// Standard gravity, in m/s².
    "g0" => 9.806_65;
    /// The speed of light, in m/s.
    "c" => 299_792_458.0;
    /// Kilopascals in an atmosphere.
    "atmtokpa" => 101.325;
    /// Atmospheres in a kilopascal.
    "kpatoatm" => 1.0 / 101.325;
    /// Radians in a degree.
    "degtorad" => 1.0_f64.to_radians();
    /// Degrees in a radian.
    "radtodeg" => 1.0_f64.to_degrees();
    /// Particles in a mole.
    "avogadro" => 6.022_140_76e23;
    /// Boltzmann's constant, in J/K.
    "boltzmann" => 1.380_649e-23;
    /// The ideal gas constant, in J/(mol·K).
    "idealgas" => 8.314_462_153_24;
}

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
    radians(angle).sin()
}

#[inline]
pub fn cos(angle: f64) -> f64 {
    radians(angle).cos()
}

#[inline]
pub fn tan(angle: f64) -> f64 {
    radians(angle).tan()
}

#[inline]
pub fn arcsin(x: f64) -> f64 {
    degrees(x.asin())
}

#[inline]
pub fn arccos(x: f64) -> f64 {
    degrees(x.acos())
}

#[inline]
pub fn arctan(x: f64) -> f64 {
    degrees(x.atan())
}

/// Adding zero removes a negative zero, which kOS does not have.
#[inline]
pub fn arctan2(y: f64, x: f64) -> f64 {
    degrees((y + 0.0).atan2(x + 0.0))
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
        (base + 0.0).powf(exponent)
    }
}

/// Adds back the rounding errors of both products.
#[inline]
fn cube(x: f64) -> f64 {
    let square = x * x;
    let rough = square * x;
    rough + x.mul_add(x, -square).mul_add(x, square.mul_add(x, -rough))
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

#[inline]
fn to_places(x: f64, places: Option<i32>, round: fn(f64) -> f64) -> f64 {
    match places {
        None => round(x),
        Some(places) => {
            let exact = u32::try_from(places)
                .ok()
                .and_then(|places| 10_i64.checked_pow(places));
            let scale = exact.map_or_else(|| 10_f64.powf(places.into()), |scale| scale as f64);
            round(x * scale) / scale
        }
    }
}

fn round(x: f64, places: Option<i32>) -> Result<f64> {
    if let Some(places @ (..0 | 16..)) = places {
        fail!("ROUND keeps from 0 to 15 decimal places, not {places}");
    }
    Ok(if x.abs() < 1e16 {
        to_places(x, places, f64::round_ties_even)
    } else {
        x
    })
}

/// `a` if it compares with `b` as `preference` asks, else `b`.
#[inline]
fn pick(preference: Operator, name: &str, a: Value, b: Value) -> Result<Value> {
    match (
        a.as_number().zip(b.as_number()),
        a.as_text().zip(b.as_text()),
    ) {
        (Some((x, y)), _) => Ok(if x.is_nan() || preference.accepts(x.partial_cmp(&y)) {
            a
        } else {
            b
        }),
        (_, Some((x, y))) => Ok(if preference.accepts(Some(y.compare_folded(x))) {
            b
        } else {
            a
        }),
        _ => fail!(
            "{name} needs two Scalars or two Strings, not {} and {}",
            a.class().with_article(),
            b.class().with_article()
        ),
    }
}

fn angle_difference(from: f64, to: f64) -> f64 {
    match (to - from) % 360.0 {
        turn if turn > 180.0 => turn - 360.0,
        turn if turn < -180.0 => turn + 360.0,
        turn => turn,
    }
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
