//! The feedback loop that cooked steering is built from, sampled once a step.

use crate::time::STEP;

/// A PID loop whose output is limited, and whose integral is trimmed to fit that limit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pid {
    pub kp: f64,
    pub ki: f64,
    pub kd: f64,
    /// Whether the integral runs back at twice the rate while the error opposes it.
    pub unwinds: bool,
    pub error: f64,
    pub change_rate: f64,
    pub integral: f64,
    pub limit: f64,
    pub output: f64,
    /// Whether the last step was sampled too.
    is_running: bool,
}

impl Pid {
    pub(super) fn new(kp: f64, ki: f64, unwinds: bool) -> Self {
        Self {
            kp,
            ki,
            unwinds,
            ..Self::default()
        }
    }

    pub fn reset(&mut self) {
        self.integral = 0.0;
        self.is_running = false;
    }

    #[inline]
    pub(super) fn update(&mut self, error: f64, limit: f64) -> f64 {
        if self.is_running {
            let boost = if self.unwinds && error * self.integral < 0.0 {
                2.0
            } else {
                1.0
            };
            self.integral += error * self.ki * boost * STEP;
            self.change_rate = (self.error - error) * (1.0 / STEP);
        }
        let prompt = self.kp * error - self.kd * self.change_rate;
        self.output = super::limit(prompt + self.integral, limit);
        if self.ki == 0.0 || !self.integral.is_finite() {
            self.integral = 0.0;
        } else if self.output.abs() == limit {
            self.integral = if self.output > 0.0 {
                (limit - prompt).max(0.0)
            } else {
                (-limit - prompt).min(0.0)
            };
        }
        self.error = error;
        self.limit = limit;
        self.is_running = true;
        self.output
    }
}
