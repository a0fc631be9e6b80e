//! The printed form of values, which PRINT, TOSTRING and `+` with a string share.

use crate::heap::Text;
use crate::machine::Machine;
use crate::stop::Result;
use crate::structures::{delegate, dump};
use crate::value::Value;

impl Machine {
    #[inline]
    pub fn text_of(&mut self, value: Value) -> Result<Text> {
        value.as_text().map_or_else(|| self.new_text_of(value), Ok)
    }

    fn new_text_of(&mut self, value: Value) -> Result<Text> {
        match short_decimal(value.as_float(), &mut [0; SHORT_DECIMAL]) {
            Some(units) => Ok(self.heap.text_of_units(units)),
            None => self.describe(value).map(|description| self.heap.text(&description)),
        }
    }

    pub fn describe(&mut self, value: Value) -> Result<String> {
        if let Some(scalar) = value.as_number() {
            Ok(number(scalar))
        } else if let Some(truth) = value.as_boolean() {
            Ok(if truth { "True" } else { "False" }.to_owned())
        } else if let Some(text) = value.as_text() {
            Ok(text.to_string())
        } else if let Some(vector) = value.as_vector() {
            let [x, y, z] = vector.get().to_array().map(number);
            Ok(format!("V({x}, {y}, {z})"))
        } else if let Some(held) = value.as_delegate() {
            Ok(delegate::describe(held))
        } else if let Some(structure) = value.as_structure() {
            structure.describe(self, value)
        } else {
            dump::dump(self, value)
        }
    }
}

const SHORT_DECIMAL: usize = 16;

/// Most printed numbers are whole or have been rounded to a few places, and need no general conversion.
fn short_decimal(number: f64, units: &mut [u16; SHORT_DECIMAL]) -> Option<&[u16]> {
    const SCALE: u64 = 10_000;
    let scaled = (number.abs() * SCALE as f64 + 0.5) as u64;
    if scaled >= 10_u64.pow(14) || scaled as f64 / SCALE as f64 != number.abs() {
        return None;
    }
    let mut start = SHORT_DECIMAL;
    let mut prepend = |letter: u8| {
        start -= 1;
        units[start] = letter.into();
    };
    let (mut whole, fraction) = (scaled / SCALE, scaled % SCALE);
    if fraction != 0 {
        let digits = [1, 10, 100, 1000].map(|place| (fraction / place % 10) as u8);
        digits.into_iter().skip_while(|&digit| digit == 0).for_each(|digit| prepend(b'0' + digit));
        prepend(b'.');
    }
    loop {
        prepend(b'0' + (whole % 10) as u8);
        whole /= 10;
        if whole == 0 {
            break;
        }
    }
    if number < 0.0 {
        prepend(b'-');
    }
    Some(&units[start..])
}

/// A number as kOS prints it: 15 significant digits.
pub fn number(number: f64) -> String {
    with_digits(number, 15)
}

/// .NET's general format: halves round away from zero, trailing zeros go, and large and small numbers get an exponent.
pub fn with_digits(number: f64, precision: usize) -> String {
    if number.abs() < 1e15 && number == (number as i64) as f64 {
        return (number as i64).to_string();
    }
    if !number.is_finite() {
        let infinity = if number > 0.0 { "Infinity" } else { "-Infinity" };
        return if number.is_nan() { "NaN" } else { infinity }.to_owned();
    }
    let (digits, exponent) = significant_digits(number.abs(), precision);
    let sign = if number < 0.0 { "-" } else { "" };
    let with_point = |whole: &str, fraction: &str| match fraction {
        "" => format!("{sign}{whole}"),
        _ => format!("{sign}{whole}.{fraction}"),
    };
    if exponent < -4 || exponent >= precision as i32 {
        return format!("{}E{exponent:+03}", with_point(&digits[..1], &digits[1..]));
    }
    match usize::try_from(exponent + 1) {
        Ok(whole @ 1..) if whole < digits.len() => with_point(&digits[..whole], &digits[whole..]),
        Ok(whole @ 1..) => format!("{sign}{digits:0<whole$}"),
        _ => with_point("0", &("0".repeat(exponent.unsigned_abs() as usize - 1) + &digits)),
    }
}

/// The digits without trailing zeros, and the power of ten of the first.
fn significant_digits(magnitude: f64, precision: usize) -> (String, i32) {
    // Rust rounds an exact half to even. Only a number with few bits after the point can be one.
    let may_be_half = (magnitude * f64::from(1 << 24)).fract() == 0.0;
    let is_half = may_be_half && format!("{magnitude:.0$e}", precision + 30)[precision + 1..].starts_with(HALF);
    let text = format!("{:.*e}", precision - 1, if is_half { magnitude.next_up() } else { magnitude });
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.replace('.', "").trim_end_matches('0').to_owned(), exponent.parse().unwrap_or(0))
}

const HALF: &str = "5000000000000000000000000000000";

#[cfg(test)]
mod tests {
    use super::{number, short_decimal};

    #[test]
    fn the_short_way_agrees_with_the_general_one() {
        for whole in [0.0, 7.0, -120.0, 9_999_999_999.0, -9_999_999_999.0] {
            for value in (0..10_000).step_by(7).map(|fraction| (whole * 1e4 + f64::from(fraction)) / 1e4) {
                assert_eq!(short_decimal(value, &mut [0; 16]).map(String::from_utf16_lossy), Some(number(value)));
            }
        }
        assert!([1.0 / 3.0, 1e-5, 1e10, f64::NAN].iter().all(|&value| short_decimal(value, &mut [0; 16]).is_none()));
    }

    #[test]
    fn numbers_print_as_in_kos() {
        let cases = [
            (-0.0, "0"),
            (0.1 + 0.2, "0.3"),
            (-1.0 / 3.0, "-0.333333333333333"),
            (0.0001, "0.0001"),
            (0.000_015, "1.5E-05"),
            (999_999_999_999_999.0, "999999999999999"),
            (999_999_999_999_999.9, "1E+15"),
            (100_000_000_000_000.5, "100000000000001"),
            (1.5e300, "1.5E+300"),
            (1_199.999_999_999_999_8, "1200"),
        ];
        for (value, printed) in cases {
            assert_eq!(number(value), printed);
        }
    }
}
