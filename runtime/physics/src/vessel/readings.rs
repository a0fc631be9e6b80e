//! A vessel's instruments.

use std::sync::Arc;

use super::Vessel;
use super::motion::Motion;
use crate::assembly::{ActionGroup, Hull, MassProperties, Part, StageFigures, StagingPlan};
use crate::control::flip_senses;
use crate::forces::{self, Airflow};
use crate::math::Vec3;
use crate::solar_system::{Air, BodyId, Coordinates};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Prelaunch,
    Landed,
    Splashed,
    Flying,
    SubOrbital,
    Orbiting,
    Escaping,
}

impl Status {
    /// As `SHIP:STATUS` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Prelaunch => "PRELAUNCH",
            Self::Landed => "LANDED",
            Self::Splashed => "SPLASHED",
            Self::Flying => "FLYING",
            Self::SubOrbital => "SUB_ORBITAL",
            Self::Orbiting => "ORBITING",
            Self::Escaping => "ESCAPING",
        }
    }
}

/// The torque that each kind of actuator can give, by pitch, yaw and roll, in kN·m.
#[derive(Clone, Copy, Debug)]
pub struct Torques {
    pub wheels: Vec3,
    pub gimbals: Vec3,
    pub thrusters: Vec3,
    pub fins: Vec3,
}

impl Torques {
    pub fn total(&self) -> Vec3 {
        self.wheels + self.gimbals + self.thrusters + self.fins
    }
}

impl Vessel {
    /// Universal time.
    #[inline]
    pub fn time(&self) -> f64 {
        self.clock.time()
    }

    pub(crate) fn step_count(&self) -> u64 {
        self.clock.step
    }

    /// The body whose sphere of influence the vessel is in.
    pub fn body(&self) -> BodyId {
        self.body
    }

    pub fn status(&self) -> Status {
        match &self.motion {
            _ if self.launch_time.is_none() => Status::Prelaunch,
            Motion::Resting(pose) if pose.is_afloat => Status::Splashed,
            Motion::Resting(_) => Status::Landed,
            _ if self.pressure() > 0.0 => Status::Flying,
            _ => {
                let orbit = self.orbit();
                if !orbit.is_closed() || orbit.apoapsis_radius() > self.body.sphere_of_influence {
                    Status::Escaping
                } else if orbit.periapsis() < self.body.atmosphere_depth() {
                    Status::SubOrbital
                } else {
                    Status::Orbiting
                }
            }
        }
    }

    pub fn is_resting(&self) -> bool {
        matches!(self.motion, Motion::Resting(_))
    }

    pub fn is_destroyed(&self) -> bool {
        self.wrecked_by.is_some()
    }

    /// The part whose impact destroyed the vessel.
    pub fn wrecked_by(&self) -> Option<&Part> {
        self.parts.part(self.wrecked_by?)
    }

    /// Whether there is nothing aboard that could steer. Debris feels no air, and is gone when it
    /// reaches the ground.
    pub fn is_debris(&self) -> bool {
        self.systems.is_debris
    }

    pub fn launch_time(&self) -> Option<f64> {
        self.launch_time
    }

    /// The speed over the ground at the last touchdown or crash.
    pub fn touchdown_speed(&self) -> Option<f64> {
        self.touchdown.map(|(_, speed)| speed)
    }

    /// Of the centre of mass, above sea level.
    pub fn altitude(&self) -> f64 {
        let position = if let Motion::Resting(pose) = &self.motion {
            pose.position
        } else {
            self.state().position
        };
        position.length() - self.body.radius
    }

    pub fn coordinates(&self) -> Coordinates {
        match &self.motion {
            Motion::Resting(pose) => Coordinates::of(pose.position),
            _ => self.body.coordinates(self.state().position, self.time()),
        }
    }

    /// The unit vector away from the body.
    pub fn up(&self) -> Vec3 {
        self.state().position.normalized()
    }

    pub fn surface_velocity(&self) -> Vec3 {
        let state = self.state();
        state.velocity - self.body.ground_velocity(state.position)
    }

    pub fn vertical_speed(&self) -> f64 {
        self.surface_velocity().dot(self.up())
    }

    /// The angular velocity in the vessel's axes.
    pub fn spin(&self) -> Vec3 {
        self.attitude.spin
    }

    /// The acceleration that is not gravity's, in inertial axes: what an accelerometer shows.
    pub fn felt_acceleration(&self) -> Vec3 {
        if self.is_resting() {
            -self.body.gravity(self.state().position)
        } else {
            self.facing() * self.felt_acceleration
        }
    }

    pub fn air(&self) -> Option<Air> {
        self.body.air(self.state().position)
    }

    /// The static pressure.
    pub fn pressure(&self) -> f64 {
        let Some(atmosphere) = self.body.atmosphere else {
            return 0.0;
        };
        // Only debris follows a conic into the air.
        if self.is_on_conic() && !self.is_debris() {
            return 0.0;
        }
        let altitude = self.altitude();
        self.known_pressure
            .get_or((altitude, self.body), || atmosphere.pressure(altitude))
    }

    pub fn dynamic_pressure(&self) -> f64 {
        self.air().map_or(0.0, |air| {
            air.dynamic_pressure(self.surface_velocity().length())
        })
    }

    /// The drag and body lift in some air, for a velocity in the vessel's axes.
    pub fn airframe_force(&self, air: Air, velocity: Vec3) -> Vec3 {
        self.systems
            .airframe(&self.parts)
            .load(&Airflow::new(air, velocity), &self.systems.mass)
            .force
    }

    /// Whether a part is a parachute that could be opened now without harm.
    pub fn is_safe_to_open(&self, part: &Part) -> bool {
        let speed = self.surface_velocity().length();
        let is_safe = |parachute| {
            self.air()
                .is_none_or(|air| forces::is_safe_to_open(parachute, &air, speed))
        };
        part.kind.parachute.as_ref().is_some_and(is_safe)
    }

    /// Clamps weigh nothing.
    pub fn mass(&self) -> f64 {
        self.systems.mass.mass
    }

    pub fn mass_properties(&self) -> &MassProperties {
        &self.systems.mass
    }

    pub fn hull(&self) -> &Hull {
        &self.systems.hull
    }

    /// The way from the centre of mass to a point given in the vessel's axes.
    pub fn offset_of(&self, point: Vec3) -> Vec3 {
        self.facing() * (point - self.systems.mass.centre)
    }

    /// The engines that are lit and have fuel.
    pub fn burning_engines(&self) -> impl Iterator<Item = &Part> {
        self.systems
            .engines
            .lit()
            .map(|index| &self.parts[index])
            .filter(|part| part.is_burning())
    }

    /// The present thrust.
    pub fn thrust(&self) -> f64 {
        self.burning_engines()
            .fold(0.0, |sum, part| sum + part.engine.thrust)
    }

    /// The thrust at full throttle and some pressure, limiters ignored.
    pub fn max_thrust_at(&self, pressure: f64) -> f64 {
        self.systems
            .engines
            .full_thrust(&self.parts, pressure, |_| 1.0)
    }

    /// The thrust at full throttle and some pressure.
    pub fn available_thrust_at(&self, pressure: f64) -> f64 {
        self.systems
            .engines
            .full_thrust(&self.parts, pressure, |part| part.engine.limiter)
    }

    /// The present stage and those to come, at the present pressure.
    pub fn stage_figures(&self) -> impl Iterator<Item = StageFigures> + use<> {
        let make_plan = || Arc::new(StagingPlan::new(&self.parts, self.stage));
        let plan = self.systems.staging_plan.get_or_init(make_plan);
        self.parts.planned_figures(plan.clone(), self.pressure())
    }

    /// The pitch, yaw and roll input of the last step.
    pub fn rotation_input(&self) -> Vec3 {
        flip_senses(self.demand.torque)
    }

    pub fn torques(&self) -> Torques {
        let airspeed = self.facing().inverse() * self.surface_velocity();
        self.torques_in(self.air().map(|air| Airflow::new(air, airspeed)).as_ref())
    }

    pub(super) fn torques_in(&self, flow: Option<&Airflow>) -> Torques {
        let systems = &self.systems;
        let centre = self.systems.mass.centre;
        let thrusters = || {
            systems.thrusters.authority(
                &self.parts,
                centre,
                flow.map_or(0.0, |flow| flow.air.pressure),
            )
        };
        Torques {
            wheels: systems.wheels[usize::from(self.controls.is_on(ActionGroup::Sas))].torque,
            gimbals: systems.engines.authority(&self.parts),
            thrusters: if self.controls.is_on(ActionGroup::Rcs) {
                thrusters()
            } else {
                Vec3::ZERO
            },
            fins: flow.map_or(Vec3::ZERO, |flow| systems.fins.authority(flow, centre)),
        }
    }
}
