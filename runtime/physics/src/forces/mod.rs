//! The forces on a vessel other than gravity, in its own axes.
//!
//! Each model here is built when the vessel's parts change, so that a step only does arithmetic.

mod air_curves;
mod airframe;
mod cubes;
mod engines;
mod fins;
mod parachutes;
mod thrusters;
mod wheels;

use std::ops::AddAssign;

pub use airframe::Airframe;
pub use engines::Engines;
pub use fins::Fins;
pub use parachutes::{Parachutes, is_safe_to_open};
pub use thrusters::Thrusters;
pub use wheels::Wheels;

use crate::math::Vec3;
use crate::solar_system::Air;

/// A force through the centre of mass, and a torque about it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Load {
    pub force: Vec3,
    pub torque: Vec3,
    /// Torque against the spin, for each radian a second. It is kept apart to be integrated
    /// implicitly.
    pub damping: Vec3,
}

impl Load {
    /// Adds a force that acts at `arm` from the centre of mass.
    #[inline]
    fn push(&mut self, force: Vec3, arm: Vec3) {
        self.force += force;
        self.torque += arm.cross(force);
    }
}

impl AddAssign for Load {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.force += other.force;
        self.torque += other.torque;
        self.damping += other.damping;
    }
}

/// What the pilot or autopilot asks for in one step. All run from -1 to 1 but the throttle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Demand {
    pub throttle: f64,
    /// Torque about the vessel's three axes.
    pub torque: Vec3,
    pub translation: Vec3,
}

/// The air as a moving vessel meets it.
#[derive(Clone, Copy, Debug)]
pub struct Airflow {
    pub air: Air,
    /// The unit vector along which the vessel moves through the air.
    pub direction: Vec3,
    pub speed: f64,
    pub mach: f64,
    pub dynamic_pressure: f64,
}

impl Airflow {
    #[inline]
    pub fn new(air: Air, velocity: Vec3) -> Self {
        let speed = velocity.length();
        Self {
            air,
            direction: if speed > 0.0 {
                velocity * (1.0 / speed)
            } else {
                Vec3::ZERO
            },
            speed,
            mach: speed / air.speed_of_sound,
            dynamic_pressure: air.dynamic_pressure(speed),
        }
    }

    /// The drag on each square metre of weighted area.
    #[inline]
    fn drag_per_area(&self) -> f64 {
        const GLOBAL_FACTOR: f64 = 0.8;
        let reynolds = air_curves::PSEUDO_REYNOLDS.at(self.air.density * self.speed);
        self.dynamic_pressure * air_curves::DRAG_BY_MACH.at(self.mach) * reynolds * GLOBAL_FACTOR
    }
}

const AXES: [Vec3; 3] = [Vec3::X, Vec3::Y, Vec3::Z];
