//! Lays a log from the game over a flight.

use kerbo_scenario::Log;
use serde_json::{Map, Value as Json};

use super::recorder::{MOST_SAMPLES, Sample};

/// A vessel has lifted off once it is this many metres above where it began.
const LIFT_OFF: f64 = 20.0;

/// The log's columns, thinned out, with its times on the flight's clock.
pub(super) fn columns(log: &Log, samples: &[&Sample]) -> Json {
    let times = &log.columns[0].1;
    let shift = shift(log, samples).unwrap_or(-times[0]);
    let stride = times.len().div_ceil(MOST_SAMPLES);
    let mut columns = Map::new();
    for (figure, values) in &log.columns {
        let offset = if *figure == "time" { shift } else { 0.0 };
        let rounded = |value: &f64| ((value + offset) * 1000.0).round() / 1000.0;
        columns.insert(
            (*figure).to_owned(),
            values.iter().step_by(stride).map(rounded).collect(),
        );
    }
    columns.into()
}

/// A log starts whenever its recorder did, so two launches are made to lift off together.
fn shift(log: &Log, samples: &[&Sample]) -> Option<f64> {
    let (_, altitudes) = log
        .columns
        .iter()
        .find(|(figure, _)| *figure == "altitude")?;
    samples.first().filter(|first| first.surface_speed < 1.0)?;
    let logged = lift_off(
        log.columns[0]
            .1
            .iter()
            .copied()
            .zip(altitudes.iter().copied()),
    )?;
    let flown = lift_off(samples.iter().map(|sample| (sample.time, sample.altitude)))?;
    Some(flown - logged)
}

/// Takes times with their altitudes.
fn lift_off(path: impl Iterator<Item = (f64, f64)>) -> Option<f64> {
    let mut path = path.filter(|(_, altitude)| altitude.is_finite());
    let (mut earlier, mut lower) = path.next()?;
    let threshold = lower + LIFT_OFF;
    for (time, altitude) in path {
        if altitude >= threshold {
            return Some(earlier + (time - earlier) * (threshold - lower) / (altitude - lower));
        }
        earlier = time;
        lower = altitude;
    }
    None
}
