//! A vessel that was under way before the run began: in the game's save, or in a checkpoint.

use super::motion::{Attitude, Motion, SurfacePose};
use super::systems::STEPS_PER_WEIGHING;
use super::{MOST_NODES, Maneuver, Target, Vessel, VesselId};
use crate::assembly::{ActionGroup, PartId};
use crate::config::{Fields, LoadError, Value, one_of};
use crate::control::{NavMode, SasMode};
use crate::math::{Quat, Vec3};
use crate::orbit::Orbit;
use crate::solar_system::{BodyId, Terrain};

/// Where a save has a vessel.
pub(crate) enum Whereabouts {
    Orbit(Orbit),
    /// The place of the root part, in the body's own axes.
    Surface {
        root: Vec3,
        is_afloat: bool,
    },
}

/// What a save says of a vessel's flight so far.
pub(crate) struct Progress {
    pub whereabouts: Whereabouts,
    /// From the root part's axes to the body's own.
    pub rotation: Quat,
    pub control_part: Option<PartId>,
    pub stage: u32,
    pub launch_time: Option<f64>,
}

impl Vessel {
    /// Takes up the flight of a new vessel whose parts are in the axes of its root.
    pub(crate) fn resume(&mut self, progress: Progress, terrain: &Terrain) {
        self.stage = progress.stage;
        self.launch_time = progress.launch_time;
        match progress.whereabouts {
            Whereabouts::Surface { root, is_afloat } => {
                let position = root + progress.rotation * self.systems.mass.centre;
                let pose = SurfacePose {
                    position,
                    facing: progress.rotation,
                    is_afloat,
                    axes_offset: 0.0,
                };
                self.set_motion(Motion::Resting(pose));
            }
            Whereabouts::Orbit(orbit) => {
                self.place_in_orbit(orbit, terrain);
                self.turn_to(self.body.rotation(self.time()) * progress.rotation);
                self.update_nav_mode(Vec3::X * f64::MAX, self.state().position);
                if self.is_debris() {
                    self.abandon(terrain);
                }
            }
        }
        self.control_from(progress.control_part.unwrap_or(self.control_part));
    }

    /// All but the parts and the body, which a vessel is made with. Locked controls are left out,
    /// since they end with the program.
    pub(crate) fn exchange(
        &mut self,
        fields: &mut Fields,
        terrain: &Terrain,
    ) -> Result<(), LoadError> {
        fields.value("name", &mut self.name)?;
        fields.value("category", &mut self.category)?;
        fields.optional("target", &mut self.target)?;
        fields.value("control_part", &mut self.control_part)?;
        fields.value("stage", &mut self.stage)?;
        fields.value("stage_ready_step", &mut self.stage_ready_at)?;
        fields.optional("launch_time", &mut self.launch_time)?;
        fields.value("felt_acceleration", &mut self.felt_acceleration)?;
        self.power.exchange(fields)?;
        self.exchange_mass(fields)?;
        self.exchange_controls(fields)?;
        self.exchange_motion(fields, terrain)?;
        self.exchange_nodes(fields)
    }

    /// The figures lag behind the tanks while fuel burns, and must go on as they would have.
    fn exchange_mass(&mut self, fields: &mut Fields) -> Result<(), LoadError> {
        let systems = &mut self.systems;
        fields.within("mass", &mut systems.mass.mass, 1e-9, 1e30)?;
        fields.value("centre", &mut systems.mass.centre)?;
        fields.value("inertia", &mut systems.mass.inertia)?;
        fields.value("own_inertia", &mut systems.mass.own_inertia)?;
        fields.value("steps_unweighed", &mut systems.steps_unweighed)?;
        systems.steps_unweighed %= STEPS_PER_WEIGHING;
        systems.engines.recentre(&self.parts, systems.mass.centre);
        Ok(())
    }

    fn exchange_controls(&mut self, fields: &mut Fields) -> Result<(), LoadError> {
        let controls = &mut self.controls;
        fields.value("throttle", &mut controls.pilot_throttle)?;
        fields.value("trim", &mut controls.pilot_trim)?;
        fields.value("sas_mode", &mut controls.sas_mode)?;
        fields.value("nav_mode", &mut controls.nav_mode)?;
        fields.optional("sas_facing", &mut self.sas.held)?;
        let mut groups = Vec::from_iter(ActionGroup::all().filter(|&group| controls.is_on(group)));
        fields.list("group", &mut groups)?;
        for group in groups {
            controls.switch(group, true);
        }
        Ok(())
    }

    fn exchange_motion(&mut self, fields: &mut Fields, terrain: &Terrain) -> Result<(), LoadError> {
        let mut resting = None;
        let mut coasting = None;
        let mut free = None;
        match &self.motion {
            Motion::Resting(pose) => resting = Some(*pose),
            Motion::Coasting(coast) => coasting = Some((coast.axes_angle, coast.orbit)),
            Motion::Free { state, axes_angle } => free = Some((*axes_angle, *state)),
        }
        fields.optional("resting", &mut resting)?;
        fields.optional("coasting", &mut coasting)?;
        fields.optional("free", &mut free)?;
        fields.value("attitude", &mut self.attitude)?;
        let Fields::Reading(block) = fields else {
            return Ok(());
        };
        match (resting, coasting, free) {
            (Some(pose), None, None) => self.set_motion(Motion::Resting(pose)),
            (None, Some((axes_angle, orbit)), None) => {
                self.set_coasting(orbit, axes_angle, terrain)
            }
            (None, None, Some((axes_angle, state))) => {
                self.set_motion(Motion::Free { state, axes_angle })
            }
            _ => {
                return Err(LoadError::new(
                    block.line,
                    "a vessel has one of `resting`, `coasting` and `free`",
                ));
            }
        }
        Ok(())
    }

    /// A node's planned orbit is kept, since a burn that has begun no longer leads to it.
    fn exchange_nodes(&mut self, fields: &mut Fields) -> Result<(), LoadError> {
        let mut maneuvers = Vec::from_iter(self.nodes.iter().map(|node| node.maneuver));
        let mut orbits = Vec::from_iter(self.nodes.iter().map(|node| node.planned));
        fields.list("node", &mut maneuvers)?;
        fields.list("node_orbit", &mut orbits)?;
        if let Fields::Reading(_) = fields {
            for maneuver in maneuvers.into_iter().take(MOST_NODES) {
                self.add_node(maneuver);
            }
            for (node, orbit) in self.nodes.iter_mut().zip(orbits) {
                node.planned = orbit;
            }
        }
        Ok(())
    }
}

one_of!(NavMode { Surface = "surface", Orbit = "orbit", Target = "target" });
one_of!(SasMode {
    StabilityAssist = "stability_assist",
    Prograde = "prograde",
    Retrograde = "retrograde",
    Normal = "normal",
    Antinormal = "antinormal",
    RadialOut = "radial_out",
    RadialIn = "radial_in",
    Target = "target",
    AntiTarget = "anti_target",
    Maneuver = "maneuver",
});

impl Value for Target {
    fn text(&self) -> String {
        match self {
            Self::Body(body) => format!("body,{}", body.text()),
            Self::Vessel(id) => format!("vessel,{}", id.0),
            Self::Port(id) => format!("port,{}", id.0),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        match text.split_once(',')? {
            ("body", name) => BodyId::parse(name).map(Self::Body),
            ("vessel", id) => u32::parse(id).map(|id| Self::Vessel(VesselId(id))),
            ("port", id) => PartId::parse(id).map(Self::Port),
            _ => None,
        }
    }
}

impl Value for Maneuver {
    fn text(&self) -> String {
        [self.time, self.radial, self.normal, self.prograde].text()
    }

    fn parse(text: &str) -> Option<Self> {
        let [time, radial, normal, prograde] = Value::parse(text)?;
        Some(Self {
            time,
            radial,
            normal,
            prograde,
        })
    }
}

/// A vector and a rotation, in that order.
fn pose(text: &str) -> Option<(Vec3, Quat)> {
    let (comma, _) = text.match_indices(',').nth(2)?;
    Some((
        Vec3::parse(&text[..comma])?,
        Quat::parse(&text[comma + 1..])?,
    ))
}

impl Value for SurfacePose {
    fn text(&self) -> String {
        (
            self.is_afloat,
            (self.axes_offset, (self.position, self.facing)),
        )
            .text()
    }

    fn parse(text: &str) -> Option<Self> {
        let mut fields = text.splitn(3, ',');
        let is_afloat = bool::parse(fields.next()?)?;
        let axes_offset = f64::parse(fields.next()?)?;
        let (position, facing) = pose(fields.next()?)?;
        (position != Vec3::ZERO).then_some(Self {
            position,
            facing,
            is_afloat,
            axes_offset,
        })
    }
}

impl Value for Attitude {
    fn text(&self) -> String {
        (self.step, (self.spin, self.facing)).text()
    }

    fn parse(text: &str) -> Option<Self> {
        let (step, rest) = text.split_once(',')?;
        let (spin, facing) = pose(rest)?;
        Some(Self {
            facing,
            spin,
            step: u64::parse(step)?,
        })
    }
}
