//! What a script flies with: locked controls, raw ones, action groups and time warp.

pub mod cooked;
pub mod groups;
pub mod raw;
pub mod steering_manager;
pub mod warp;

use crate::builtins::structures::pid::PidLoop;
use crate::prelude::*;

/// Settings that the model has no place for, such as those of wheels and of the map.
#[derive(Default)]
pub struct Kept {
    wheel_throttle: f64,
    wheel_steering: Option<Value>,
    wheels: raw::Wheels,
    pilot_wheels: raw::Wheels,
    is_map_shown: bool,
    shows_facing_vectors: bool,
    shows_angular_vectors: bool,
    shows_steering_statistics: bool,
    logs_steering: bool,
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
