//! Functions of numbers, and CONSTANT.

use std::f64::consts::{E, PI};

use kerbo_physics::math::{elementary, nearest_whole};

use crate::builtins::prelude::*;
pub use crate::vm::math::{arccos, arcsin, arctan, arctan2, cos, modulo, power, sin, tan};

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
    "ln"(x: f64) -> f64 => elementary::ln(x);
    /// The logarithm to base 10.
    "log10"(x: f64) -> f64 => elementary::log10(x);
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

#[derive(Trace)]
pub struct Constants;

impl Structure for Constants {
    fn class() -> &'static Class {
        &CONSTANT
    }

    one_of_a_kind!();
    described_as!("Constants");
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

#[inline]
fn to_places(x: f64, places: Option<i32>, round: fn(f64) -> f64) -> f64 {
    match places {
        None => round(x),
        Some(places) => {
            let exact = u32::try_from(places)
                .ok()
                .and_then(|places| 10_i64.checked_pow(places));
            let scale = exact.map_or_else(
                || elementary::pow(10.0, places.into()),
                |scale| scale as f64,
            );
            round(x * scale) / scale
        }
    }
}

fn round(x: f64, places: Option<i32>) -> Result<f64> {
    if let Some(places @ (..0 | 16..)) = places {
        fail!("ROUND keeps from 0 to 15 decimal places, not {places}");
    }
    Ok(if x.abs() < 1e16 {
        to_places(x, places, nearest_whole)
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
