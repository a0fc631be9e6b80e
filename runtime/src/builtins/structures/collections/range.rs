//! Ranges of numbers.

use super::enumerable::ENUMERABLE;
use crate::builtins::prelude::*;
use crate::builtins::structures::iterator::signed_step;
use crate::builtins::structures::serial::{Field, Record};
use crate::vm::ops::printing::number;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// The numbers from `start` toward `stop`, which is left out. One argument is the stop, and
    /// starts from 0.
    "range"(start: f64, stop: Option<f64>, step: Option<f64>) -> Range => match stop {
        Some(stop) => Range::new(start, stop, step.unwrap_or(1.0))?,
        None => Range::new(0.0, start, 1.0)?,
    };
}}

class! {
    /// Evenly spaced numbers.
    pub RANGE = "Range": ENUMERABLE, |machine, this: Gc<Range>| {
        /// The first number.
        "start"() -> f64 => this.start;
        /// The number before which it stops.
        "stop"() -> f64 => this.stop;
        /// The distance between the numbers, without a sign.
        "step"() -> f64 => this.step.abs();
    }
}

/// Up to this length a range is counted step by step, so that rounding shows as it does in a loop.
const LONGEST_COUNTED: usize = 10_000;

#[derive(Trace)]
pub struct Range {
    start: f64,
    stop: f64,
    /// With the sign of the direction.
    step: f64,
}

impl Range {
    pub const SAVED_AS: &str = "kOS.Safe.RangeValue";

    pub fn new(start: f64, stop: f64, step: f64) -> Result<Self> {
        Ok(Self {
            start,
            stop,
            step: signed_step(start, stop, step)?,
        })
    }

    /// The number that follows `previous`, or the first.
    pub(super) fn after(&self, previous: Option<f64>) -> Option<f64> {
        Some(previous.map_or(self.start, |previous| previous + self.step))
            .filter(|&next| self.is_before_stop(next))
    }

    fn is_before_stop(&self, number: f64) -> bool {
        if self.step > 0.0 {
            number < self.stop
        } else {
            number > self.stop
        }
    }

    fn exact_length(&self) -> usize {
        ((self.stop - self.start) / self.step).ceil() as usize
    }

    /// The numbers of a short range whose steps are rounded.
    fn rounded_steps(&self) -> Option<impl Iterator<Item = f64>> {
        let is_rounded = self.start.fract() != 0.0 || self.step.fract() != 0.0;
        let numbers = std::iter::successors(self.after(None), |&number| self.after(Some(number)));
        (is_rounded && self.exact_length() < LONGEST_COUNTED)
            .then_some(numbers.take(LONGEST_COUNTED))
    }

    pub(super) fn len(&self) -> usize {
        self.rounded_steps()
            .map_or_else(|| self.exact_length(), Iterator::count)
    }

    pub(super) fn contains(&self, wanted: f64) -> bool {
        if let Some(mut numbers) = self.rounded_steps() {
            return numbers.any(|number| number == wanted);
        }
        let steps = (wanted - self.start) / self.step;
        steps >= 0.0 && steps.fract() == 0.0 && self.is_before_stop(wanted)
    }
}

impl Structure for Range {
    fn class() -> &'static Class {
        &RANGE
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!(
            "RANGE({}, {}, {})",
            number(self.start),
            number(self.stop),
            number(self.step.abs())
        ))
    }

    fn record(&self) -> Option<Record> {
        let fields = [
            ("stop", self.stop),
            ("start", self.start),
            ("step", self.step.abs()),
        ];
        let fields = fields.map(|(name, number)| (name, Field::Nested(Record::of_number(number))));
        Some(Record::of_fields(Self::SAVED_AS, fields).titled("RANGE"))
    }
}
