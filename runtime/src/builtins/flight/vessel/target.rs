//! The ship's target.

use kerbo_encoding::is_same_name;
use kerbo_physics::vessel::Target;
use kerbo_physics::{BodyId, PartId, Vessel, VesselId, World};

use crate::builtins::flight::Scene;
use crate::builtins::flight::parts::PartValue;
use crate::builtins::flight::parts::search::DOCKING_PORTS;
use crate::builtins::flight::space::orbitable::Orbitable;
use crate::builtins::prelude::*;

variables! { pub VARIABLES: World, |machine, name| {
    /// Whether the ship has a target.
    "hastarget" -> bool => machine.scene()?.ship().target.is_some();
    /// The ship's target. It can be set by name, and is cleared by an empty one.
    "target" -> Value => get(machine)?, set(target: Value) => set(machine, target)?;
}}

fn get(machine: &mut Machine) -> Result<Value> {
    let target = machine.scene()?.ship().target;
    match target {
        Some(Target::Body(body)) => Ok(body.into_value(machine)),
        Some(Target::Vessel(id)) => Ok(id.into_value(machine)),
        Some(Target::Port(id)) => {
            let port = PartValue::of(machine.scene()?.part(id)?);
            Ok(port.into_value(machine))
        }
        None => Err(Stop::error("no target is selected")
            .help("ask `HASTARGET` first, or start with `--target NAME`")),
    }
}

fn set(machine: &mut Machine, value: Value) -> Result<()> {
    machine.scene()?.require_active("setting TARGET")?;
    let is_port = |&id: &PartId| {
        machine
            .scene()
            .is_ok_and(|scene| scene.part(id).is_ok_and(|part| DOCKING_PORTS(&part.kind)))
    };
    let port = PartId::from_value(value).filter(is_port).map(Target::Port);
    let target = match Orbitable::from_value(value).map(Target::from).or(port) {
        Some(target) => Some(target),
        None => {
            let name = machine.describe(value)?;
            asked_for(&machine.scene()?, &name)?
        }
    };
    aim(machine, target)
}

/// Sets the ship's target, which may not be the ship or one of its ports.
pub(crate) fn aim(machine: &mut Machine, target: Option<Target>) -> Result<()> {
    let scene = machine.scene()?;
    match target {
        Some(Target::Vessel(id)) if id == scene.ship().id => fail!("a ship cannot target itself"),
        Some(Target::Port(id)) if scene.ship().parts().part(id).is_some() => {
            fail!("a ship cannot target one of its own ports")
        }
        _ => drop(scene),
    }
    machine.change_ship(|ship| ship.target = target)
}

fn asked_for(scene: &Scene, name: &str) -> Result<Option<Target>> {
    if name.trim().is_empty() {
        return Ok(None);
    }
    named(scene, scene.ship().id, name)
        .map(Some)
        .ok_or_else(|| {
            let names = names(scene, scene.ship().id).map(str::to_owned).collect();
            Stop::error(format!("there is no body or vessel called \"{name}\""))
                .misspelt(name, names)
        })
}

/// A body, or a vessel other than `observer`.
pub fn named(world: &World, observer: VesselId, name: &str) -> Option<Target> {
    let vessel = || others(world, observer).find(|vessel| is_same_name(&vessel.name, name));
    BodyId::named(name.trim())
        .map(Target::Body)
        .or_else(|| Some(Target::Vessel(vessel()?.id)))
}

/// What [`named`] would find.
pub fn names(world: &World, observer: VesselId) -> impl Iterator<Item = &str> {
    others(world, observer)
        .map(|vessel| vessel.name.as_str())
        .chain(BodyId::all().map(|body| body.name))
}

fn others(world: &World, observer: VesselId) -> impl Iterator<Item = &Vessel> {
    world
        .vessels()
        .iter()
        .filter(move |vessel| vessel.id != observer)
}
