//! The three ways in which a vessel moves, and its attitude.
//!
//! Each also tracks the angle of the axes that scripts see, which turn with the body while the
//! vessel is low.

use std::cell::Cell;

use super::Vessel;
use crate::math::{Quat, Vec3};
use crate::memo::Memo;
use crate::orbit::{EncounterSearch, Orbit, State};
use crate::solar_system::{BodyId, Terrain, eastward_turn};
use crate::time::Clock;

#[derive(Clone, Debug)]
pub(super) enum Motion {
    Resting(SurfacePose),
    /// Gravity is the only force.
    Coasting(Coast),
    /// Integrated step by step.
    Free {
        state: State,
        axes_angle: f64,
    },
}

/// A pose on the surface, in the body's own axes.
#[derive(Clone, Copy, Debug)]
pub(super) struct SurfacePose {
    pub position: Vec3,
    pub facing: Quat,
    pub is_afloat: bool,
    /// The scripts' axes less the body's rotation.
    pub axes_offset: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Coast {
    pub orbit: Orbit,
    /// Predictions share the search, which gives the same answers however far it has been taken.
    pub search: Cell<EncounterSearch>,
    /// The last step before the vessel comes down to the air, or may come near the ground.
    pub last_step: u64,
    /// At the orbit's epoch.
    pub axes_angle: f64,
    /// The axes turn within this many seconds of the periapsis.
    turning_half_span: f64,
}

impl Coast {
    pub fn new(orbit: Orbit, floor: f64, axes_angle: f64, clock: Clock) -> Self {
        let body = orbit.body;
        let is_low = orbit.periapsis_radius() < floor
            && orbit.state_at(orbit.epoch).position.length() < floor;
        let descent = if is_low {
            Some(orbit.epoch)
        } else {
            orbit.next_descent(floor, orbit.epoch)
        };
        Self {
            orbit,
            search: Cell::new(EncounterSearch::new(&orbit, orbit.epoch)),
            last_step: descent.map_or(u64::MAX, |time| clock.step_before(time)),
            axes_angle,
            turning_half_span: orbit
                .half_span_below(body.turning_axes_radius())
                .unwrap_or(0.0),
        }
    }

    pub fn with_search<R>(&self, extend: impl FnOnce(&mut EncounterSearch) -> R) -> R {
        let mut search = self.search.get();
        let found = extend(&mut search);
        self.search.set(search);
        found
    }

    pub fn axes_angle(&self, time: f64) -> f64 {
        if self.turning_half_span == 0.0 {
            return self.axes_angle;
        }
        self.axes_angle
            + self.orbit.body.rotation_rate()
                * self.orbit.time_near_periapsis(self.turning_half_span, time)
    }
}

/// A facing at some step, and a steady spin from then on. As in the game, there is no gyroscopic
/// torque.
#[derive(Clone, Copy, Debug)]
pub(super) struct Attitude {
    pub facing: Quat,
    /// In the vessel's axes.
    pub spin: Vec3,
    pub step: u64,
}

impl Attitude {
    pub fn new(facing: Quat, spin: Vec3, clock: Clock) -> Self {
        Self {
            facing,
            spin,
            step: clock.step,
        }
    }

    #[inline]
    fn facing(&self, clock: Clock) -> Quat {
        if clock.step == self.step || self.spin == Vec3::ZERO {
            return self.facing;
        }
        self.facing_after_spin(clock)
    }

    #[inline(never)]
    fn facing_after_spin(&self, clock: Clock) -> Quat {
        self.facing
            * Quat::from_axis_angle(
                self.spin,
                self.spin.length() * clock.seconds_since(self.step),
            )
    }
}

impl Vessel {
    /// The position and velocity of the centre of mass, from the body's centre.
    #[inline(always)]
    pub fn state(&self) -> State {
        match &self.motion {
            Motion::Free { state, .. } => *state,
            _ => self
                .known_state
                .get_or(self.clock.step, || self.find_state()),
        }
    }

    #[inline(never)]
    fn find_state(&self) -> State {
        match &self.motion {
            Motion::Free { state, .. } => *state,
            Motion::Coasting(coast) => coast.orbit.state_at(self.time()),
            Motion::Resting(pose) => {
                let position = self.body.rotation(self.time()) * pose.position;
                State {
                    position,
                    velocity: self.body.ground_velocity(position),
                }
            }
        }
    }

    /// The position and velocity from the centre of any body.
    pub fn state_from(&self, body: BodyId) -> State {
        self.state() + self.body.state_from(body, self.time())
    }

    /// The rotation from the vessel's axes to inertial ones.
    #[inline]
    pub fn facing(&self) -> Quat {
        match &self.motion {
            Motion::Resting(pose) => self.body.rotation(self.time()) * pose.facing,
            _ => self.attitude.facing(self.clock),
        }
    }

    /// Radians east from the inertial axes to those that go with this vessel.
    pub(crate) fn axes_angle(&self) -> f64 {
        match &self.motion {
            Motion::Resting(pose) => self.body.rotation_angle(self.time()) + pose.axes_offset,
            Motion::Coasting(coast) => coast.axes_angle(self.time()),
            Motion::Free { axes_angle, .. } => *axes_angle,
        }
    }

    /// The rotation to inertial axes from those that are `offset` radians east of this vessel's.
    #[inline]
    pub(crate) fn axes(&self, offset: f64) -> Quat {
        self.known_axes
            .get_or((self.clock.step, offset), || self.find_axes(offset))
    }

    #[inline(never)]
    fn find_axes(&self, offset: f64) -> Quat {
        let angle = self.axes_angle() + offset;
        self.known_turn
            .get_or(angle.to_bits(), || eastward_turn(angle))
    }

    pub(super) fn set_motion(&mut self, motion: Motion) {
        self.motion = motion;
        self.airborne_until = 0;
        self.known_state = Memo::new();
        self.known_axes = Memo::new();
    }

    /// Puts the vessel in flight at this state, keeping its facing.
    pub(super) fn set_free(&mut self, state: State) {
        let facing = self.facing();
        if let Motion::Resting(_) = self.motion {
            self.attitude.spin = facing.inverse() * self.body.angular_velocity();
        }
        self.attitude = Attitude::new(facing, self.attitude.spin, self.clock);
        self.set_motion(Motion::Free {
            state,
            axes_angle: self.axes_angle(),
        });
    }

    /// The distance from the body's centre below which more than gravity may act.
    pub(super) fn floor(&self, terrain: &Terrain) -> f64 {
        if self.systems.is_debris {
            return self.body.radius;
        }
        self.body.radius
            + self
                .body
                .atmosphere_depth()
                .max(terrain.ceiling(self.body) + self.systems.radius)
    }

    /// Puts the vessel on a conic.
    pub(super) fn set_coasting(&mut self, orbit: Orbit, axes_angle: f64, terrain: &Terrain) {
        self.body = orbit.body;
        self.set_motion(Motion::Coasting(Coast::new(
            orbit,
            self.floor(terrain),
            axes_angle,
            self.clock,
        )));
        self.survey(terrain);
    }

    /// Gives a vessel in flight a new facing at once, and stops its spin.
    pub fn turn_to(&mut self, facing: Quat) {
        self.attitude = Attitude::new(facing, Vec3::ZERO, self.clock);
    }

    /// Puts a vessel in free flight on its conic, unless it is too low for one.
    pub(crate) fn take_to_conic(&mut self, terrain: &Terrain) {
        if let Motion::Free { state, axes_angle } = self.motion
            && (state.position.length() > self.floor(terrain)
                || self.steps_clear_of_peaks(terrain) > 0)
        {
            self.set_coasting(
                Orbit::from_state(self.body, state, self.time()),
                axes_angle,
                terrain,
            );
        }
    }

    /// Starts the vessel's flight on an orbit, with its nose prograde.
    pub(crate) fn place_in_orbit(&mut self, orbit: Orbit, terrain: &Terrain) {
        let state = orbit.state_at(self.time());
        self.attitude = Attitude::new(
            Quat::look(state.velocity, state.position),
            Vec3::ZERO,
            self.clock,
        );
        self.body = orbit.body;
        self.set_motion(Motion::Free {
            state,
            axes_angle: 0.0,
        });
        self.take_to_conic(terrain);
        self.controls.nav_mode = crate::control::NavMode::Orbit;
    }
}
