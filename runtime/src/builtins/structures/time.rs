//! Time stamps and time spans, on Kerbin's calendar.

use std::cell::Cell;

use super::serial::Record;
use crate::builtins::prelude::*;
use crate::vm::math::modulo;
use crate::vm::ops::printing::number;

functions! { pub FUNCTIONS: World, |machine| {
    /// A time: the present, one in seconds, or year, day and optionally hour, minute and second.
    "timestamp" | "time"(parts: Varargs) -> TimeStamp => match parts {
        [] => TimeStamp::new(machine.clock.time()),
        _ => TimeStamp::new(seconds_of(parts, YEAR.length + DAY.length)?),
    };
    /// A length of time: seconds, or years, days and optionally hours, minutes and seconds.
    pure "timespan"(parts: Varargs) -> TimeSpan => TimeSpan::new(seconds_of(parts, 0.0)?);
}}

variables! { pub VARIABLES: World, |machine, name| {
    /// The present universal time.
    "time" -> TimeStamp => TimeStamp::new(machine.clock.time());
    /// Game seconds since the run began.
    "sessiontime" -> f64 => machine.clock.elapsed();
}}

class! {
    /// The ancestor of stamps and spans.
    pub TIME_BASE = "TimeBase": STRUCTURE, |machine, this: Value| {}
}

class! {
    /// A moment. A day has 6 hours and a year 426 days.
    pub TIME_STAMP = "TimeStamp": TIME_BASE, |machine, this: Gc<TimeStamp>| {
        /// Seconds since the start of the game.
        "seconds" -> f64 => this.seconds();
        /// The year, from 1.
        "year" -> f64 => this.part(YEAR) + 1.0, set(year: i32) => this.set_part(YEAR, f64::from(year) - 1.0);
        /// The day of the year, from 1.
        "day" -> f64 => this.part(DAY) + 1.0, set(day: i32) => this.set_part(DAY, f64::from(day) - 1.0);
        /// The hour of the day.
        "hour" -> f64 => this.part(HOUR), set(hour: i32) => this.set_part(HOUR, hour.into());
        /// The minute of the hour.
        "minute" -> f64 => this.part(MINUTE), set(minute: i32) => this.set_part(MINUTE, minute.into());
        /// The whole second of the minute.
        "second" -> f64 => this.part(SECOND), set(second: i32) => this.set_part(SECOND, second.into());
        /// As `Year 1 Day 1`.
        "calendar" -> String => this.calendar();
        /// As `05:59:59`.
        "clock" -> String => this.clock();
        /// CALENDAR and CLOCK.
        "full" -> String => format!("{} {}", this.calendar(), this.clock());
    }
}

class! {
    /// A length of time.
    pub TIME_SPAN = "TimeSpan": TIME_BASE, |machine, this: Gc<TimeSpan>| {
        /// All of it in years.
        "years" -> f64 => this.total(YEAR), set(years: f64) => this.set_total(YEAR, years);
        /// All of it in days.
        "days" -> f64 => this.total(DAY), set(days: f64) => this.set_total(DAY, days);
        /// All of it in hours.
        "hours" -> f64 => this.total(HOUR), set(hours: f64) => this.set_total(HOUR, hours);
        /// All of it in minutes.
        "minutes" -> f64 => this.total(MINUTE), set(minutes: f64) => this.set_total(MINUTE, minutes);
        /// All of it in seconds.
        "seconds" -> f64 => this.seconds(), set(seconds: f64) => this.set_total(SECOND, seconds);
        /// The whole years.
        "year" -> f64 => this.part(YEAR), set(years: i32) => this.set_part(YEAR, years.into());
        /// The whole days left after the years.
        "day" -> f64 => this.part(DAY), set(days: i32) => this.set_part(DAY, days.into());
        /// The whole hours left after the days.
        "hour" -> f64 => this.part(HOUR), set(hours: i32) => this.set_part(HOUR, hours.into());
        /// The whole minutes left after the hours.
        "minute" -> f64 => this.part(MINUTE), set(minutes: i32) => this.set_part(MINUTE, minutes.into());
        /// The whole seconds left after the minutes.
        "second" -> f64 => this.part(SECOND), set(seconds: i32) => this.set_part(SECOND, seconds.into());
        /// As `1y2d3h4m5s`.
        "full" -> String => {
            let [years, days, hours, minutes, seconds] = UNITS.map(|unit| this.part(unit));
            format!("{years}y{days}d{hours}h{minutes}m{seconds}s")
        };
    }
}

/// A unit of the calendar, and the next larger one, in seconds.
#[derive(Clone, Copy)]
struct Unit {
    length: f64,
    within: f64,
}

const DAY_SECONDS: f64 = 21_600.0;
const YEAR: Unit = Unit {
    length: 426.0 * DAY_SECONDS,
    within: f64::INFINITY,
};
const DAY: Unit = Unit {
    length: DAY_SECONDS,
    within: YEAR.length,
};
const HOUR: Unit = Unit {
    length: 3600.0,
    within: DAY.length,
};
const MINUTE: Unit = Unit {
    length: 60.0,
    within: HOUR.length,
};
const SECOND: Unit = Unit {
    length: 1.0,
    within: MINUTE.length,
};
const UNITS: [Unit; 5] = [YEAR, DAY, HOUR, MINUTE, SECOND];

/// `origin` is what a date at time zero adds up to.
fn seconds_of(parts: &[Value], origin: f64) -> Result<f64> {
    match parts
        .iter()
        .map(|part| part.as_number())
        .collect::<Option<Vec<_>>>()
        .as_deref()
    {
        Some(&[seconds]) => Ok(seconds),
        Some(parts) if matches!(parts.len(), 2..=5) => Ok(parts
            .iter()
            .zip(UNITS)
            .fold(-origin, |sum, (count, unit)| sum + count * unit.length)),
        _ => fail!(
            "a time is made from 1 to 5 Scalars: seconds alone, or year, day, hour, minute and second"
        ),
    }
}

#[derive(Trace)]
pub struct Time<const IS_STAMP: bool>(Cell<f64>);
pub type TimeStamp = Time<true>;
pub type TimeSpan = Time<false>;

impl<const IS_STAMP: bool> Time<IS_STAMP> {
    pub const SAVED_AS: &'static str = if IS_STAMP {
        "kOS.Suffixed.TimeStamp"
    } else {
        "kOS.Suffixed.TimeSpan"
    };
    pub const FIELD: &'static str = if IS_STAMP { "timestamp" } else { "timespan" };

    pub fn new(seconds: f64) -> Self {
        Self(Cell::new(seconds))
    }

    pub fn seconds(&self) -> f64 {
        self.0.get()
    }

    fn total(&self, unit: Unit) -> f64 {
        self.seconds() / unit.length
    }

    fn set_total(&self, unit: Unit, count: f64) {
        self.0.set(count * unit.length);
    }

    fn part(&self, unit: Unit) -> f64 {
        (modulo(self.seconds(), unit.within) / unit.length).floor() + 0.0
    }

    fn set_part(&self, unit: Unit, count: f64) {
        self.0
            .set(self.seconds() + (count - self.part(unit)) * unit.length);
    }
}

impl TimeStamp {
    fn calendar(&self) -> String {
        format!(
            "Year {} Day {}",
            self.part(YEAR) + 1.0,
            self.part(DAY) + 1.0
        )
    }

    fn clock(&self) -> String {
        let two_digits =
            |count: f64| format!("{}{:02}", if count < 0.0 { "-" } else { "" }, count.abs());
        [HOUR, MINUTE, SECOND]
            .map(|unit| two_digits(self.part(unit)))
            .join(":")
    }
}

impl<const IS_STAMP: bool> Structure for Time<IS_STAMP> {
    fn class() -> &'static Class {
        if IS_STAMP { &TIME_STAMP } else { &TIME_SPAN }
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!(
            "{}({})",
            Self::FIELD.to_uppercase(),
            number(self.seconds())
        ))
    }

    fn equals(&self, other: Value) -> bool {
        other
            .downcast::<Self>()
            .is_some_and(|other| other.seconds() == self.seconds())
    }

    /// As in kOS, a lexicon may lose sight of a time that is changed while it is a key.
    fn content_hash(&self) -> Option<u64> {
        Some((self.seconds() + 0.0).to_bits())
    }

    fn operate(
        &self,
        machine: &mut Machine,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Result<Option<Value>> {
        let operands = Seconds::from_value(left).zip(Seconds::from_value(right));
        Ok(operands.and_then(|(left, right)| operate(machine, operator, left, right)))
    }

    fn record(&self) -> Option<Record> {
        Some(Record::of_numbers(
            Self::SAVED_AS,
            [(Self::FIELD, self.seconds())],
        ))
    }
}

/// As a parameter: a time given as a Scalar, a stamp or a span.
#[derive(Clone, Copy)]
pub struct Seconds {
    pub count: f64,
    pub given_as: GivenAs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GivenAs {
    Scalar,
    Stamp,
    Span,
}

impl FromValue for Seconds {
    const TYPE: Type = Type::Any;

    fn from_value(value: Value) -> Option<Self> {
        let (count, given_as) = (value.as_number().map(|count| (count, GivenAs::Scalar)))
            .or_else(|| Some((value.downcast::<TimeStamp>()?.seconds(), GivenAs::Stamp)))
            .or_else(|| Some((value.downcast::<TimeSpan>()?.seconds(), GivenAs::Span)))?;
        Some(Self { count, given_as })
    }
}

fn operate(
    machine: &mut Machine,
    operator: Operator,
    left: Seconds,
    right: Seconds,
) -> Option<Value> {
    use GivenAs::{Scalar, Span, Stamp};
    use Operator::{Add, Divide, Equal, Multiply, NotEqual, Subtract};

    let plain = crate::vm::ops::arithmetic(operator, left.count, right.count);
    match (operator, left.given_as, right.given_as) {
        (Equal | NotEqual, ..) | (Add, Stamp, Stamp) => None,
        (Subtract, Stamp, Stamp) => Some(TimeSpan::new(plain.as_float()).into_value(machine)),
        (Add | Subtract, Stamp, _) | (Add | Subtract, _, Stamp) => {
            Some(TimeStamp::new(plain.as_float()).into_value(machine))
        }
        (Add | Subtract, ..) | (Multiply | Divide, Span, Scalar) | (Multiply, Scalar, Span) => {
            Some(TimeSpan::new(plain.as_float()).into_value(machine))
        }
        (_, Stamp, Span) | (_, Span, Stamp) => None,
        _ => operator.is_comparison().then_some(plain),
    }
}
