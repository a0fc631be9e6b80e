//! A kind of part, in the part's own axes: +Y is its nose.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::modules::*;
use crate::math::Vec3;

/// The figures of one kind of part.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PartType {
    /// As craft files and `PART:NAME` spell it.
    pub name: String,
    pub title: String,
    /// Dry, with every seat filled.
    pub mass: f64,
    /// The fastest impact that the part survives.
    pub crash_tolerance: f64,
    pub seats: u32,
    /// The part has no rigid body of its own: its mass counts as its parent's.
    pub physicsless: bool,
    /// Whether fuel passes through. It does, if nothing is said.
    pub crossfeed: Option<bool>,
    /// The sizes of stack that the part fits, such as `size1, srf`.
    pub profile: String,
    /// The points at which other parts stack on, by name.
    pub nodes: BTreeMap<String, [f64; 3]>,
    /// The bounding box.
    pub size: Option<[f64; 3]>,
    /// Where the centres of mass, pressure and lift are.
    pub com_offset: [f64; 3],
    pub cop_offset: [f64; 3],
    pub col_offset: [f64; 3],
    /// Capacities, by the resource's name.
    pub resources: BTreeMap<String, f64>,
    /// The names of the game's modules, as `PART:MODULES` lists them.
    pub modules: Vec<String>,
    pub cubes: Vec<DragCube>,
    /// The charge made each second at full thrust.
    pub alternator: f64,
    pub command: Option<Command>,
    pub decoupler: Option<Decoupler>,
    pub docking_port: Option<DockingPort>,
    pub engine: Option<Engine>,
    pub experiment: Option<Experiment>,
    pub fairing: Option<FairingBase>,
    pub gimbal: Option<Gimbal>,
    pub lifting_surface: Option<LiftingSurface>,
    pub parachute: Option<Parachute>,
    pub processor: Option<Processor>,
    pub rcs: Option<Rcs>,
    pub solar_panel: Option<SolarPanel>,
    pub wheel: Option<ReactionWheel>,
}

/// What the air sees of a part in one of its states, face by face: +x, -x, +y, -y, +z, -z.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DragCube {
    pub name: String,
    pub area: [f64; 6],
    pub cd: [f64; 6],
}

impl PartType {
    pub fn has_module(&self, name: &str) -> bool {
        self.modules.iter().any(|module| module == name)
    }

    pub fn is_clamp(&self) -> bool {
        self.has_module("LaunchClamp")
    }

    pub fn is_leg(&self) -> bool {
        self.has_module("ModuleWheelDeployment")
    }

    /// Whether the part can be put in a stage.
    pub fn is_stageable(&self) -> bool {
        let fires = self.engine.is_some() || self.decoupler.is_some() || self.parachute.is_some();
        fires || self.fairing.is_some() || self.is_clamp()
    }

    /// The cube of the first of `states` that the part has, or else its first.
    pub fn cube(&self, states: &[&str]) -> Option<&DragCube> {
        let named = |state: &&str| {
            self.cubes
                .iter()
                .find(|cube| cube.name.eq_ignore_ascii_case(state))
        };
        states.iter().find_map(named).or(self.cubes.first())
    }

    /// The stack node whose name starts with `side`, such as `top`.
    pub fn node(&self, side: &str) -> Option<(&str, Vec3)> {
        self.nodes
            .iter()
            .find(|(name, _)| name.starts_with(side))
            .map(|(name, &place)| (name.as_str(), place.into()))
    }

    /// The centre and the half sizes of the part's box. Where the table has no box, the nodes
    /// suggest one.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let diameter = self.stack_diameter().unwrap_or(0.2);
        let mut half = Vec3::from(self.size.unwrap_or([diameter, 0.2, diameter])) / 2.0;
        let middle = match (self.node("top"), self.node("bottom")) {
            (Some((_, top)), Some((_, bottom))) => {
                half.y = (top.y - bottom.y).abs() / 2.0;
                f64::midpoint(top.y, bottom.y)
            }
            (Some((_, top)), None) => top.y - half.y,
            (None, Some((_, bottom))) => bottom.y + half.y,
            (None, None) => 0.0,
        };
        (Vec3::Y * middle, half)
    }

    fn stack_diameter(&self) -> Option<f64> {
        let sizes = [
            ("size4", 5.0),
            ("size3", 3.75),
            ("size2", 2.5),
            ("size1p5", 1.875),
            ("size1", 1.25),
            ("size0", 0.625),
        ];
        sizes
            .into_iter()
            .find(|(size, _)| self.profile.contains(size))
            .map(|(_, diameter)| diameter)
    }
}
