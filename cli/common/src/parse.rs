//! Reads the values of options. Each error is a sentence for clap to show.

use kerbo_scenario::{FARTHEST, Start, TerrainKind, UnknownParts};

/// `BODY,ALT[,ALT2]`.
pub fn orbit(text: &str) -> Result<Start, String> {
    let (body, numbers) = body_and_numbers(text)?;
    let start = match numbers[..] {
        [altitude] => Start::orbit(body, altitude, altitude),
        [altitude, opposite] => Start::orbit(body, altitude, opposite),
        _ => return Err("expected a body and one or two altitudes, such as Kerbin,100000".into()),
    };
    start.map_err(|error| error.to_string())
}

/// `BODY,LAT,LON[,HEIGHT]`.
pub fn landed(text: &str) -> Result<Start, String> {
    const USAGE: &str =
        "expected a body, a latitude, a longitude and perhaps a height, such as Mun,0,0";
    let (body, numbers) = body_and_numbers(text)?;
    let start = match numbers[..] {
        [latitude, longitude] => Start::landed(body, latitude, longitude, 0.0),
        [latitude, longitude, height] => Start::landed(body, latitude, longitude, height),
        _ => return Err(USAGE.into()),
    };
    start.map_err(|error| error.to_string())
}

/// A body's name and the numbers after it.
fn body_and_numbers(text: &str) -> Result<(&str, Vec<f64>), String> {
    let mut fields = text.split(',');
    let body = fields.next().unwrap_or_default();
    kerbo_scenario::body(body)?;
    let number = |field: &str| {
        let number = field
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| number.abs() < FARTHEST);
        number.ok_or_else(|| format!("`{field}` is not a number of a usable size"))
    };
    Ok((body, fields.map(number).collect::<Result<_, _>>()?))
}

pub fn unknown_parts(text: &str) -> Result<UnknownParts, String> {
    match text {
        "refuse" => Ok(UnknownParts::Refuse),
        "inert" => Ok(UnknownParts::Inert),
        _ => Err("expected `refuse` or `inert`".to_owned()),
    }
}

pub fn terrain(text: &str) -> Result<TerrainKind, String> {
    match text {
        "game" => Ok(TerrainKind::Game),
        "rough" => Ok(TerrainKind::Rough),
        "smooth" => Ok(TerrainKind::Smooth),
        _ => Err("expected `game`, `rough` or `smooth`".to_owned()),
    }
}

pub fn seconds(text: &str) -> Result<f64, String> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    seconds.ok_or_else(|| "expected a number of seconds, zero or more".to_owned())
}

pub fn size(text: &str) -> Result<usize, String> {
    let upper = text.trim().to_ascii_uppercase();
    let stem = upper.trim_end_matches("IB").trim_end_matches('B');
    let units = [('K', 1_u64 << 10), ('M', 1 << 20), ('G', 1 << 30)];
    let (number, unit) = units
        .into_iter()
        .find_map(|(letter, unit)| Some((stem.strip_suffix(letter)?, unit)))
        .unwrap_or((stem, 1));
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .map(|number| number * unit as f64);
    let bytes = bytes.filter(|bytes| bytes.is_finite() && *bytes >= f64::from(1 << 20));
    bytes
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "expected a size of at least 1M, such as 256M or 2G".to_owned())
}

#[cfg(test)]
mod tests {
    use super::size;

    #[test]
    fn sizes_take_binary_units() {
        assert_eq!(
            ["256M", "256mb", "0.25GiB", "268435456"].map(size),
            [const { Ok(256 << 20) }; 4]
        );
        assert!(
            ["", "M", "-1G", "12K", "inf"]
                .iter()
                .all(|text| size(text).is_err())
        );
    }
}
