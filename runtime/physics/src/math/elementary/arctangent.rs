//! Arctangents by table lookup, with no branch that depends on the quadrant.
//!
//! A point is reflected into the first octant and turned back by the nearest angle of the table.
//! A short series gives the angle that is left.

use super::power::without_low_bits;
use super::tables::{ARCTANGENTS, Arctangent, HALF_PI, ROUNDER, SLOPES, Split};

/// By octant, the quarter turns to its nearest axis and the sense in which its angle adds to them.
const OCTANTS: [(f64, f64); 4] = [(0.0, 1.0), (1.0, -1.0), (2.0, -1.0), (1.0, 1.0)];

/// The angle from the x axis to the point `(x, y)`, with the special cases of C's `atan2`.
pub fn atan2(y: f64, x: f64) -> f64 {
    // The bits of magnitudes are in the same order as the magnitudes, with NaN above all.
    let x_bits = x.abs().to_bits();
    let y_bits = y.abs().to_bits();
    let along = f64::from_bits(x_bits.max(y_bits));
    let across = f64::from_bits(x_bits.min(y_bits));
    if !(1e-200_f64.to_bits()..1e200_f64.to_bits()).contains(&along.to_bits()) {
        return libm::atan2(y, x);
    }
    let nearest = (across / along + ROUNDER / SLOPES as f64).to_bits() as u8;
    let Arctangent { slope, angle } = ARCTANGENTS[usize::from(nearest).min(SLOPES)];

    // The slope has so few bits that the difference, which cancels, is exact.
    let along_head = without_low_bits(along, 8);
    let rise = (across - slope * along_head) - slope * (along - along_head);
    let u = rise / (along + slope * across);
    let u2 = u * u;
    let u4 = u2 * u2;
    let high_terms = (u2 * (1.0 / 9.0) - 1.0 / 7.0) + u4 * (u2 * (1.0 / 13.0) - 1.0 / 11.0);
    let series = u * u2 * ((u2 * (1.0 / 5.0) - 1.0 / 3.0) + u4 * high_terms);

    let octant = usize::from(y_bits > x_bits) + 2 * usize::from(x.is_sign_negative());
    let (quarters, sense) = OCTANTS[octant];
    let coarse = Split {
        head: quarters * HALF_PI.head + sense * angle.head,
        tail: quarters * HALF_PI.tail + sense * angle.tail,
    };
    (coarse.head + (sense * u + (coarse.tail + sense * series))).copysign(y)
}
