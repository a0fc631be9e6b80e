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
    /// The rotation input when neither a raw input nor cooked steering overrides it.
    pub pilot_trim: Vec3,
    pub sas_mode: SasMode,
    pub nav_mode: NavMode,
    groups: u32,
    /// `CONFIG:SUPPRESSAUTOPILOT`: nothing that a script holds has any effect.
    is_suppressed: bool,
}

/// `SHIP:CONTROL`. An input of zero leaves its axis to the autopilots.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RawControls {
    pub throttle: f64,
    pub rotation: Vec3,
    /// It has no effect: the game has added its trim by the time that kOS sets this one.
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

    #[doc(hidden)]
    pub fn is_suppressed(&self) -> bool {
        self.is_suppressed
    }

    #[doc(hidden)]
    pub fn suppress(&mut self, is_suppressed: bool) {
        self.is_suppressed = is_suppressed;
    }

    /// What cooked steering aims for, if it is in control.
    pub(crate) fn effective_steering(&self) -> Option<Steering> {
        self.steering.filter(|_| !self.is_suppressed)
    }

    /// The throttle that the engines get.
    pub fn effective_throttle(&self) -> f64 {
        let throttle = if self.raw.throttle == 0.0 && !self.is_suppressed {
            self.throttle.unwrap_or(self.pilot_throttle)
        } else {
            self.contested_throttle()
        };
        limit(throttle, 1.0).max(0.0)
    }

    /// kOS applies the raw inputs after the locks, but only while one that moves the vessel is in use.
    #[cold]
    fn contested_throttle(&self) -> f64 {
        let is_raw_in_use = self.raw.rotation != Vec3::ZERO || self.raw.translation != Vec3::ZERO;
        match self.throttle {
            _ if self.is_suppressed => self.pilot_throttle,
            Some(locked) if !is_raw_in_use => locked,
            _ => self.raw.throttle,
        }
    }

    /// The rotation input, given what the autopilots want.
    pub(crate) fn rotation(&self, automatic: Vec3) -> Vec3 {
        let manual = match self.steering {
            _ if self.is_suppressed => self.pilot_trim,
            Some(_) => self.raw.rotation,
            None => self.raw.rotation + self.pilot_trim,
        };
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
        if self.is_on(ActionGroup::Rcs) && !self.is_suppressed {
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
