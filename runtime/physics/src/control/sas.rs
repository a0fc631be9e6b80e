//! The stock stability system. The game's own law is not published: this one turns at a rate that
//! it can stop from.

use super::{Handling, flip_senses, limit};
use crate::math::{Quat, Vec3};

/// How briskly, per second, an error of angle and one of rate are taken out.
const ANGLE_GAIN: f64 = 2.0;
const RATE_GAIN: f64 = 8.0;

/// The share of the torque that a turn counts on for stopping.
const BRAKING_SHARE: f64 = 0.5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SasMode {
    #[default]
    StabilityAssist,
    Prograde,
    Retrograde,
    Normal,
    Antinormal,
    RadialOut,
    RadialIn,
    Target,
    AntiTarget,
    Maneuver,
}

/// What the navball measures velocity against, and so what SAS calls prograde.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NavMode {
    #[default]
    Surface,
    Orbit,
    Target,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Sas {
    /// The facing being held, once the vessel has all but stopped turning.
    pub held: Option<Quat>,
}

impl Sas {
    pub fn release(&mut self) {
        self.held = None;
    }

    /// Whether the vessel is so steady on its held facing that nothing is left to do.
    pub fn is_settled(&self, spin: Vec3) -> bool {
        self.held.is_some() && spin == Vec3::ZERO
    }

    /// The rotation input that stops the vessel, and then keeps its facing.
    pub fn hold(&mut self, facing: Quat, handling: &Handling) -> Vec3 {
        if self.held.is_none() && handling.rate.length() < 0.01 {
            self.held = Some(facing);
        }
        self.held.map_or_else(
            || turn_by(Vec3::ZERO, handling),
            |held| turn_to(facing.inverse() * held, handling),
        )
    }

    /// The rotation input towards `goal`, which is in the vessel's axes.
    pub fn follow(&mut self, goal: Quat, handling: &Handling) -> Vec3 {
        self.release();
        turn_to(goal, handling)
    }
}

fn turn_to(goal: Quat, handling: &Handling) -> Vec3 {
    // Twice a quaternion's vector part is its angle when that is small, and never less than 60% of
    // it.
    turn_by(
        flip_senses(Vec3::new(goal.x, goal.y, goal.z) * 2f64.copysign(goal.w)),
        handling,
    )
}

fn turn_by(angles: Vec3, handling: &Handling) -> Vec3 {
    let [angles, rates, inertias, torques] =
        [angles, handling.rate, handling.inertia, handling.authority].map(Vec3::to_array);
    let input = |axis: usize| {
        let acceleration = torques[axis] / inertias[axis];
        let stoppable = (2.0 * BRAKING_SHARE * acceleration * angles[axis].abs()).sqrt();
        limit(
            (limit(ANGLE_GAIN * angles[axis], stoppable) - rates[axis]) * RATE_GAIN / acceleration,
            1.0,
        )
    };
    std::array::from_fn(input).into()
}
