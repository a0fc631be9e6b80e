//! A vessel in flight: a rigid assembly of parts with six degrees of freedom.
//!
//! A vessel is stepped only while something acts on it. Otherwise its state is a function of time,
//! and any span passes at once.

mod autopilot;
mod clearance;
mod docking;
mod forecast;
mod ground;
mod motion;
mod plan;
mod power;
mod readings;
mod staging;
mod step;
mod stored;
mod systems;

pub(crate) use docking::FreePort;
pub(crate) use forecast::{Effort, FIERCEST, least_time};
use motion::{Attitude, Motion};
use plan::KnownBurn;
pub use plan::{MOST_NODES, Maneuver, Node, NodeId};
use power::Power;
pub use readings::{Status, Torques};
pub(crate) use step::Surroundings;
pub(crate) use stored::{Progress, Whereabouts};
use systems::Systems;

use crate::assembly::{Assembly, Part, PartId};
use crate::control::{Controls, Sas, SteeringManager};
use crate::forces::Demand;
use crate::math::{Quat, Vec3};
use crate::memo::Memo;
use crate::orbit::{Orbit, State};
use crate::solar_system::BodyId;
use crate::time::Clock;

/// Names a vessel for as long as it exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VesselId(pub u32);

/// Something that a vessel can have as its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Body(BodyId),
    Vessel(VesselId),
    Port(PartId),
}

#[derive(Clone, Debug)]
pub struct Vessel {
    pub id: VesselId,
    pub name: String,
    /// Its kind on the map, such as `Ship` or `Debris`.
    pub category: String,
    pub controls: Controls,
    pub steering: SteeringManager,
    pub target: Option<Target>,
    parts: Assembly,
    /// The part whose facing is the vessel's.
    control_part: PartId,
    systems: Systems,
    power: Power,
    sas: Sas,
    /// What was asked of the actuators in the last step.
    demand: Demand,
    clock: Clock,
    body: BodyId,
    motion: Motion,
    attitude: Attitude,
    /// The last state that was worked out for a vessel at rest or on a conic, and its step.
    known_state: Memo<u64, State>,
    /// The rotation of the scripts' axes by step and offset, and by the angle that those come to.
    known_axes: Memo<(u64, f64), Quat>,
    known_turn: Memo<u64, Quat>,
    /// The orbit of a vessel that is not on a conic, by the time and state that it was found from.
    known_orbit: Memo<(f64, BodyId, State), Orbit>,
    known_burn: KnownBurn,
    /// The static pressure, by the altitude that it was found for.
    known_pressure: Memo<(f64, BodyId), f64>,
    /// What an accelerometer felt in the last step, in the vessel's axes.
    felt_acceleration: Vec3,
    stage: u32,
    /// The step from which another stage may be fired.
    stage_ready_at: u64,
    launch_time: Option<f64>,
    /// The step and the speed of the last touchdown or crash.
    touchdown: Option<(u64, f64)>,
    /// The vessel cannot touch the ground before this step.
    airborne_until: u64,
    /// The part whose impact destroyed the vessel.
    wrecked_by: Option<PartId>,
    nodes: Vec<Node>,
    nodes_made: u32,
}

impl Vessel {
    /// A vessel that has yet to be given a place.
    pub(crate) fn new(
        id: VesselId,
        name: String,
        mut parts: Assembly,
        clock: Clock,
        body: BodyId,
    ) -> Self {
        let control_part = parts.first_command_part().id;
        let systems = Systems::new(&mut parts);
        let is_crewed = parts.iter().any(|part| part.kind.seats > 0);
        let category = if systems.is_debris {
            "Debris"
        } else if is_crewed {
            "Ship"
        } else {
            "Probe"
        };
        Self {
            id,
            name,
            category: category.to_owned(),
            controls: Controls::default(),
            steering: SteeringManager::default(),
            target: None,
            control_part,
            systems,
            power: Power::new(&parts, clock),
            sas: Sas::default(),
            demand: Demand::default(),
            clock,
            body,
            motion: Motion::Free {
                state: State::default(),
                axes_angle: 0.0,
            },
            attitude: Attitude::new(Quat::IDENTITY, Vec3::ZERO, clock),
            known_state: Memo::new(),
            known_axes: Memo::new(),
            known_turn: Memo::new(),
            known_orbit: Memo::new(),
            known_burn: KnownBurn::default(),
            known_pressure: Memo::new(),
            felt_acceleration: Vec3::ZERO,
            stage: parts.stage_count(),
            stage_ready_at: 0,
            launch_time: None,
            touchdown: None,
            airborne_until: 0,
            wrecked_by: None,
            nodes: Vec::new(),
            nodes_made: 0,
            parts,
        }
    }

    pub fn parts(&self) -> &Assembly {
        &self.parts
    }

    /// Changes the settings or contents of parts, and has the vessel take account of it.
    pub fn edit_parts<R>(&mut self, edit: impl FnOnce(&mut Assembly) -> R) -> R {
        let result = edit(&mut self.parts);
        self.rebuild();
        result
    }

    pub fn edit_part(&mut self, id: PartId, edit: impl FnOnce(&mut Part)) {
        self.edit_parts(|parts| parts.part_mut(id).map(edit));
    }

    /// Changes what none of the cached models depends on, and so takes no longer on a large vessel:
    /// a tag, an engine's limiter, a parachute's settings, an experiment's data.
    pub fn adjust_part(&mut self, id: PartId, adjust: impl FnOnce(&mut Part)) {
        if let Some(part) = self.parts.part_mut(id) {
            adjust(part);
        }
    }

    /// Puts a part's engine out for good.
    #[doc(hidden)]
    pub fn fail_engine(&mut self, id: PartId) {
        self.edit_parts(|parts| {
            if let Some((part, details)) = parts.part_and_details_mut(id) {
                part.engine.is_ignited = false;
                details.has_failed = true;
            }
        });
    }

    pub fn control_part(&self) -> PartId {
        self.control_part
    }

    /// Makes a part's facing the vessel's.
    pub fn control_from(&mut self, id: PartId) {
        if self.parts.part(id).is_none() {
            return;
        }
        let axes = self.parts.control_axes(id);
        let facing = self.facing();
        let spin = self.attitude.spin;
        self.control_part = id;
        self.parts.change_axes(axes);
        self.systems = Systems::new(&mut self.parts);
        self.attitude = Attitude::new(facing * axes, axes.inverse() * spin, self.clock);
        if let Motion::Resting(pose) = &mut self.motion {
            pose.facing = pose.facing * axes;
        }
        self.sas.release();
    }

    /// Builds the cached models anew, after a change to the parts.
    fn rebuild(&mut self) {
        self.systems = Systems::new(&mut self.parts);
        self.power = Power::new(&self.parts, self.clock);
    }
}
