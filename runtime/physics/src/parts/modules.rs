//! The figures of the things that a part can do.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::math::Curve;
use crate::{ONE_ATMOSPHERE, STANDARD_GRAVITY};

fn yes() -> bool {
    true
}

/// A capsule or probe core.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Command {
    pub minimum_crew: u32,
    /// Drawn each second.
    #[serde(default)]
    pub charge: f64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Decoupler {
    /// It lets go of the part that it is mounted on.
    pub radial: bool,
    /// The game's figure: each unit is an impulse of 10 N·s.
    pub ejection_force: f64,
    /// The stack node that lets go.
    pub node: Option<String>,
    #[serde(default)]
    pub both_sides: bool,
    /// Whether it is in a stage unless the player says otherwise.
    #[serde(default = "yes")]
    pub staged: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DockingPort {
    /// Ports dock only with their own size, such as `size1`.
    pub size: String,
    /// The node at the middle of its face. If the part has no such node, the face is that of its
    /// box.
    pub node: String,
    /// The way that the face looks.
    pub direction: [f64; 3],
}

/// A rocket engine.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Engine {
    /// In vacuum.
    pub max_thrust: f64,
    pub min_thrust: f64,
    pub solid: bool,
    pub throttleable: bool,
    pub can_shut_down: bool,
    /// The mixture, by units.
    pub propellants: BTreeMap<String, f64>,
    /// Seconds, by pressure in atmospheres.
    pub isp: Curve,
    /// How fast thrust follows the throttle, per second. Without it, at once.
    pub response: Option<f64>,
}

impl Engine {
    /// Tonnes a second at full throttle, at any altitude.
    pub fn max_mass_flow(&self) -> f64 {
        self.max_thrust / self.exhaust_speed(0.0)
    }

    /// At a pressure in kilopascals.
    #[inline]
    pub fn exhaust_speed(&self, pressure: f64) -> f64 {
        exhaust_speed(&self.isp, pressure)
    }

    /// The fraction of full flow that a throttle and a thrust limiter call for.
    #[inline]
    pub fn level(&self, throttle: f64, limiter: f64) -> f64 {
        let setting = if self.throttleable {
            throttle * limiter
        } else {
            limiter
        };
        if self.min_thrust > 0.0 {
            crate::math::lerp(self.min_thrust / self.max_thrust, 1.0, setting)
        } else {
            setting
        }
    }
}

#[inline]
fn exhaust_speed(isp: &Curve, pressure: f64) -> f64 {
    isp.at(pressure * (1.0 / ONE_ATMOSPHERE)).max(0.001) * STANDARD_GRAVITY
}

/// A science experiment.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Experiment {
    /// The game's name for it, such as `temperatureScan`.
    pub id: String,
    /// Whether it still works after its data has been sent.
    pub rerunnable: bool,
}

/// The base on which a player draws a fairing.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FairingBase {
    pub base_radius: f64,
    pub max_radius: f64,
    pub mass_per_area: f64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Gimbal {
    /// In degrees.
    pub range: f64,
}

/// Which of the game's sets of curves a lifting surface follows.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
pub enum LiftCurves {
    /// A fin or wing, which lifts along the part's Z.
    Default,
    /// The blunt end of a capsule, which lifts along its Y.
    CapsuleBottom,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LiftingSurface {
    pub coefficient: f64,
    pub curves: LiftCurves,
    pub only_if_node_free: Option<String>,
    /// Degrees through which the moving share of the surface turns.
    #[serde(default)]
    pub control_range: f64,
    #[serde(default)]
    pub control_fraction: f64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parachute {
    /// The pressure at which it half opens.
    pub min_pressure_atm: f64,
    /// The height at which it opens fully.
    pub deploy_altitude: f64,
    /// The share of each opening that is done in a second.
    pub semi_deployment_speed: f64,
    pub deployment_speed: f64,
    /// The kelvin that the canopy stands, which decide how fast it may be opened.
    pub max_temp: f64,
}

/// A kOS processor.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Processor {
    /// The size of its volume in bytes.
    pub disk: u64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rcs {
    /// In vacuum.
    pub thrust_per_nozzle: f64,
    pub propellant: String,
    pub isp: Curve,
    /// The way each nozzle points.
    pub nozzles: Vec<[f64; 3]>,
    /// Where they meet.
    #[serde(default)]
    pub hub: [f64; 3],
}

impl Rcs {
    /// At a pressure in kilopascals.
    pub fn exhaust_speed(&self, pressure: f64) -> f64 {
        exhaust_speed(&self.isp, pressure)
    }

    /// Tonnes a second through one nozzle.
    pub fn max_mass_flow(&self) -> f64 {
        self.thrust_per_nozzle / self.exhaust_speed(0.0)
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SolarPanel {
    /// Made each second, facing the Sun at Kerbin's distance.
    pub charge: f64,
    #[serde(default = "yes")]
    pub retractable: bool,
    /// It unfolds and follows the Sun. A panel that does not is always open.
    #[serde(default = "yes")]
    pub tracking: bool,
}

/// Torques in kN·m.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ReactionWheel {
    pub pitch: f64,
    pub yaw: f64,
    pub roll: f64,
    /// Drawn each second, for each axis at full torque.
    pub charge: f64,
}
