//! PIDLoop: a controller that steers an input toward a setpoint.

use std::cell::Cell;

use super::serial::{Field, Record};
use crate::builtins::prelude::*;
use crate::vm::ops::printing::number;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// A controller, from `kp`; or `kp, ki, kd`; or those, the lowest and highest output, and
    /// optionally `epsilon`.
    "pidloop"(settings: Varargs) -> PidLoop => from_settings(settings)?;
}}

class! {
    /// A proportional, integral and derivative controller.
    pub PID_LOOP = "PIDLoop": STRUCTURE, |machine, this: Gc<PidLoop>| {
        /// Takes a sample, and returns the new output.
        "update"(time: f64, input: f64) -> f64 => this.update(time, input);
        /// Forgets the integral and the time of the last sample.
        "reset"() => this.reset();
        /// The input that is wanted.
        "setpoint" -> f64 => this.setpoint.get(), set(setpoint: f64) => this.setpoint.set(setpoint);
        /// The proportional gain.
        "kp" -> f64 => this.kp.get(), set(gain: f64) => this.kp.set(gain);
        /// The integral gain.
        "ki" -> f64 => this.ki.get(), set(gain: f64) => this.ki.set(gain);
        /// The derivative gain.
        "kd" -> f64 => this.kd.get(), set(gain: f64) => this.kd.set(gain);
        /// The lowest output.
        "minoutput" -> f64 => this.min_output.get(), set(limit: f64) => this.min_output.set(limit);
        /// The highest output.
        "maxoutput" -> f64 => this.max_output.get(), set(limit: f64) => this.max_output.set(limit);
        /// An error smaller than this counts as none.
        "epsilon" | "ignoreerror" -> f64 => this.epsilon.get(), set(epsilon: f64) => this.epsilon.set(epsilon);
        /// The time of the last sample.
        "lastsampletime" -> f64 => this.last.get().time;
        /// The last input.
        "input" -> f64 => this.last.get().input;
        /// The setpoint less the last input.
        "error" -> f64 => this.last.get().error;
        /// The last output.
        "output" -> f64 => this.last.get().output;
        /// The integral of the error.
        "errorsum" -> f64 => this.last.get().error_sum;
        /// How fast the input was changing.
        "changerate" -> f64 => this.last.get().change_rate;
        /// The proportional part of the output.
        "pterm" -> f64 => this.last.get().proportional;
        /// The integral part of the output.
        "iterm" -> f64 => this.last.get().integral;
        /// The derivative part of the output.
        "dterm" -> f64 => this.last.get().derivative;
    }
}

#[derive(Default, Trace)]
pub struct PidLoop {
    pub setpoint: Cell<f64>,
    pub kp: Cell<f64>,
    pub ki: Cell<f64>,
    pub kd: Cell<f64>,
    pub min_output: Cell<f64>,
    pub max_output: Cell<f64>,
    pub epsilon: Cell<f64>,
    pub last: Cell<Sample>,
}

/// What an update found.
#[derive(Clone, Copy, Default, Trace)]
pub struct Sample {
    /// The largest number until there has been a sample.
    pub time: f64,
    pub input: f64,
    pub error: f64,
    pub error_sum: f64,
    pub change_rate: f64,
    pub proportional: f64,
    pub integral: f64,
    pub derivative: f64,
    pub output: f64,
}

fn from_settings(settings: &[Value]) -> Result<PidLoop> {
    if !matches!(settings.len(), 0 | 1 | 3 | 5 | 6) {
        fail!(
            "PIDLOOP takes 0, 1, 3, 5 or 6 arguments, but was given {}",
            settings.len()
        );
    }
    let mut numbers = [1.0, 0.0, 0.0, f64::MIN, f64::MAX, 0.0];
    for (number, setting) in numbers.iter_mut().zip(settings) {
        let Some(given) = setting.as_number() else {
            fail!(
                "the arguments of PIDLOOP must be Scalars, not {}",
                setting.class().with_article()
            );
        };
        *number = given;
    }
    let [kp, ki, kd, min_output, max_output, epsilon] = numbers;
    let pid = PidLoop::new([kp, ki, kd], min_output, max_output);
    pid.epsilon.set(epsilon);
    Ok(pid)
}

impl PidLoop {
    pub const SAVED_AS: &str = "kOS.Safe.Encapsulation.PIDLoop";

    pub fn new(gains: [f64; 3], min_output: f64, max_output: f64) -> Self {
        let [kp, ki, kd] = gains.map(Cell::new);
        let pid = Self {
            kp,
            ki,
            kd,
            min_output: min_output.into(),
            max_output: max_output.into(),
            ..Self::default()
        };
        pid.reset();
        pid
    }

    pub fn reset(&self) {
        self.last.update(|last| Sample {
            time: f64::MAX,
            integral: 0.0,
            error_sum: 0.0,
            ..last
        });
    }

    #[inline]
    pub fn update(&self, time: f64, input: f64) -> f64 {
        let last = self.last.get();
        let ki = self.ki.get();
        let mut now = Sample {
            time,
            input,
            error: self.setpoint.get() - input,
            ..last
        };
        let mut input_change = input - last.input;
        if now.error.abs() < self.epsilon.get() {
            (now.error, now.input, input_change) = (0.0, self.setpoint.get(), 0.0);
        }
        now.proportional = now.error * self.kp.get();
        let has_advanced = last.time < time;
        if has_advanced {
            let elapsed = time - last.time;
            now.change_rate = input_change / elapsed;
            now.integral = if ki == 0.0 {
                0.0
            } else {
                last.integral + now.error * elapsed * ki
            };
            now.derivative = -now.change_rate * self.kd.get();
        }
        now.output = now.proportional + now.integral + now.derivative;
        self.limit(&mut now, has_advanced && ki != 0.0);
        now.error_sum = if ki == 0.0 { 0.0 } else { now.integral / ki };
        self.last.set(now);
        now.output
    }

    /// Clamps the output. `unwinds` takes the excess out of the integral too.
    #[inline]
    fn limit(&self, sample: &mut Sample, unwinds: bool) {
        let (min, max) = (self.min_output.get(), self.max_output.get());
        let others = sample.proportional + sample.derivative;
        let mut integral = sample.integral;
        if sample.output > max {
            (sample.output, integral) = (max, max - others.min(max));
        }
        if sample.output < min {
            (sample.output, integral) = (min, min - others.max(min));
        }
        if unwinds {
            sample.integral = integral;
        }
    }
}

impl Structure for PidLoop {
    fn class() -> &'static Class {
        &PID_LOOP
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        let settings = [
            &self.kp,
            &self.ki,
            &self.kd,
            &self.min_output,
            &self.max_output,
            &self.setpoint,
        ];
        let [kp, ki, kd, min, max, setpoint] = settings.map(|setting| number(setting.get()));
        let [error, output] = [self.last.get().error, self.last.get().output].map(number);
        Ok(format!(
            "PIDLoop(Kp:{kp}, Ki:{ki}, Kd:{kd}, Min:{min}, Max:{max}, Setpoint:{setpoint}, Error:{error}, Output:{output})"
        ))
    }

    fn record(&self) -> Option<Record> {
        let names = ["Kp", "Ki", "Kd", "Setpoint", "MaxOutput", "MinOutput"];
        let settings = [
            &self.kp,
            &self.ki,
            &self.kd,
            &self.setpoint,
            &self.max_output,
            &self.min_output,
        ];
        let fields = names
            .into_iter()
            .zip(settings.map(|setting| Field::Number(setting.get())));
        let fields = fields.chain([("ExtraUnwind", Field::Boolean(false))]);
        Some(Record::of_fields(Self::SAVED_AS, fields).titled("PIDLoop"))
    }
}
