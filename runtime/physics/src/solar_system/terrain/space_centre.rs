//! The space centre, which the game builds on top of Kerbin's relief.
//!
//! The heights are from vessels in saves. The outlines are estimates.

use crate::math::elementary::hypot;
use crate::math::{Vec3, lerp};
use crate::solar_system::{BodyId, Coordinates};

/// The launch pad on Kerbin.
pub const LAUNCH_PAD: Coordinates = Coordinates {
    latitude: -0.0972077945,
    longitude: -74.5576753879,
};

pub(super) const PAD_HEIGHT: f64 = 72.4;
const RUNWAY_HEIGHT: f64 = 68.7;
const PAVED_HEIGHT: f64 = 67.8;
const PLAIN_HEIGHT: f64 = 64.7;

/// On a sphere the space centre is one plateau of this radius.
const PLATEAU_RADIUS: f64 = 5000.0;

/// The metres over which one level slopes to the next.
const BANK: f64 = 40.0;

#[derive(Clone, Debug)]
pub(super) struct SpaceCentre {
    pad: Vec3,
}

impl SpaceCentre {
    pub fn new() -> Self {
        Self {
            pad: LAUNCH_PAD.direction(),
        }
    }

    pub fn is_on_plateau(&self, direction: Vec3) -> bool {
        self.distance(direction) < PLATEAU_RADIUS
    }

    pub fn on_a_sphere(&self, direction: Vec3) -> f64 {
        if self.is_on_plateau(direction) {
            PAD_HEIGHT
        } else {
            0.0
        }
    }

    /// The real land round it is nearly as high as its plain.
    pub fn on_its_coast(&self, direction: Vec3, natural: f64) -> f64 {
        self.built_on(direction, natural, 1000.0)
    }

    /// Made-up hills must keep well away from a rocket's path.
    pub fn among_hills(&self, direction: Vec3, natural: f64) -> f64 {
        self.built_on(direction, natural, 40_000.0)
    }

    fn distance(&self, direction: Vec3) -> f64 {
        (direction - self.pad).length() * BodyId::KERBIN.radius
    }

    /// The plain gives way to the natural ground over `margin` metres.
    fn built_on(&self, direction: Vec3, natural: f64, margin: f64) -> f64 {
        let from_pad = self.distance(direction);
        if from_pad > PLATEAU_RADIUS + margin {
            return natural;
        }
        let offset = (direction - self.pad) * BodyId::KERBIN.radius;
        let east = offset.dot(self.pad.cross(Vec3::Y));
        let north = offset.y;
        let from_middle = hypot(east + 550.0, north - 50.0);
        let from_runway = ((east + 550.0).abs() - 1250.0).max((north - 505.0).abs() - 35.0);
        // Each level has its height, the distance beyond its edge, and the width of its bank.
        let levels = [
            (PLAIN_HEIGHT, from_middle - 1600.0, margin),
            (PAVED_HEIGHT, from_middle - 650.0, BANK),
            (RUNWAY_HEIGHT, from_runway, BANK),
            (PAD_HEIGHT, from_pad - 50.0, BANK),
        ];
        let mut height = natural;
        for (level, beyond, bank) in levels {
            height = lerp(level, height, (beyond / bank).clamp(0.0, 1.0));
        }
        height
    }
}
