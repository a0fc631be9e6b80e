//! The tables of `power`, which the compiler works out in fixed-point arithmetic.

pub(super) const SIZE: usize = 128;

/// The top bits of a mantissa are its index in [`LOGARITHMS`].
pub(super) const INDEX_SHIFT: u32 = 52 - SIZE.ilog2();

/// The bits of the start of the first interval, near √½. The last ends at twice that. The number 1
/// lies well inside an interval, so that a logarithm near zero needs nothing from the table.
pub(super) const FIRST_MANTISSA: u64 = 0x3FE6_9555_0000_0000;

/// A number as the sum of a large part and a small one.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub head: f64,
    pub tail: f64,
}

/// A number near the middle of an interval of mantissas.
#[derive(Clone, Copy)]
pub(super) struct Logarithm {
    /// One over the number. It has eight significant bits.
    pub inverse: f64,
    pub ln: Split,
}

/// The heads of logarithms have this many bits after the point, which keeps their sums and their
/// multiples by an exponent exact.
const LOGARITHM_BITS: u32 = 35;

pub(super) const LN_2: Split = split(ln_of_ratio(2, 1), LOGARITHM_BITS);

pub(super) static LOGARITHMS: [Logarithm; SIZE] = {
    let mut table = [logarithm(0); SIZE];
    let mut index = 1;
    while index < SIZE {
        table[index] = logarithm(index as u64);
        index += 1;
    }
    table
};

/// Each entry is `2^(index / SIZE)`.
pub(super) static EXPONENTIALS: [Split; SIZE] = {
    let mut table = [split(ONE, 52); SIZE];
    let step = ln_of_ratio(2, 1) / SIZE as Fixed;
    let mut index = 1;
    while index < SIZE {
        table[index] = split(exp(step * index as Fixed), 52);
        index += 1;
    }
    table
};

/// A number with `FRACTION_BITS` bits after the point.
type Fixed = i128;
const FRACTION_BITS: u32 = 100;
const ONE: Fixed = 1 << FRACTION_BITS;

const fn logarithm(index: u64) -> Logarithm {
    let start = f64::from_bits(FIRST_MANTISSA + (index << INDEX_SHIFT));
    let end = f64::from_bits(FIRST_MANTISSA + ((index + 1) << INDEX_SHIFT));
    let middle = if start < 1.0 && 1.0 < end {
        1.0
    } else {
        (start + end) / 2.0
    };
    let denominator = if middle < 1.0 { SIZE } else { 2 * SIZE } as f64;
    let numerator = (denominator / middle).round();
    Logarithm {
        inverse: numerator / denominator,
        ln: split(
            ln_of_ratio(denominator as i128, numerator as i128),
            LOGARITHM_BITS,
        ),
    }
}

/// The head has `bits` bits after the point.
const fn split(number: Fixed, bits: u32) -> Split {
    let dropped = FRACTION_BITS - bits;
    let head = (number + (1 << (dropped - 1))) >> dropped << dropped;
    Split {
        head: head as f64 / ONE as f64,
        tail: (number - head) as f64 / ONE as f64,
    }
}

/// It sums the series of `ln(a / b) = 2 · atanh((a - b) / (a + b))`.
const fn ln_of_ratio(a: i128, b: i128) -> Fixed {
    let mut power = 2 * ONE * (a - b) / (a + b);
    let mut sum = 0;
    let mut exponent = 1;
    while power != 0 {
        sum += power / exponent;
        power = power * (a - b).pow(2) / (a + b).pow(2);
        exponent += 2;
    }
    sum
}

/// It sums Taylor's series, for `x` from 0 to 1.
const fn exp(x: Fixed) -> Fixed {
    let mut term = ONE;
    let mut sum = 0;
    let mut order = 1;
    while term != 0 {
        sum += term;
        term = multiply(term, x) / order;
        order += 1;
    }
    sum
}

/// The factors are split in halves, since their whole product has too many bits.
const fn multiply(a: Fixed, b: Fixed) -> Fixed {
    const HALF: Fixed = 1 << (FRACTION_BITS / 2);
    let mixed = (a / HALF) * (b % HALF) + (a % HALF) * (b / HALF);
    (a / HALF) * (b / HALF) + mixed / HALF
}
