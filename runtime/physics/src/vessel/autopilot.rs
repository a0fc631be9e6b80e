//! From the controls to what is asked of the actuators: who steers, and towards what.

use super::motion::{Attitude, Motion};
use super::{Surroundings, Vessel};
use crate::assembly::ActionGroup;
use crate::control::{Handling, NavMode, SasMode, Steering, flip_senses};
use crate::forces::{Airflow, Demand};
use crate::math::elementary::square;
use crate::math::{Quat, Vec3};
use crate::orbit::State;

/// The navball shows orbital speed above this share of the body's radius.
const ORBIT_MODE_ALTITUDE: f64 = 0.06;

impl Vessel {
    /// Whether anything is trying to turn the vessel.
    pub(super) fn is_turning(&self) -> bool {
        let controls = &self.controls;
        let is_holding = controls.sas_mode == SasMode::StabilityAssist
            && self.sas.is_settled(self.attitude.spin);
        controls.effective_steering().is_some()
            || controls.rotation(Vec3::ZERO) != Vec3::ZERO
            || (controls.is_on(ActionGroup::Sas) && !is_holding)
    }

    /// Whether SAS has to be told where the target is.
    pub(crate) fn watches_target(&self) -> bool {
        let controls = &self.controls;
        let by_mode = matches!(controls.sas_mode, SasMode::Target | SasMode::AntiTarget);
        self.target.is_some()
            && controls.is_on(ActionGroup::Sas)
            && (by_mode || controls.nav_mode == NavMode::Target)
    }

    /// Stops the vessel's rotation, as going on rails does.
    pub(crate) fn stop_rotation(&mut self) {
        self.attitude = Attitude::new(self.facing(), Vec3::ZERO, self.clock);
    }

    pub(super) fn decide(
        &mut self,
        facing: Quat,
        flow: Option<&Airflow>,
        surroundings: &Surroundings,
    ) -> Demand {
        let automatic = self.steer(facing, flow, surroundings);
        let rotation = self.controls.rotation(automatic);
        if rotation != automatic {
            self.sas.release();
        }
        let throttle = self.controls.effective_throttle();
        Demand {
            throttle,
            torque: flip_senses(rotation),
            translation: self.controls.translation(),
        }
    }

    /// The rotation input of cooked steering or of SAS.
    fn steer(&mut self, facing: Quat, flow: Option<&Airflow>, surroundings: &Surroundings) -> Vec3 {
        let goal = self
            .controls
            .effective_steering()
            .map(|steering| match steering {
                Steering::Direction(goal) => {
                    facing.inverse() * self.axes(surroundings.axes_offset) * goal
                }
                Steering::Kill => Quat::IDENTITY,
            });
        let uses_sas = self.controls.is_on(ActionGroup::Sas);
        let is_held = matches!(self.motion, Motion::Resting(_));
        if is_held || uses_sas || goal.is_none() {
            self.steering.stand_by(goal);
        }
        if is_held || !(uses_sas || goal.is_some()) {
            self.sas.release();
            return Vec3::ZERO;
        }
        let handling = Handling {
            rate: flip_senses(self.attitude.spin),
            inertia: self.systems.mass.inertia,
            authority: self.torques_in(flow).total(),
        };
        let aim = || {
            self.sas_aim(surroundings.target)
                .map(|aim| Quat::from_to(Vec3::Z, facing.inverse() * aim))
        };
        match goal {
            Some(goal) if !uses_sas => self.steering.steer(goal, &handling),
            _ => match goal.or_else(aim) {
                Some(goal) => self.sas.follow(goal, &handling),
                None => self.sas.hold(facing, &handling),
            },
        }
    }

    /// The way that SAS's mode points, if it points anywhere.
    fn sas_aim(&self, target: Option<State>) -> Option<Vec3> {
        let position = self.state().position;
        let velocity = match (self.controls.nav_mode, target) {
            (NavMode::Surface, _) => self.surface_velocity(),
            (NavMode::Target, Some(target)) => -target.velocity,
            _ => self.state().velocity,
        };
        // Like the game's, it gives up on a marker that is about to flip.
        let axis = |index: usize| {
            (velocity.length() > 1.0).then(|| State { position, velocity }.maneuver_axes()[index])
        };
        match self.controls.sas_mode {
            SasMode::StabilityAssist => None,
            SasMode::RadialOut => axis(0),
            SasMode::RadialIn => axis(0).map(|aim| -aim),
            SasMode::Normal => axis(1),
            SasMode::Antinormal => axis(1).map(|aim| -aim),
            SasMode::Prograde => axis(2),
            SasMode::Retrograde => axis(2).map(|aim| -aim),
            SasMode::Target => target.map(|target| target.position),
            SasMode::AntiTarget => target.map(|target| -target.position),
            SasMode::Maneuver => self.burn_vector(self.nodes.first()?.id),
        }
    }

    /// Changes the navball's mode if the vessel has passed the height for it.
    pub(super) fn update_nav_mode(&mut self, before: Vec3, after: Vec3) {
        let threshold = square(self.body.radius * (1.0 + ORBIT_MODE_ALTITUDE));
        let is_high = after.length_squared() > threshold;
        if is_high != (before.length_squared() > threshold)
            && self.controls.nav_mode != NavMode::Target
        {
            self.controls.nav_mode = if is_high {
                NavMode::Orbit
            } else {
                NavMode::Surface
            };
        }
    }
}
