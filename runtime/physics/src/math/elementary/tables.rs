//! The tables of the functions, which the compiler works out in fixed-point arithmetic.

pub(super) const SIZE: usize = 128;

/// Adding this rounds a number to a whole one, which then lies in the low bits of the sum.
pub(super) const ROUNDER: f64 = (3_u64 << 51) as f64;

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

/// The sine of an angle, and its slope there.
#[derive(Clone, Copy)]
pub(super) struct Sine {
    pub value: Split,
    /// The head is -1, 0 or 1, so a product with it is exact.
    pub slope: Split,
}

/// Each entry is for `index / SIZE` of a turn.
pub(super) static SINES: [Sine; SIZE] = {
    let mut table = [sine(0); SIZE];
    let mut index = 1;
    while index < SIZE {
        table[index] = sine(index);
        index += 1;
    }
    table
};

/// The slopes from 0 to 1 are cut into this many intervals.
pub(super) const SLOPES: usize = 64;

/// The heads of angles have this many bits after the point, which keeps their sums exact.
const ANGLE_BITS: u32 = 50;

pub(super) const HALF_PI: Split = split(PI / 2, ANGLE_BITS);

#[derive(Clone, Copy)]
pub(super) struct Arctangent {
    pub slope: f64,
    pub angle: Split,
}

/// Each entry is for the slope `index / SLOPES`, but the first four are all for zero: the rounding
/// error of a remainder would show beside so small an angle.
pub(super) static ARCTANGENTS: [Arctangent; SLOPES + 1] = {
    let mut table = [arctangent(0); SLOPES + 1];
    let mut index = 4;
    while index <= SLOPES {
        table[index] = arctangent(index as i128);
        index += 1;
    }
    table
};

/// A number with `FRACTION_BITS` bits after the point.
type Fixed = i128;
const FRACTION_BITS: u32 = 100;
const ONE: Fixed = 1 << FRACTION_BITS;

const PI: Fixed = 0x32_43F6_A888_5A30_8D31_3198_A2E0;

const fn sine(index: usize) -> Sine {
    let value = sin_of_steps(index);
    let head = value as f64;
    Sine {
        value: Split {
            head: head / ONE as f64,
            tail: (value - head as Fixed) as f64 / ONE as f64,
        },
        slope: split(sin_of_steps(index + SIZE / 4), 0),
    }
}

/// It sums Taylor's series for the angle's like in the first quadrant.
const fn sin_of_steps(steps: usize) -> Fixed {
    const HALF_TURN: usize = SIZE / 2;
    let from_zero = HALF_TURN / 2 - (steps % HALF_TURN).abs_diff(HALF_TURN / 2);
    let x = PI * from_zero as Fixed / HALF_TURN as Fixed;
    let mut term = x;
    let mut sum = 0;
    let mut order = 1;
    while term != 0 {
        sum += term;
        term = -multiply(multiply(term, x), x) / ((order + 1) * (order + 2));
        order += 2;
    }
    if steps % SIZE < HALF_TURN { sum } else { -sum }
}

/// It sums Euler's series.
const fn arctangent(rise: i128) -> Arctangent {
    const RUN: i128 = SLOPES as i128;
    let square = rise * rise + RUN * RUN;
    let mut term = ONE * rise * RUN / square;
    let mut sum = 0;
    let mut order = 2;
    while term != 0 {
        sum += term;
        term = term * order * rise * rise / ((order + 1) * square);
        order += 2;
    }
    Arctangent {
        slope: rise as f64 / RUN as f64,
        angle: split(sum, ANGLE_BITS),
    }
}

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
