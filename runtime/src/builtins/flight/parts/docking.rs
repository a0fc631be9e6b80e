//! Docking ports.

use kerbo_physics::assembly::PortState;
use kerbo_physics::vessel::Target;
use kerbo_physics::world::{ACQUIRE_RANGE, REENGAGE_DISTANCE};
use kerbo_physics::{Part, PartId, Vessel};

use super::PartValue;
use super::equipment::DECOUPLER;
use crate::builtins::flight::Scene;
use crate::builtins::flight::vessel::target;
use crate::builtins::flight::words::OrNone;
use crate::builtins::prelude::*;
use crate::builtins::removed;
use crate::builtins::structures::direction::Direction;

/// The game's figure for the magnets of every stock port, in kN and kN·m.
const MAGNET: f64 = 2.0;

/// Whatever is on a port's face.
fn joined(vessel: &Vessel, port: PartId) -> Option<&Part> {
    let parts = vessel.parts();
    parts.get(parts.joined_to_port(parts.index_of(port)?)?)
}

fn partner(scene: &Scene, port: PartId) -> Result<Option<PartValue>> {
    Ok(joined(scene.mounted(port)?.0, port)
        .filter(|other| other.kind.docking_port.is_some())
        .map(PartValue::of))
}

pub(super) fn state(vessel: &Vessel, port: &Part) -> &'static str {
    let parent = port.parent.map(|parent| vessel.parts()[parent].id);
    match (&port.port, joined(vessel, port.id)) {
        (PortState::Docked { .. }, Some(other)) if Some(other.id) == parent => "Docked (docker)",
        (PortState::Docked { .. }, Some(_)) => "Docked (dockee)",
        (_, Some(_)) => "PreAttached",
        (PortState::Disengaged, None) => "Disengage",
        (_, None) => "Ready",
    }
}

pub(super) fn undock(machine: &mut Machine, port: PartId) -> Result<()> {
    machine.change_world(|world, _| world.undock(port))
}

/// The middle of the face and the way that it looks, as a script sees them.
fn pose(scene: &Scene, id: PartId) -> Result<(Vec3, Direction)> {
    let (vessel, port) = scene.mounted(id)?;
    let (place, facing) = port.port_pose().unwrap_or((port.position, port.facing()));
    Ok((
        scene.position_on(vessel, place),
        scene.direction(vessel.facing() * facing),
    ))
}

class! {
    /// A docking port. Two of one size latch when they meet face to face, at less than 2 m/s.
    pub DOCKING_PORT = "DockingPort": DECOUPLER, |machine, this: PartId| {
        /// "Ready", "Docked (docker)", "Docked (dockee)", "PreAttached" or "Disengage".
        "state" -> &str => machine.scene()?.mounted(this).map(|(vessel, port)| state(vessel, port))?;
        /// Its size, such as "size1".
        "nodetype" -> String =>
            machine.scene()?.part(this)?.kind.docking_port.as_ref().map(|port| port.size.clone()).unwrap_or_default();
        /// The way from the ship to the middle of its face.
        "nodeposition" -> Vec3 => pose(&machine.scene()?, this)?.0;
        /// The way that its face looks.
        "portfacing"() -> Direction => pose(&machine.scene()?, this)?.1;
        /// Whether another port is joined to it.
        "haspartner" -> bool => partner(&machine.scene()?, this)?.is_some();
        /// That port, or "None".
        "partner" -> OrNone<PartValue> => OrNone(partner(&machine.scene()?, this)?);
        /// The name that its own vessel had before it docked, or "".
        "dockedshipname" -> String => match &machine.scene()?.part(this)?.port {
            PortState::Docked { name, .. } => name.clone(),
            _ => String::new(),
        };
        /// Lets go of whatever is on it.
        "undock"() => undock(machine, this)?;
        /// Makes it the ship's target.
        "target"() => target::aim(machine, Some(Target::Port(this)))?;
        /// The metres within which it latches.
        "acquirerange" -> f64 => ACQUIRE_RANGE;
        /// The metres that it must back away before it docks again.
        "reengagedistance" -> f64 => REENGAGE_DISTANCE;
        /// The pull of the game's magnets.
        kept "acquireforce" -> f64 => MAGNET;
        /// The torque of the game's magnets.
        kept "acquiretorque" -> f64 => MAGNET;
        /// An error: kOS has mended the spelling.
        "aquirerange" -> f64 => return Err(removed::error("aquirerange"));
        /// An error: kOS has mended the spelling.
        "aquireforce" -> f64 => return Err(removed::error("aquireforce"));
        /// An error: kOS has mended the spelling.
        "aquiretorque" -> f64 => return Err(removed::error("aquiretorque"));
    }
}
