//! What a script flies with: locked controls, raw ones, action groups and time warp.

pub mod cooked;
pub mod groups;
pub mod raw;
pub mod steering_manager;
pub mod warp;

use crate::builtins::prelude::*;
use crate::builtins::structures::pid::PidLoop;

/// Settings that the model has no place for, such as those of wheels and of the map.
#[derive(Default, Trace)]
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
