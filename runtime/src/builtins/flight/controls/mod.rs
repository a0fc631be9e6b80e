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
    wheel_steering: f64,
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
    /// Whether this machine holds the throttle and the steering, and so lets go of them at its end.
    holds_throttle: bool,
    holds_steering: bool,
    /// What STEERING aimed for when it was let go.
    last_goal: Option<Quat>,
    is_raw_bound: bool,
    /// The tick in which SAS last came on.
    sas_came_on: Option<u64>,
    /// The ticks in which STEERING was held while SAS was on.
    ticks_against_sas: u64,
    /// The seconds into the run at which the throttle was last opened under rails warp.
    pub(super) burn_on_rails: Option<f64>,
}
