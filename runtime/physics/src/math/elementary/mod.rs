//! Transcendental functions that give the same bits on every platform and processor.
//!
//! Those of `f64` call the C library, whose results differ between systems and, where it picks code
//! that fuses multiplication and addition, between processors. These use only operations that
//! IEEE 754 rounds exactly. Each is within one unit in the last place, or two if it is hyperbolic.
//!
//! Most come from the `libm` crate, which is about as fast as glibc. Its `pow` and `hypot` take
//! nearly three times as long, so they serve only for unusual arguments. The `pxfm` crate rounds
//! correctly, but without fused operations its trigonometry takes twice as long as glibc's.

mod power;
mod tables;

pub use libm::{
    acos, asin, asinh, atan, atan2, cos, cosh, exp, log10, sin, sincos as sin_cos, sinh, tan,
};
pub use power::{ln, pow};

/// The length of the vector `(x, y)`, with no needless overflow or underflow.
#[inline]
pub fn hypot(x: f64, y: f64) -> f64 {
    let square = x * x + y * y;
    if (1e-290..f64::MAX).contains(&square) {
        square.sqrt()
    } else {
        libm::hypot(x, y)
    }
}

#[inline]
pub fn square(x: f64) -> f64 {
    x * x
}

#[inline]
pub fn cube(x: f64) -> f64 {
    x * x * x
}
