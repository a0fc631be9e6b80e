//! Game time, counted in whole physics steps so that it does not depend on how they are batched.

/// The length of a physics step in seconds. A tick is one step, or many under time warp.
pub const STEP: f64 = 0.02;

/// A moment: so many steps after the start of the simulation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    /// Universal time at step zero.
    pub origin: f64,
    pub step: u64,
}

impl Clock {
    pub fn starting_at(origin: f64) -> Self {
        Self { origin, step: 0 }
    }

    pub fn time(self) -> f64 {
        self.time_of(self.step)
    }

    pub fn time_of(self, step: u64) -> f64 {
        self.origin + step as f64 * STEP
    }

    pub fn seconds_since(self, step: u64) -> f64 {
        self.step.saturating_sub(step) as f64 * STEP
    }

    /// The last step that is not after `time`.
    pub fn step_before(self, time: f64) -> u64 {
        ((time - self.origin) / STEP) as u64
    }

    /// The first step that is not before `time`, rounding errors aside.
    pub fn step_reaching(self, time: f64) -> u64 {
        ((time - self.origin) / STEP - 1e-6).ceil() as u64
    }
}
