//! TONUMBER: reading a number from a string.

/// Without a point or an exponent, the number must fit 32 bits (`string/tonumber_default.ks`).
pub fn parse(text: &str) -> Option<f64> {
    let text = text.replace('_', "");
    let text = text.split(['e', 'E']).map(str::trim).collect::<Vec<_>>().join("e");
    if !text.contains(['.', 'e']) {
        return text.parse::<i32>().ok().map(f64::from);
    }
    text.parse::<f64>().ok().filter(|number| number.is_finite())
}
