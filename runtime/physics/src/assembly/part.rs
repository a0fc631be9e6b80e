//! One part of a vessel: where it is, what it holds and how it is set.

use std::sync::Arc;

use super::actions::ActionBinding;
use super::ports::PortState;
use super::settings::{Canopy, EngineState, Fairing, GimbalSettings, RcsSettings, Science};
use crate::math::{Quat, Vec3};
use crate::parts::{Catalog, PartType, Resource};

/// Names a part for as long as it exists, whatever vessel it is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PartId(pub u32);

/// How a part is joined to its parent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Joint {
    #[default]
    Surface,
    /// The names of the two nodes that meet.
    Stack { own: String, parent: String },
}

/// A part's store of one resource.
#[derive(Clone, Debug)]
pub struct Tank {
    pub resource: Resource,
    pub amount: f64,
    pub capacity: f64,
    /// Whether anything may draw from it.
    pub is_open: bool,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub id: PartId,
    pub kind: Arc<PartType>,
    pub tag: String,
    /// The parent's index in the assembly.
    pub parent: Option<usize>,
    pub joint: Joint,
    /// In the vessel's axes.
    pub position: Vec3,
    /// From the part's axes to the vessel's.
    pub rotation: Quat,
    /// Parts that were placed together share this: the id of one of them.
    pub symmetry: Option<PartId>,
    /// The stage that fires the part.
    pub fires_in: Option<u32>,
    /// The stage that parts it from the vessel's processor.
    pub dropped_in: Option<u32>,
    /// What a variant or a fairing adds to the kind's mass.
    pub extra_mass: f64,
    pub tanks: Vec<Tank>,
    /// The player's addition to the priority with which the tanks drain.
    pub priority_offset: i32,
    pub crossfeed: bool,
    /// For a fuel line, the part that it feeds from its parent.
    pub feeds: Option<PartId>,
    /// The size in bytes of the volume of the part's kOS processor, if it has one.
    pub disk: Option<u64>,
    /// The path in the archive of the file that the processor was given in the editor.
    pub boot_file: Option<String>,
    /// Whether its menu shows the switches for single axes.
    pub are_toggles_shown: bool,
    /// Legs, panels, antennas, ladders, doors and lights: whether they are out or on.
    pub is_deployed: bool,
    /// Whether the part's decoupler has fired.
    pub has_decoupled: bool,
    pub engine: EngineState,
    pub gimbal: GimbalSettings,
    pub rcs: RcsSettings,
    /// The share of its torque that the reaction wheel gives.
    pub wheel_authority: f64,
    pub canopy: Canopy,
    pub fairing: Option<Fairing>,
    pub port: PortState,
    pub science: Science,
    /// The number, among all kerbals of the world, of the one in its first seat. Every seat is
    /// filled.
    pub first_kerbal: u32,
    pub bindings: Vec<ActionBinding>,
}

impl Part {
    /// A part as it comes out of the editor's list, with full tanks.
    pub fn new(id: PartId, kind: Arc<PartType>, catalog: &Catalog) -> Self {
        let tank = |(name, &capacity): (&String, &f64)| {
            Some(Tank {
                resource: catalog.resource(name)?.clone(),
                amount: capacity,
                capacity,
                is_open: true,
            })
        };
        Self {
            id,
            tag: String::new(),
            parent: None,
            joint: Joint::Surface,
            position: Vec3::ZERO,
            rotation: Quat::IDENTITY,
            symmetry: None,
            fires_in: None,
            dropped_in: None,
            extra_mass: 0.0,
            tanks: kind.resources.iter().filter_map(tank).collect(),
            priority_offset: 0,
            crossfeed: kind.crossfeed.unwrap_or(true),
            feeds: None,
            disk: kind.processor.as_ref().map(|processor| processor.disk),
            boot_file: None,
            are_toggles_shown: false,
            is_deployed: false,
            has_decoupled: false,
            engine: EngineState::default(),
            gimbal: GimbalSettings::default(),
            rcs: RcsSettings::default(),
            wheel_authority: 1.0,
            canopy: kind
                .parachute
                .as_ref()
                .map(Canopy::packed)
                .unwrap_or_default(),
            fairing: None,
            port: PortState::Ready,
            science: Science::default(),
            first_kerbal: 0,
            bindings: Vec::new(),
            kind,
        }
    }

    pub fn dry_mass(&self) -> f64 {
        self.kind.mass + self.extra_mass
    }

    pub fn mass(&self) -> f64 {
        self.dry_mass()
            + self
                .tanks
                .iter()
                .map(|tank| tank.amount * tank.resource.density)
                .sum::<f64>()
    }

    /// The mass with full tanks.
    pub fn wet_mass(&self) -> f64 {
        self.dry_mass()
            + self
                .tanks
                .iter()
                .map(|tank| tank.capacity * tank.resource.density)
                .sum::<f64>()
    }

    /// A point of the part, in the vessel's axes.
    pub fn locate(&self, point: impl Into<Vec3>) -> Vec3 {
        self.position + self.rotation * point.into()
    }

    /// The part's `FACING`, in the vessel's axes: fore is its nose.
    pub fn facing(&self) -> Quat {
        const NOSE_TO_FORE: Quat = Quat::new(
            -std::f64::consts::FRAC_1_SQRT_2,
            0.0,
            0.0,
            std::f64::consts::FRAC_1_SQRT_2,
        );
        self.rotation * NOSE_TO_FORE
    }

    /// Of the tanks that an engine reaches, those with the highest priority drain first.
    pub fn flow_priority(&self) -> i64 {
        10 * self.dropped_in.map_or(-1, i64::from) + i64::from(self.priority_offset)
    }

    /// Whether the part has an engine that is lit and has fuel.
    pub fn is_burning(&self) -> bool {
        self.engine.is_ignited && !self.engine.has_flamed_out
    }

    /// The tonnes a second that its engine burns at full throttle.
    pub(super) fn full_mass_flow(&self) -> f64 {
        self.kind.engine.as_ref().map_or(0.0, |engine| {
            engine.max_mass_flow() * engine.level(1.0, self.engine.limiter)
        })
    }

    /// The engine's thrust at a throttle, limiter and pressure, lit or not.
    pub fn thrust_at(&self, throttle: f64, limiter: f64, pressure: f64) -> f64 {
        let Some(engine) = &self.kind.engine else {
            return 0.0;
        };
        engine.max_mass_flow() * engine.level(throttle, limiter) * engine.exhaust_speed(pressure)
    }
}
