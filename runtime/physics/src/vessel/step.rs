//! Advancing a vessel: by single steps while something acts on it, and by whole spans while nothing
//! does.

use super::Vessel;
use super::motion::{Attitude, Motion};
use crate::assembly::ActionGroup;
use crate::control::limit;
use crate::forces::{Airflow, Demand, Load};
use crate::math::elementary::square;
use crate::math::{Quat, Vec3};
use crate::orbit::{Orbit, State};
use crate::solar_system::{BodyId, Terrain};
use crate::time::STEP;

/// The game's limit, in radians a second.
const FASTEST_SPIN: f64 = 50.0;

/// A vessel has launched once it passes this speed over the ground.
const LAUNCH_SPEED: f64 = 2.5;

/// What a vessel needs to know of the rest of the world.
pub struct Surroundings<'a> {
    pub terrain: &'a Terrain,
    /// Under rails warp the controls do nothing.
    pub is_on_rails: bool,
    /// The target's state from the vessel, if an autopilot needs it.
    pub target: Option<State>,
    /// The angle of the axes that scripts see, less that of the vessel's own.
    pub axes_offset: f64,
}

impl Vessel {
    /// Advances to `goal`, or to the step at which the vessel is destroyed.
    pub(crate) fn advance_to(&mut self, goal: u64, surroundings: &Surroundings) {
        while self.clock.step < goal && !self.is_destroyed() {
            if self.is_passive(surroundings.is_on_rails) {
                self.drift_to(goal, surroundings.terrain);
            } else {
                self.step(surroundings);
            }
            self.survey(surroundings.terrain);
        }
    }

    /// Whether the vessel's future is a function of time alone.
    pub(crate) fn is_passive(&self, is_on_rails: bool) -> bool {
        let is_unpowered = || is_on_rails || self.systems.is_debris || !self.is_thrusting();
        match &self.motion {
            Motion::Free { .. } => false,
            Motion::Resting(_) => is_unpowered(),
            Motion::Coasting(_) if self.systems.is_debris => true,
            Motion::Coasting(coast) => {
                self.clock.step < coast.last_step
                    && is_unpowered()
                    && (is_on_rails || !self.is_turning())
            }
        }
    }

    /// Whether engines or thrusters push, or are about to.
    pub(crate) fn is_thrusting(&self) -> bool {
        let throttle = self.controls.effective_throttle();
        !self.systems.engines.are_idle(&self.parts, throttle)
            || self.controls.translation() != Vec3::ZERO
    }

    /// Passes the time up to `goal`, or up to the next event on the way.
    fn drift_to(&mut self, goal: u64, terrain: &Terrain) {
        let gain = self.steady_charging();
        self.demand = Demand::default();
        self.felt_acceleration = Vec3::ZERO;
        self.steering.reset();
        let end = if let Motion::Coasting(coast) = &self.motion {
            goal.min(coast.last_step)
        } else {
            goal
        };
        let has_crossed = self.coast_to(end.max(self.clock.step), terrain);
        self.charge_steadily(gain);
        if has_crossed {
            self.power.invalidate_gain(self.clock);
        }
        if self.systems.is_debris
            && matches!(&self.motion, Motion::Coasting(coast) if coast.last_step <= self.clock.step)
        {
            self.wrecked_by = Some(self.control_part);
        }
    }

    /// Moves the clock to `goal`, or to the first step in another sphere of influence. Returns
    /// whether that came first.
    fn coast_to(&mut self, goal: u64, terrain: &Terrain) -> bool {
        let horizon = self.clock.time_of(goal);
        let start = std::mem::replace(&mut self.clock.step, goal);
        let Motion::Coasting(coast) = &self.motion else {
            return false;
        };
        let Some(crossing) = coast.with_search(|search| search.crossing_by(&coast.orbit, horizon))
        else {
            return false;
        };
        let before = self.clock.step_before(crossing.time);
        let first_beyond = if self.clock.time_of(before) < crossing.time {
            before + 1
        } else {
            before
        };
        self.clock.step = first_beyond.max(start + 1).min(goal);
        self.set_coasting(
            crossing.apply(&coast.orbit),
            coast.axes_angle(crossing.time),
            terrain,
        );
        true
    }

    /// One step of the full model.
    #[inline(never)]
    fn step(&mut self, surroundings: &Surroundings) {
        let steady_charging = self.steady_charging();
        let facing = self.facing();
        let flow = self.airflow(facing);
        self.demand = self.decide(facing, flow.as_ref(), surroundings);

        let mass_before = self.systems.mass.mass;
        let (mut load, charging) = self.actuate(flow.map_or(0.0, |flow| flow.air.pressure));
        if let Some(flow) = flow.filter(|flow| flow.speed > 0.01) {
            load += self.air_load(&flow, surroundings.terrain);
        }
        self.felt_acceleration = load.force / f64::midpoint(mass_before, self.systems.mass.mass);

        let acceleration = facing * self.felt_acceleration;
        if self.stays_on_the_ground(acceleration) {
            self.clock.step += 1;
        } else {
            self.fly(acceleration, &load, surroundings.terrain);
        }
        self.charge_by((steady_charging + charging) * STEP);
    }

    #[inline]
    fn airflow(&self, facing: Quat) -> Option<Airflow> {
        // A conic lies above the air, and to find the place on it would take a third of the step.
        if self.is_on_conic() {
            return None;
        }
        let state = self.state();
        let air = self.body.air(state.position)?;
        let airspeed = state.velocity - self.body.ground_velocity(state.position);
        Some(Airflow::new(air, facing.inverse() * airspeed))
    }

    pub(super) fn is_on_conic(&self) -> bool {
        matches!(&self.motion, Motion::Coasting(coast) if self.clock.step < coast.last_step)
    }

    /// Runs engines, thrusters and wheels for a step. Returns their load, and the charge that they
    /// make each second.
    fn actuate(&mut self, pressure: f64) -> (Load, f64) {
        let systems = &mut self.systems;
        let demand = &self.demand;
        let mut burn = systems.engines.burn(&mut self.parts, demand, pressure);
        if self.controls.is_on(ActionGroup::Rcs) {
            let (load, tonnes) =
                systems
                    .thrusters
                    .fire(&mut self.parts, systems.mass.centre, demand, pressure);
            burn.load += load;
            burn.tonnes += tonnes;
        }
        if self.power.has_charge() {
            let wheels = &systems.wheels[usize::from(self.controls.is_on(ActionGroup::Sas))];
            burn.load.torque += wheels.torque.scale(demand.torque);
            burn.charging -= wheels.draw(demand.torque);
        }
        if burn.tonnes > 0.0 {
            systems.lighten(&self.parts, burn.tonnes);
        }
        (burn.load, burn.charging)
    }

    fn air_load(&mut self, flow: &Airflow, terrain: &Terrain) -> Load {
        let mass = self.systems.mass;
        let mut load = self.systems.airframe(&self.parts).load(flow, &mass);
        load += self
            .systems
            .fins
            .load(flow, mass.centre, self.attitude.spin, self.demand.torque);
        if !self.systems.parachutes.is_empty() {
            let height = self.altitude() - self.ground(terrain).height;
            load += self
                .systems
                .parachutes
                .trail(&mut self.parts, flow, mass.centre, height);
        }
        // However fierce, air cannot do more in a step than stop the vessel.
        let strength = load.force.length_squared();
        let most = mass.mass * flow.speed / STEP;
        if strength > most * most {
            load.force = load.force * (most / strength.sqrt());
        }
        load
    }

    fn fly(&mut self, acceleration: Vec3, load: &Load, terrain: &Terrain) {
        let is_ballistic = acceleration == Vec3::ZERO;
        if is_ballistic {
            self.take_to_conic(terrain);
        }
        let stays_on_conic = is_ballistic && self.is_on_conic();
        if !stays_on_conic && !matches!(self.motion, Motion::Free { .. }) {
            self.set_free(self.state());
        }
        let (facing, spin) = self.turned(load);
        let Motion::Free { state: before, .. } = self.motion else {
            if self.coast_to(self.clock.step + 1, terrain) {
                self.power.invalidate_gain(self.clock);
            }
            self.attitude = Attitude::new(facing, spin, self.clock);
            return;
        };
        self.integrate(acceleration);
        self.attitude = Attitude::new(facing, spin, self.clock);
        let after = self.state();
        self.note_progress(before, after);
        self.touch_ground(terrain);
        self.change_sphere(after);
    }

    /// The facing and the spin after one step under a load.
    fn turned(&self, load: &Load) -> (Quat, Vec3) {
        let inertia = self.systems.mass.inertia;
        let momentum = inertia.scale(self.attitude.spin) + load.torque * STEP;
        let resistance = (inertia + load.damping * STEP).map(f64::recip);
        // A spin too slow to measure is stopped, so that a steady vessel can be left alone.
        let spin = momentum
            .scale(resistance)
            .map(|rate| limit(rate, FASTEST_SPIN));
        let spin = if spin.length_squared() < 1e-20 {
            Vec3::ZERO
        } else {
            spin
        };
        let half_turn = spin * (STEP / 2.0);
        let turn = Quat::new(
            half_turn.x,
            half_turn.y,
            half_turn.z,
            1.0 - half_turn.length_squared() / 3.0,
        );
        ((self.facing() * turn).renormalized(), spin)
    }

    /// One step of velocity Verlet.
    fn integrate(&mut self, acceleration: Vec3) {
        let Motion::Free { state, axes_angle } = &mut self.motion else {
            return;
        };
        let body = &*self.body;
        let halfway = state.velocity + (body.gravity(state.position) + acceleration) * (STEP / 2.0);
        state.position += halfway * STEP;
        state.velocity = halfway + (body.gravity(state.position) + acceleration) * (STEP / 2.0);
        if state.position.length_squared() < square(body.turning_axes_radius()) {
            *axes_angle += body.rotation_rate() * STEP;
        }
        self.clock.step += 1;
    }

    /// Notices the launch, and the height at which the navball changes its mode.
    fn note_progress(&mut self, before: State, after: State) {
        if self.launch_time.is_none() && self.surface_velocity().length() > LAUNCH_SPEED {
            self.launch_time = Some(self.time());
        }
        self.update_nav_mode(before.position, after.position);
    }

    /// Hands a vessel under power to the body whose sphere of influence it has entered.
    fn change_sphere(&mut self, state: State) {
        let body = self.body;
        let time = self.time();
        // No satellite's sphere comes within two radii of its planet's centre.
        if state.position.length_squared() < square(2.0 * body.radius) {
            return;
        }
        let radius = state.position.length();
        let holds = |&(moon, path): &(BodyId, &Orbit)| {
            let reach = moon.sphere_of_influence;
            (path.periapsis_radius() - reach..path.apoapsis_radius() + reach).contains(&radius)
                && (state.position - moon.state_at(time).position).length() < reach
        };
        let entered = || body.satellites().find(holds).map(|(moon, _)| moon);
        if let Some(next) = if radius > body.sphere_of_influence {
            body.parent()
        } else {
            entered()
        } {
            self.set_free(self.state_from(next));
            self.body = next;
            self.power.invalidate_gain(self.clock);
        }
    }
}
