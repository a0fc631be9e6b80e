//! Resources: in one part's tank, or added up over a vessel or its stage.

use std::rc::Rc;

use kerbo_physics::assembly::Tank;
use kerbo_physics::parts::{Flow, Resource};
use kerbo_physics::{Catalog, Part, PartId, Vessel, VesselId};

use crate::builtins::flight::parts::{PartValue, edit_part};
use crate::builtins::flight::{Scene, structure, taken_by_value};
use crate::builtins::prelude::*;
use crate::vm::ops::printing::number;

fn tanks_in<'a>(
    parts: impl Iterator<Item = &'a Part>,
) -> impl Iterator<Item = (&'a Part, &'a Tank)> {
    parts.flat_map(|part| part.tanks.iter().map(move |tank| (part, tank)))
}

pub fn amount_aboard(vessel: &Vessel, name: &str) -> f64 {
    amount_in(tanks_in(vessel.parts().iter()), name)
}

pub(super) fn amount_in<'a>(tanks: impl Iterator<Item = (&'a Part, &'a Tank)>, name: &str) -> f64 {
    tanks
        .filter(|(_, tank)| tank.resource.is_named(name))
        .fold(0.0, |sum, (_, tank)| sum + tank.amount)
}

/// Each resource that a vessel has a tank for.
pub fn aboard(vessel: &Vessel) -> Vec<AggregateResource> {
    held_in(vessel, &Extent::Vessel)
}

/// Each resource that some of a vessel's parts have a tank for.
pub fn among(vessel: &Vessel, parts: &[PartId]) -> Vec<AggregateResource> {
    held_in(vessel, &Extent::Parts(parts.into()))
}

fn held_in(vessel: &Vessel, extent: &Extent) -> Vec<AggregateResource> {
    let mut held: Vec<AggregateResource> = Vec::new();
    for (_, tank) in extent.tanks(vessel) {
        if held.iter().all(|known| known.resource != tank.resource) {
            held.push(AggregateResource {
                vessel: vessel.id,
                resource: tank.resource.clone(),
                extent: extent.clone(),
            });
        }
    }
    held
}

/// Every stock resource, and any other that is aboard, as a vessel's stage has it.
pub fn of_stage(vessel: &Vessel) -> Vec<AggregateResource> {
    let stock = Catalog::default();
    let others = aboard(vessel)
        .into_iter()
        .map(|it| it.resource)
        .filter(|it| stock.resource(&it.name).is_none());
    let all = stock.resources().cloned().chain(others);
    all.map(|resource| AggregateResource {
        vessel: vessel.id,
        resource,
        extent: Extent::Stage,
    })
    .collect()
}

/// Which of a vessel's tanks count.
#[derive(Clone, Trace)]
enum Extent {
    Vessel,
    Stage,
    Parts(Rc<[PartId]>),
}

impl Extent {
    fn tanks<'a>(&self, vessel: &'a Vessel) -> Vec<(&'a Part, &'a Tank)> {
        match self {
            Self::Vessel => tanks_in(vessel.parts().iter()).collect(),
            Self::Stage => vessel.stage_tanks().collect(),
            Self::Parts(ids) => {
                tanks_in(ids.iter().filter_map(|&id| vessel.parts().part(id))).collect()
            }
        }
    }
}

#[derive(Trace)]
pub struct AggregateResource {
    vessel: VesselId,
    pub resource: Resource,
    extent: Extent,
}

impl AggregateResource {
    fn tanks<'a>(&self, scene: &'a Scene) -> Result<Vec<(&'a Part, &'a Tank)>> {
        let mut tanks = self.extent.tanks(scene.vessel(self.vessel)?);
        tanks.retain(|(_, tank)| tank.resource.name == self.resource.name);
        Ok(tanks)
    }

    fn total(&self, machine: &mut Machine, figure: fn(&Tank) -> f64) -> Result<f64> {
        let scene = machine.scene()?;
        let vessel = scene.vessel(self.vessel)?;
        let add = |sum: f64, (_, tank): (&Part, &Tank)| {
            if tank.resource.name == self.resource.name {
                sum + figure(tank)
            } else {
                sum
            }
        };
        // Scripts read these in every tick, so the usual extents are not collected first.
        Ok(match &self.extent {
            Extent::Vessel => tanks_in(vessel.parts().iter()).fold(0.0, add),
            Extent::Stage => vessel.stage_tanks().fold(0.0, add),
            extent => extent.tanks(vessel).into_iter().fold(0.0, add),
        })
    }
}

structure! { AggregateResource: AGGREGATE_RESOURCE,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let amount = self.total(machine, |tank| tank.amount)?;
        let capacity = self.total(machine, |tank| tank.capacity)?;
        let kind = if let Extent::Stage = self.extent { "ACTIVERESOURCE" } else { "SHIPRESOURCE" };
        Ok(format!("{kind}({},{},{})", self.resource.name, number(amount), number(capacity)))
    }
}

class! {
    /// A resource, added up over a vessel or its stage.
    pub AGGREGATE_RESOURCE = "AggregateResource": STRUCTURE, |machine, this: Gc<AggregateResource>| {
        /// Its name.
        "name" -> String => this.resource.name.to_string();
        /// Tonnes a unit.
        "density" -> f64 => this.resource.density;
        /// The units that are left.
        "amount" -> f64 => this.total(machine, |tank| tank.amount)?;
        /// The units that fit.
        "capacity" -> f64 => this.total(machine, |tank| tank.capacity)?;
        /// The parts that hold it.
        "parts" -> Vec<PartValue> =>
            this.tanks(&machine.scene()?)?.into_iter().map(|(part, _)| PartValue::of(part)).collect();
    }
}

/// One of a part's tanks, by its index.
#[derive(Clone, Copy, Trace)]
pub struct TankValue(pub PartId, pub usize);

impl TankValue {
    fn tank(self, machine: &mut Machine) -> Result<Tank> {
        Ok(machine.scene()?.part(self.0)?.tanks[self.1].clone())
    }
}

structure! { TankValue: RESOURCE,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let tank = self.tank(machine)?;
        Ok(format!("RESOURCE({},{},{})", tank.resource.name, number(tank.amount), number(tank.capacity)))
    }
}
taken_by_value!(TankValue);

class! {
    /// A resource in one part.
    pub RESOURCE = "Resource": STRUCTURE, |machine, this: TankValue| {
        /// Its name.
        "name" -> String => this.tank(machine)?.resource.name.into_owned();
        /// Tonnes a unit.
        "density" -> f64 => this.tank(machine)?.resource.density;
        /// The units that are left.
        "amount" -> f64 => this.tank(machine)?.amount;
        /// The units that fit.
        "capacity" -> f64 => this.tank(machine)?.capacity;
        /// Whether the tank can be closed: all but those of solids can.
        "toggleable" -> bool => this.tank(machine)?.resource.flow != Flow::OwnPart;
        /// Whether anything may draw from the tank.
        "enabled" -> bool => this.tank(machine)?.is_open,
            set(is_open: bool) => edit_part(machine, this.0, |part| part.tanks[this.1].is_open = is_open)?;
    }
}
