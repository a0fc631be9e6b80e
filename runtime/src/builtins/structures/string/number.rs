//! TONUMBER: reading a number from a string.

use super::excerpt;
use crate::builtins::prelude::*;

pub fn read(text: &str, default: Option<f64>) -> Result<f64> {
    let not_a_number = || {
        Stop::error(format!("\"{}\" is not a number", excerpt(text)))
            .help("give TONUMBER a default")
    };
    parse(text).or(default).ok_or_else(not_a_number)
}

/// Without a point or an exponent, the number must fit 32 bits (`string/tonumber_default.ks`).
fn parse(text: &str) -> Option<f64> {
    let is_plain = text
        .bytes()
        .all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'));
    if is_plain {
        return parse_tidy(text);
    }
    let text = text.replace('_', "");
    let parts: Vec<_> = text.splitn(2, ['e', 'E']).map(str::trim).collect();
    parse_tidy(&parts.join("e"))
}

fn parse_tidy(text: &str) -> Option<f64> {
    if !text.contains(['.', 'e']) {
        return text.parse::<i32>().ok().map(f64::from);
    }
    text.parse::<f64>().ok().filter(|number| number.is_finite())
}
