//! Logarithms and powers by table lookup: `x^y` is `exp(y · ln x)`, with some 15 spare bits.
//!
//! The method is Tang's, in the arrangement of Arm's optimized routines for processors that cannot
//! fuse a multiplication and an addition. A product is made exact by splitting its factors into
//! short heads and their tails. The error is little more than half a unit in the last place, so a
//! result that `f64` can hold comes out exactly.

use std::f64::consts::{E, LOG10_E};

use super::tables::{
    EXPONENTIALS, FIRST_MANTISSA, INDEX_SHIFT, LN_2, LOGARITHMS, Logarithm, ROUNDER, SIZE, Split,
};

/// Beyond this exponent of e, a result is near overflow or underflow.
const LARGEST_EXPONENT: f64 = 708.0;

/// The logarithm of the `f64` nearest to e, less one.
const LN_E_TAIL: f64 = -5.318_237_706_605_891e-17;

/// e to the power `x`.
#[inline]
pub fn exp(x: f64) -> f64 {
    if x.abs() < LARGEST_EXPONENT {
        extended_exp(Split { head: x, tail: 0.0 })
    } else {
        libm::exp(x)
    }
}

/// The natural logarithm.
#[inline]
pub fn ln(x: f64) -> f64 {
    if !is_positive_and_normal(x) {
        return libm::log(x);
    }
    let Split { head, tail } = split_ln(x);
    head + tail
}

/// The logarithm to base 10. That of a power of ten is exact.
pub fn log10(x: f64) -> f64 {
    /// The head has 26 bits, and the tail holds what `LOG10_E` has lost as well.
    const FACTOR: Split = Split {
        head: 58_290_018.0 / (1 << 27) as f64,
        tail: 4.798111141615973e-09,
    };
    if !is_positive_and_normal(x) {
        return libm::log10(x);
    }
    let Split { head, tail } = split_ln(x);
    let short = without_low_bits(head, 27);
    short * FACTOR.head + (short * FACTOR.tail + (head - short + tail) * LOG10_E)
}

#[inline(always)]
fn split_ln(x: f64) -> Split {
    let Reduced { coarse, r, .. } = reduce(x);
    let head = coarse.head + r;
    let r2 = r * r;
    let high_terms = (r * (1.0 / 5.0) - 1.0 / 4.0) + r2 * (r * (1.0 / 7.0) - 1.0 / 6.0);
    let series = r2 * ((r * (1.0 / 3.0) - 0.5) + r2 * high_terms);
    Split {
        head,
        tail: (coarse.head - head + r + coarse.tail) + series,
    }
}

/// `x` to the power `y`, with the special cases of C's `pow`.
pub fn pow(x: f64, y: f64) -> f64 {
    // Scripts have no other way to write an exponential.
    if x == E && y.abs() < LARGEST_EXPONENT {
        let tail = y * LN_E_TAIL;
        return extended_exp(Split { head: y, tail });
    }
    if !is_positive_and_normal(x) {
        return pow_of_unusual_base(x, y);
    }
    let Split { head, tail } = extended_ln(x);
    let ln_head = without_low_bits(head + tail, 27);
    let ln_tail = head - ln_head + tail;
    let y_head = without_low_bits(y, 27);
    let exponent = Split {
        head: y_head * ln_head,
        tail: (y - y_head) * ln_head + y * ln_tail,
    };
    if exponent.head.abs() < LARGEST_EXPONENT && y.is_finite() {
        extended_exp(exponent)
    } else {
        libm::pow(x, y)
    }
}

#[inline(never)]
fn pow_of_unusual_base(x: f64, y: f64) -> f64 {
    let whole = y as i32;
    if !is_positive_and_normal(-x) || f64::from(whole) != y {
        return libm::pow(x, y);
    }
    let magnitude = pow(-x, y);
    if whole % 2 == 0 {
        magnitude
    } else {
        -magnitude
    }
}

#[inline]
fn is_positive_and_normal(x: f64) -> bool {
    (f64::MIN_POSITIVE.to_bits()..f64::INFINITY.to_bits()).contains(&x.to_bits())
}

#[inline]
pub(super) fn without_low_bits(x: f64, count: u32) -> f64 {
    f64::from_bits(x.to_bits() >> count << count)
}

/// With `x = 2^k · c · (1 + r)` for a `c` of the table, `ln x = k · ln 2 + ln c + ln(1 + r)`.
struct Reduced {
    /// The first two terms.
    coarse: Split,
    r: f64,
    r_parts: Split,
}

#[inline(always)]
fn reduce(x: f64) -> Reduced {
    let offset = x.to_bits().wrapping_sub(FIRST_MANTISSA);
    let k = offset.cast_signed() >> 52;
    let mantissa = f64::from_bits(x.to_bits().wrapping_sub(k.cast_unsigned() << 52));
    let Logarithm { inverse, ln } = LOGARITHMS[(offset >> INDEX_SHIFT) as usize % SIZE];

    // The inverse has so few bits that each of these is exact. The head is rounded to the nearest,
    // so that the two parts of `r` do not cancel when `x` is close to 1.
    let mantissa_head = without_low_bits(f64::from_bits(mantissa.to_bits() + (1 << 31)), 32);
    let r_head = mantissa_head * inverse - 1.0;
    let r_tail = (mantissa - mantissa_head) * inverse;
    Reduced {
        coarse: Split {
            head: k as f64 * LN_2.head + ln.head,
            tail: k as f64 * LN_2.tail + ln.tail,
        },
        r: r_head + r_tail,
        r_parts: Split {
            head: r_head,
            tail: r_tail,
        },
    }
}

#[inline(always)]
fn extended_ln(x: f64) -> Split {
    let Reduced { coarse, r, r_parts } = reduce(x);

    // The three largest terms are added one by one, and what each addition rounds off is kept.
    let linear = coarse.head + r;
    let half_square = 0.5 * r_parts.head * r_parts.head;
    let head = linear - half_square;
    let rounded_off = (coarse.head - linear + r) + (linear - head - half_square);

    let r2 = r * r;
    let low_terms = (1.0 / 3.0 - r * (1.0 / 4.0)) + r2 * (1.0 / 5.0 - r * (1.0 / 6.0));
    let high_terms = (1.0 / 7.0 - r * (1.0 / 8.0)) + r2 * (1.0 / 9.0);
    let series = r2 * r * (low_terms + r2 * r2 * high_terms);
    let tails = coarse.tail - 0.5 * r_parts.tail * (r + r_parts.head);
    Split {
        head,
        tail: tails + rounded_off + series,
    }
}

/// With `x = n · ln 2 / SIZE + r`, `exp x = 2^(n / SIZE) · exp r`.
#[inline(always)]
fn extended_exp(x: Split) -> f64 {
    const STEP_HEAD: f64 = LN_2.head / SIZE as f64;
    const STEP_TAIL: f64 = LN_2.tail / SIZE as f64;

    let rounded = x.head * (SIZE as f64 * std::f64::consts::LOG2_E) + ROUNDER;
    let n = rounded - ROUNDER;
    let r = (x.head - n * STEP_HEAD) + (x.tail - n * STEP_TAIL);
    let Split { head, tail } = EXPONENTIALS[rounded.to_bits() as usize % SIZE];
    let whole_powers = (rounded.to_bits() / SIZE as u64) << 52;
    let scale = f64::from_bits(1_f64.to_bits().wrapping_add(whole_powers));

    let r2 = r * r;
    let series = r + r2 * ((0.5 + r * (1.0 / 6.0)) + r2 * (1.0 / 24.0 + r * (1.0 / 120.0)));
    (head + (tail + head * series)) * scale
}
