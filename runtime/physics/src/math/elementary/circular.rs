//! Sines and cosines by table lookup, with no branch that depends on the quadrant.
//!
//! An angle is a whole number of the table's steps and a small remainder, and the addition theorem
//! joins the two. The largest terms are added exactly, so the error is little more than half a unit
//! in the last place.

use std::f64::consts::PI;

use super::tables::{ROUNDER, SINES, SIZE, Sine};

/// A quarter turn in three parts. The first two have 33 bits, which keeps their multiples exact.
const QUARTER_TURN: [f64; 3] = [
    f64::from_bits(0x3FF9_21FB_5440_0000),
    f64::from_bits(0x3DD0_B461_1A60_0000),
    f64::from_bits(0x3BA3_198A_2E03_7073),
];
const STEPS_IN_QUARTER_TURN: usize = SIZE / 4;

/// Below this angle the sine is the angle itself. Above the next, the parts of a turn are too few.
const SMALLEST: f64 = 1e-9;
const LARGEST: f64 = 32_768.0;

#[inline]
pub fn sin(x: f64) -> f64 {
    reduce(x).map_or_else(|| libm::sin(x), |angle| angle.sin(0))
}

#[inline]
pub fn cos(x: f64) -> f64 {
    reduce(x).map_or_else(|| libm::cos(x), |angle| angle.sin(STEPS_IN_QUARTER_TURN))
}

#[inline]
pub fn sin_cos(x: f64) -> (f64, f64) {
    match reduce(x) {
        Some(angle) => (angle.sin(0), angle.sin(STEPS_IN_QUARTER_TURN)),
        None => libm::sincos(x),
    }
}

/// An angle of some steps and a remainder `r`.
struct Reduced {
    steps: usize,
    r: f64,
    /// `sin r - r`, with what was rounded off `r`.
    sin_rest: f64,
    /// `cos r - 1`.
    cos_rest: f64,
}

#[inline(always)]
fn reduce(x: f64) -> Option<Reduced> {
    if !(SMALLEST.to_bits()..LARGEST.to_bits()).contains(&x.abs().to_bits()) {
        return None;
    }
    let step = |part: usize| QUARTER_TURN[part] / STEPS_IN_QUARTER_TURN as f64;
    let rounded = x * (SIZE as f64 / (2.0 * PI)) + ROUNDER;
    let n = rounded - ROUNDER;
    let coarse = x - n * step(0);
    let fine = n * step(1);
    let r = coarse - fine;
    let tail = (coarse - r - fine) - n * step(2);

    let r2 = r * r;
    let r4 = r2 * r2;
    Some(Reduced {
        steps: rounded.to_bits() as usize % SIZE,
        r,
        sin_rest: tail + r * r2 * ((r2 * (1.0 / 120.0) - 1.0 / 6.0) - r4 * (1.0 / 5040.0)),
        cos_rest: r2 * ((r2 * (1.0 / 24.0) - 0.5) - r4 * (1.0 / 720.0)),
    })
}

impl Reduced {
    /// The sine of the angle that is `further` steps on.
    #[inline(always)]
    fn sin(&self, further: usize) -> f64 {
        let Sine { value, slope } = SINES[(self.steps + further) % SIZE];
        let linear = slope.head * self.r;
        let head = value.head + linear;
        let rounded_off = value.head - head + linear;
        let small = rounded_off + (value.tail + slope.tail * self.r);
        let series = (slope.head + slope.tail) * self.sin_rest + value.head * self.cos_rest;
        head + (small + series)
    }
}
