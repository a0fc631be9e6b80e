//! Transcendental functions that give the same bits on every platform and processor.
//!
//! Those of `f64` call the C library, whose results differ between systems and, where it picks code
//! that fuses multiplication and addition, between processors. These use only operations that
//! IEEE 754 rounds exactly. Each is within one unit in the last place, or two if it is hyperbolic.
//!
//! The commonest are our own, and leave unusual arguments to the `libm` crate, which supplies the
//! rest. Its `pow` and `hypot` take nearly three times as long as glibc's, and its sines and `atan2` branch on the quadrant. The `pxfm` crate rounds correctly, but without fused operations its trigonometry
//! takes twice as long as glibc's.

mod arctangent;
mod circular;
mod power;
mod tables;

pub use arctangent::atan2;
pub use circular::{cos, sin, sin_cos};
pub use libm::{acos, asin, asinh, atan, cosh, fma, sinh, tan};
pub use power::{exp, ln, log10, pow};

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
