//! What a script flies with: locked controls, raw ones, action groups and time warp.

pub mod cooked;
pub mod groups;
pub mod raw;
pub mod steering_manager;
pub mod warp;

use crate::prelude::*;
use crate::structures::pid::PidLoop;

/// Settings that the model has no place for, such as those of wheels and of the map.
#[derive(Default)]
pub struct Kept {
    wheel_throttle: f64,
    wheel_steering: Option<Value>,
    /// The raw steering and throttle of wheels, their trims, and the pilot's own.
    wheels: [f64; 7],
    is_map_shown: bool,
    /// The steering manager's switches for arrows, statistics and files.
    steering_switches: [bool; 4],
    /// The script's copies of the steering manager's rate loops.
    rate_loops: [Option<Gc<PidLoop>>; 3],
    pub is_terminal_open: bool,
}

impl Kept {
    pub fn trace(&self, tracer: &mut Tracer) {
        tracer.values(self.wheel_steering);
        tracer.values(self.rate_loops.into_iter().flatten().map(Value::from));
    }
}
