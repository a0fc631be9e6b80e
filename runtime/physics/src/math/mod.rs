//! Vectors, rotations and curves, in the game's left-handed axes (+Y north).
//!
//! The formulas are the textbook ones: handedness lies only in how the axes are read.

mod curve;
#[doc(hidden)]
pub mod elementary;
mod quat;
mod spline;
mod vec3;

pub use curve::Curve;
pub use quat::Quat;
pub(crate) use spline::Spline;
pub use vec3::Vec3;

/// Brings an angle in degrees into `0..360`.
#[inline]
pub fn wrap_360(degrees: f64) -> f64 {
    let wrapped = match degrees {
        0.0..360.0 => degrees,
        -360.0..0.0 => degrees + 360.0,
        _ => degrees.rem_euclid(360.0),
    };
    // A tiny negative angle rounds up to the full turn; adding zero drops a negative zero.
    if wrapped >= 360.0 { 0.0 } else { wrapped + 0.0 }
}

/// Brings an angle in degrees into `-180..180`, leaving one that is already there untouched.
pub fn wrap_180(degrees: f64) -> f64 {
    if (-180.0..180.0).contains(&degrees) {
        degrees
    } else {
        wrap_360(degrees + 180.0) - 180.0
    }
}

/// Like `f64::round_ties_even`, which is a call on processors that may lack an instruction for it.
#[doc(hidden)]
#[inline]
pub fn nearest_whole(x: f64) -> f64 {
    /// A number this large has no room for a fraction.
    const WHOLE: f64 = (1_u64 << 52) as f64;
    if x.abs() < WHOLE {
        (x.abs() + WHOLE - WHOLE).copysign(x)
    } else {
        x
    }
}

/// The value `fraction` of the way from `start` to `end`.
#[inline]
pub fn lerp(start: f64, end: f64, fraction: f64) -> f64 {
    start + (end - start) * fraction
}
