//! Places where the ground is raised or lowered to meet a vessel.
//!
//! A save says how high a vessel stands, and the relief here may be a sphere or a coarse map. The
//! difference is spread over a wide, smooth mound, so that the vessel has its true altitude and
//! still stands on the ground.

use crate::math::Vec3;
use crate::math::elementary::square;
use crate::solar_system::{BodyId, Surface};

/// In metres. A mound's level top is half as wide as its foot.
const NARROWEST_FOOT: f64 = 200.0;
const NARROWEST_ISLAND_FOOT: f64 = 10_000.0;

/// The radius of a mound's foot, for each metre of its height.
const SPREAD: f64 = 20.0;

/// Two sites within this many metres would make a steep step between them.
const CLOSEST: f64 = 50.0;

#[derive(Clone, Debug)]
pub(super) struct Site {
    pub direction: Vec3,
    /// Of the ground at its middle.
    pub height: f64,
    /// What that adds to the relief.
    lift: f64,
    /// These are on a sphere of unit radius.
    foot: f64,
    closest: f64,
}

/// What the sites do to the ground at one place.
#[derive(Default)]
pub(super) struct Lift {
    pub metres: f64,
    pub is_on_a_site: bool,
}

impl Site {
    pub fn new(body: BodyId, direction: Vec3, height: f64, natural: f64) -> Self {
        let is_island = body.surface == Surface::Ocean && natural <= 0.0;
        let narrowest = if is_island {
            NARROWEST_ISLAND_FOOT
        } else {
            NARROWEST_FOOT
        };
        let lift = height - natural;
        let foot = narrowest.max(SPREAD * lift.abs()) / body.radius;
        Self {
            direction,
            height,
            lift,
            foot,
            closest: CLOSEST / body.radius,
        }
    }

    pub fn is_beside(&self, other: &Self) -> bool {
        (self.direction - other.direction).length() < self.closest
    }
}

/// Shepard's interpolation, which gives each site its own lift exactly, however the mounds overlap.
#[inline]
pub(super) fn lift(sites: &[Site], direction: Vec3) -> Lift {
    let mut weights = 0.0;
    let mut sum = 0.0;
    for site in sites {
        let distance_squared = (site.direction - direction).length_squared();
        if distance_squared < square(site.foot) {
            let weight = square(site.foot / distance_squared.sqrt().max(1e-12) - 1.0);
            weights += weight;
            sum += weight * site.lift;
        }
    }
    if weights == 0.0 {
        return Lift::default();
    }
    Lift {
        metres: sum / f64::max(weights, 1.0),
        is_on_a_site: weights >= 1.0,
    }
}
