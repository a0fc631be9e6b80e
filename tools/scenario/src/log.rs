//! A flight's log from the game, as a table of text, for a report to lay over its own flight.

use std::path::Path;

use kerbo_engine::Error;
use kerbo_physics::{LoadError, ONE_ATMOSPHERE};

use crate::{Warn, text_file};

/// In bytes.
const LARGEST_LOG: u64 = 64 << 20;

/// Each figure of a report, with headings that logs give it and the factor to the report's unit.
/// They are those of kerbo's telemetry, of MechJeb's recorder and of kOS's suffixes, in lower case
/// and with letters alone.
const HEADINGS: [(&str, &str, f64); 11] = [
    (
        "time",
        "time t ts times timesincemark met missiontime seconds",
        1.0,
    ),
    ("altitude", "altitude altitudem altitudeasl alt altm", 1.0),
    (
        "surface_speed",
        "surfacespeed speedsurface airspeed speed speedms",
        1.0,
    ),
    ("orbital_speed", "orbitalspeed speedorbital", 1.0),
    ("apoapsis", "apoapsis apoapsism", 1.0),
    ("periapsis", "periapsis periapsism", 1.0),
    ("throttle", "throttle", 100.0),
    ("mass", "mass masst", 1.0),
    ("mass", "masskg", 0.001),
    ("dynamic_pressure", "dynamicpressure q", ONE_ATMOSPHERE),
    ("dynamic_pressure", "qpa", 0.001),
];

/// The columns that a report can show, of equal length. The first is the time, which never falls.
/// A cell that holds no number is NaN.
pub struct Log {
    pub columns: Vec<(&'static str, Vec<f64>)>,
}

impl Log {
    pub fn read(path: &Path, warn: Warn) -> Result<Self, Error> {
        let text = text_file::read(path, LARGEST_LOG, warn)?;
        Self::parse(&text).map_err(|error| text_file::error_in(path, &text, error))
    }

    pub fn parse(text: &str) -> Result<Self, LoadError> {
        let mut lines = text
            .lines()
            .zip(1..)
            .filter(|(row, _)| !row.trim().is_empty());
        let (header, header_line) = lines.next().unwrap_or(("", 1));
        let separator = ['\t', ';']
            .into_iter()
            .find(|&it| header.contains(it))
            .unwrap_or(',');
        let sources = sources(header, separator);
        if sources.len() < 2 || sources[0].0 != "time" {
            let message = "a log needs a column `time`, and one such as `altitude`, `surface_speed` or `mass`";
            return Err(LoadError::new(header_line, message));
        }
        let mut columns = Vec::from_iter(sources.iter().map(|&(figure, ..)| (figure, Vec::new())));
        let mut latest = f64::NEG_INFINITY;
        for (row, line) in lines {
            let cells = Vec::from_iter(row.split(separator));
            let number = |place: usize| {
                let cell = cells.get(place)?.trim().trim_matches('"').replace(',', ".");
                cell.parse().ok().filter(|number: &f64| number.is_finite())
            };
            let time = number(sources[0].1).filter(|&time| time >= latest);
            latest = time.ok_or_else(|| {
                LoadError::new(
                    line,
                    "this row's time is missing, or before that of the last",
                )
            })?;
            for ((_, column), &(_, place, factor)) in columns.iter_mut().zip(&sources) {
                column.push(number(place).map_or(f64::NAN, |number| number * factor));
            }
        }
        if columns[0].1.is_empty() {
            return Err(LoadError::new(header_line, "the log has no rows"));
        }
        Ok(Self { columns })
    }
}

/// Each figure that a log has, with the place of its column and the factor to the report's unit.
fn sources(header: &str, separator: char) -> Vec<(&'static str, usize, f64)> {
    let plain = |heading: &str| {
        heading
            .to_lowercase()
            .replace(|letter: char| !letter.is_alphabetic(), "")
    };
    let mut headings = Vec::from_iter(header.split(separator).map(plain));
    // MechJeb's Q is in pascals, and kOS's in atmospheres.
    if headings.iter().any(|heading| heading == "timesincemark")
        && let Some(heading) = headings.iter_mut().find(|heading| *heading == "q")
    {
        heading.push_str("pa");
    }
    let mut sources: Vec<(&str, usize, f64)> = Vec::new();
    for (figure, names, factor) in HEADINGS {
        let place = names
            .split(' ')
            .find_map(|name| headings.iter().position(|heading| heading == name));
        if sources.last().is_none_or(|&(last, ..)| last != figure) {
            sources.extend(place.map(|place| (figure, place, factor)));
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::Log;

    #[test]
    fn separators_units_and_decimal_commas_are_understood() {
        let log = Log::parse("Mass (kg);\"Time\";Note\n1500,5;0;up\n\n;2,5").unwrap();
        assert_eq!(log.columns[0], ("time", vec![0.0, 2.5]));
        let ("mass", masses) = &log.columns[1] else {
            panic!("the second column should be the mass")
        };
        assert!((masses[0] - 1.5005).abs() < 1e-12 && masses[1].is_nan());
    }

    #[test]
    fn a_time_that_falls_is_refused_at_its_line() {
        assert_eq!(Log::parse("time,alt\n1,0\n0,0").err().unwrap().line, 3);
    }
}
