//! Any number as text, to any precision.

/// .NET's general format: halves round away from zero, trailing zeros go, and large and small
/// numbers get an exponent.
pub fn with_digits(number: f64, precision: usize) -> String {
    if number.abs() < 1e15 && number == (number as i64) as f64 {
        return (number as i64).to_string();
    }
    if !number.is_finite() {
        let infinity = if number > 0.0 {
            "Infinity"
        } else {
            "-Infinity"
        };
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
        _ => with_point(
            "0",
            &("0".repeat(exponent.unsigned_abs() as usize - 1) + &digits),
        ),
    }
}

/// The digits without trailing zeros, and the power of ten of the first.
fn significant_digits(magnitude: f64, precision: usize) -> (String, i32) {
    // Rust rounds an exact half to even. Only a number with few bits after the point can be one.
    let may_be_half = (magnitude * f64::from(1 << 24)).fract() == 0.0;
    let is_half = may_be_half
        && format!("{magnitude:.0$e}", precision + 30)[precision + 1..].starts_with(HALF);
    let text = format!(
        "{:.*e}",
        precision - 1,
        if is_half {
            magnitude.next_up()
        } else {
            magnitude
        }
    );
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (
        mantissa.replace('.', "").trim_end_matches('0').to_owned(),
        exponent.parse().unwrap_or(0),
    )
}

const HALF: &str = "5000000000000000000000000000000";

#[cfg(test)]
mod tests {
    use crate::vm::ops::printing::number;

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
