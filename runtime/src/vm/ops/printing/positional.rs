//! A quick way to the same text as [`super::with_digits`] gives for 15, for the numbers that print without an
//! exponent.

const DIGITS: u32 = 15;

/// A sign, `0.000`, and the digits.
pub const LONGEST: usize = 6 + DIGITS as usize;

/// The text at the end of `units`.
pub fn positional(number: f64, units: &mut [u16; LONGEST]) -> Option<&[u16]> {
    let (mut digits, mut places) = few_places(number.abs()).or_else(|| all_digits(number.abs()))?;
    while places > 0 && digits % 10 == 0 {
        (digits, places) = (digits / 10, places - 1);
    }
    let mut start = LONGEST;
    let mut prepend = |letter: u8| {
        start -= 1;
        units[start] = letter.into();
    };
    for written in 1.. {
        prepend(b'0' + (digits % 10) as u8);
        digits /= 10;
        if written == places {
            prepend(b'.');
        } else if written > places && digits == 0 {
            break;
        }
    }
    if number < 0.0 {
        prepend(b'-');
    }
    Some(&units[start..])
}

/// The digits, and how many follow the point. Most printed numbers are whole, or have been rounded.
fn few_places(magnitude: f64) -> Option<(u64, u32)> {
    if magnitude >= 1e10 {
        return None;
    }
    [(1.0, 0), (1e4, 4)]
        .into_iter()
        .find_map(|(scale, places)| {
            let scaled = (magnitude * scale + 0.5) as i64;
            (scaled as f64 / scale == magnitude).then_some((scaled as u64, places))
        })
}

/// The same, rounded exactly: a mantissa times any power of ten that is needed fits 128 bits.
fn all_digits(magnitude: f64) -> Option<(u64, u32)> {
    if !(1e-4..1e14).contains(&magnitude) {
        return None;
    }
    let bits = magnitude.to_bits();
    let mantissa = bits & ((1 << 52) - 1) | 1 << 52;
    let shift = 1075 - (bits >> 52) as u32;
    let ten_thousandths = ((u128::from(mantissa) * 10_000) >> shift) as u64;
    let places = DIGITS + 3 - ten_thousandths.checked_ilog10()?;
    let scaled = u128::from(mantissa) * u128::from(10_u64.pow(places));
    Some((((scaled + (1 << (shift - 1))) >> shift) as u64, places))
}

#[cfg(test)]
mod tests {
    use super::{LONGEST, positional};
    use crate::vm::ops::printing::with_digits;
    use kerbo_physics::math::elementary::{pow, sin};

    fn quickly(value: f64) -> Option<String> {
        positional(value, &mut [0; LONGEST]).map(String::from_utf16_lossy)
    }

    #[test]
    fn the_quick_way_agrees_with_the_general_one() {
        for power in (-4..13).map(|exponent| pow(10.0, exponent.into())) {
            let edges = [
                power.next_up(),
                (10.0 * power).next_down(),
                power * 1.5,
                1e13 + 0.25,
                0.0,
                -0.0,
            ];
            let spread = (1..60).flat_map(|step| {
                [7.0, 100.0, 256.0].map(|over| power * (1.0 + f64::from(step) / over))
            });
            let irregular = (1..2000).map(|step| -power * (1.0 + 8.0 * sin(step.into()).abs()));
            for value in spread
                .chain(irregular)
                .chain(edges)
                .filter(|value| value.abs() >= 1e-4 || *value == 0.0)
            {
                assert_eq!(quickly(value), Some(with_digits(value, 15)), "{value:e}");
            }
        }
        assert_eq!(
            [1e-5, 1e15, f64::INFINITY, f64::NAN].map(quickly),
            [const { None }; 4]
        );
    }
}
