//! The state and the settings of a part's modules. Limiters run from 0 to 1.

use crate::math::Vec3;
use crate::math::elementary::hypot;
use crate::parts::Parachute;

#[derive(Clone, Copy, Debug)]
pub struct EngineState {
    pub is_ignited: bool,
    pub has_flamed_out: bool,
    pub limiter: f64,
    /// The present share of the full flow.
    pub level: f64,
    /// The present thrust.
    pub thrust: f64,
}

impl Default for EngineState {
    fn default() -> Self {
        Self {
            is_ignited: false,
            has_flamed_out: false,
            limiter: 1.0,
            level: 0.0,
            thrust: 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct GimbalSettings {
    pub is_locked: bool,
    pub limiter: f64,
    /// Whether it answers to pitch, yaw and roll.
    pub rotation: [bool; 3],
}

impl Default for GimbalSettings {
    fn default() -> Self {
        Self {
            is_locked: false,
            limiter: 1.0,
            rotation: [true; 3],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct RcsSettings {
    pub is_enabled: bool,
    pub limiter: f64,
    /// Whether it answers to pitch, yaw and roll.
    pub rotation: [bool; 3],
    /// Whether it answers to translation to starboard, top and fore.
    pub translation: [bool; 3],
    /// Whether the throttle counts as translation to fore.
    pub follows_throttle: bool,
    /// Whether a nozzle that fires at all fires fully.
    pub is_full_thrust: bool,
    /// Inputs smaller than this are ignored.
    pub deadband: f64,
}

impl Default for RcsSettings {
    fn default() -> Self {
        Self {
            is_enabled: true,
            limiter: 1.0,
            rotation: [true; 3],
            translation: [true; 3],
            follows_throttle: false,
            is_full_thrust: false,
            deadband: 0.05,
        }
    }
}

/// One for each axis that is on, and zero for the others.
pub(crate) fn axis_mask(axes: [bool; 3]) -> Vec3 {
    axes.map(f64::from).into()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CanopyStage {
    #[default]
    Packed,
    /// Waiting for thick enough air and a safe speed.
    Armed,
    HalfOpen,
    Open,
    Cut,
}

/// A parachute.
#[derive(Clone, Copy, Debug, Default)]
pub struct Canopy {
    pub stage: CanopyStage,
    /// How far the opening into that stage has gone, from 0 to 1.
    pub progress: f64,
    /// In atmospheres.
    pub min_pressure: f64,
    pub deploy_altitude: f64,
}

impl Canopy {
    pub(super) fn packed(parachute: &Parachute) -> Self {
        Self {
            min_pressure: parachute.min_pressure_atm,
            deploy_altitude: parachute.deploy_altitude,
            ..Self::default()
        }
    }

    pub fn is_out(&self) -> bool {
        matches!(self.stage, CanopyStage::HalfOpen | CanopyStage::Open)
    }
}

/// A part's experiment and its container.
#[derive(Clone, Debug, Default)]
pub struct Science {
    pub findings: Option<Findings>,
    /// Whether the experiment can be run no more.
    pub is_spent: bool,
    pub stored: Vec<Findings>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings {
    /// The id of the experiment.
    pub experiment: String,
    /// Where it was run, in words.
    pub place: String,
}

/// A closed fairing's shell.
#[derive(Clone, Debug)]
pub struct Fairing {
    /// Rings from the base up, each a height and a radius.
    pub rings: Vec<(f64, f64)>,
}

impl Fairing {
    /// The area of the shell.
    pub(super) fn area(&self) -> f64 {
        let band = |[(low, below), (high, above)]: &[(f64, f64); 2]| {
            std::f64::consts::PI * (below + above) * hypot(above - below, high - low)
        };
        self.rings.array_windows().map(band).sum()
    }

    /// Whether a point, in the base's axes, is inside the shell.
    pub fn encloses(&self, point: Vec3) -> bool {
        self.rings.windows(2).any(|pair| {
            let ((low, low_radius), (high, high_radius)) = (pair[0], pair[1]);
            let radius = crate::math::lerp(low_radius, high_radius, (point.y - low) / (high - low));
            point.y > low && point.y <= high && hypot(point.x, point.z) < radius
        })
    }
}
