//! The controls that a script sets, and the autopilots that act on them.
//!
//! Rotation inputs are `(pitch, yaw, roll)` as a pilot has them: nose up, nose to starboard,
//! starboard wing down.

mod pid;
mod sas;
mod steering;

pub use pid::Pid;
pub(crate) use sas::Sas;
pub use sas::{NavMode, SasMode};
pub use steering::{AxisSettings, SteeringManager};

use crate::assembly::ActionGroup;
use crate::math::{Quat, Vec3};

/// Turns a pilot's pitch, yaw and roll into turns about the vessel's X, Y and Z, and back.
pub(crate) fn flip_senses(rotation: Vec3) -> Vec3 {
    Vec3::new(-rotation.x, rotation.y, -rotation.z)
}

/// What cooked steering aims for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Steering {
    /// A facing, in the axes that scripts see.
    Direction(Quat),
    /// No rotation.
    Kill,
}

/// Everything that a script or a pilot can set. Inputs beyond their range are clamped when they are
/// used.
#[derive(Clone, Debug, Default)]
pub struct Controls {
    /// `LOCK THROTTLE`.
    pub throttle: Option<f64>,
    /// `LOCK STEERING`.
    pub steering: Option<Steering>,
    pub raw: RawControls,
    /// The throttle when nothing overrides it.
    pub pilot_throttle: f64,
    /// The rotation input when nothing overrides it.
    pub pilot_trim: Vec3,
    pub sas_mode: SasMode,
    pub nav_mode: NavMode,
    groups: u32,
}

/// `SHIP:CONTROL`. An input of zero leaves its axis to the autopilots.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RawControls {
    pub throttle: f64,
    pub rotation: Vec3,
    pub trim: Vec3,
    /// Starboard, top and fore.
    pub translation: Vec3,
}

impl Controls {
    pub fn is_on(&self, group: ActionGroup) -> bool {
        self.groups & group.bit() != 0
    }

    pub(crate) fn switch(&mut self, group: ActionGroup, state: bool) {
        self.groups = if state {
            self.groups | group.bit()
        } else {
            self.groups & !group.bit()
        };
    }

    /// The throttle that the engines get.
    pub fn effective_throttle(&self) -> f64 {
        let manual = if self.raw.throttle != 0.0 {
            self.raw.throttle
        } else {
            self.pilot_throttle
        };
        limit(self.throttle.unwrap_or(manual), 1.0).max(0.0)
    }

    /// The rotation input, given what the autopilots want.
    pub(crate) fn rotation(&self, automatic: Vec3) -> Vec3 {
        let manual = self.raw.rotation + self.raw.trim + self.pilot_trim;
        let pick = |manual: f64, automatic: f64| {
            limit(if manual != 0.0 { manual } else { automatic }, 1.0)
        };
        Vec3::new(
            pick(manual.x, automatic.x),
            pick(manual.y, automatic.y),
            pick(manual.z, automatic.z),
        )
    }

    /// The translation input, which only RCS answers.
    pub(crate) fn translation(&self) -> Vec3 {
        if self.is_on(ActionGroup::Rcs) {
            self.raw.translation.map(|input| limit(input, 1.0))
        } else {
            Vec3::ZERO
        }
    }
}

/// Brings a value within `bound` of zero. What is not a number becomes zero.
#[inline]
pub(crate) fn limit(value: f64, bound: f64) -> f64 {
    // A step is one long chain of dependent operations. A predicted branch adds nothing to it,
    // where `min` and `max` would.
    if value.abs() <= bound {
        return value;
    }
    std::hint::cold_path();
    if value.is_nan() {
        0.0
    } else {
        value.min(bound).max(-bound)
    }
}

/// What an autopilot knows of its vessel. The vectors are by pitch, yaw and roll.
pub(crate) struct Handling {
    pub rate: Vec3,
    pub inertia: Vec3,
    /// The torque at full input.
    pub authority: Vec3,
}
