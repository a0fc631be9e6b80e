//! Resources: in one part's tank, or added up over a vessel or its stage.

use kerbo_physics::assembly::Tank;
use kerbo_physics::parts::Resource;
use kerbo_physics::{Catalog, Part, PartId, Vessel, VesselId};

use crate::flight::parts::{PartValue, edit_part};
use crate::flight::{Scene, structure, taken_by_value};
use crate::ops::printing::number;
use crate::prelude::*;

fn tanks_aboard(vessel: &Vessel) -> impl Iterator<Item = (&Part, &Tank)> {
    vessel.parts().iter().flat_map(|part| part.tanks.iter().map(move |tank| (part, tank)))
}

pub fn amount_aboard(vessel: &Vessel, name: &str) -> f64 {
    tanks_aboard(vessel).filter(|(_, tank)| tank.resource.is_named(name)).map(|(_, tank)| tank.amount).sum()
}

/// Each resource that a vessel has a tank for.
pub fn aboard(vessel: &Vessel) -> Vec<AggregateResource> {
    let mut resources: Vec<AggregateResource> = Vec::new();
    for (_, tank) in tanks_aboard(vessel) {
        if resources.iter().all(|known| known.resource != tank.resource) {
            resources.push(AggregateResource {
                vessel: vessel.id,
                resource: tank.resource.clone(),
                is_of_stage: false,
                element: None,
            });
        }
    }
    resources
}

/// Each resource that some of a vessel's parts have a tank for.
pub fn among(vessel: &Vessel, parts: &[PartId]) -> Vec<AggregateResource> {
    let is_held = |it: &AggregateResource| {
        tanks_aboard(vessel).any(|(part, tank)| tank.resource == it.resource && parts.contains(&part.id))
    };
    let held = aboard(vessel).into_iter().filter(is_held);
    held.map(|resource| AggregateResource { element: Some(parts.to_vec()), ..resource }).collect()
}

/// Every stock resource, and any other that is aboard, as a vessel's stage has it.
pub fn of_stage(vessel: &Vessel) -> Vec<AggregateResource> {
    let stock = Catalog::default();
    let others = aboard(vessel).into_iter().map(|it| it.resource).filter(|it| stock.resource(&it.name).is_none());
    let all = stock.resources().cloned().chain(others);
    all.map(|resource| AggregateResource { vessel: vessel.id, resource, is_of_stage: true, element: None }).collect()
}

pub struct AggregateResource {
    pub vessel: VesselId,
    pub resource: Resource,
    /// Whether only the tanks of the present stage count.
    pub is_of_stage: bool,
    /// The only parts that count, if not all do.
    pub element: Option<Vec<PartId>>,
}

impl AggregateResource {
    fn tanks<'a>(&self, scene: &'a Scene) -> Result<Vec<(&'a Part, &'a Tank)>> {
        let vessel = scene.vessel(self.vessel)?;
        let mut tanks: Vec<_> =
            if self.is_of_stage { vessel.stage_tanks().collect() } else { tanks_aboard(vessel).collect() };
        tanks.retain(|(_, tank)| tank.resource == self.resource);
        tanks.retain(|(part, _)| self.element.as_ref().is_none_or(|element| element.contains(&part.id)));
        Ok(tanks)
    }

    fn total(&self, machine: &mut Machine, figure: fn(&Tank) -> f64) -> Result<f64> {
        Ok(self.tanks(&machine.scene()?)?.into_iter().map(|(_, tank)| figure(tank)).sum())
    }
}

structure! { AggregateResource: AGGREGATE_RESOURCE,
    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let (amount, capacity) = (self.total(machine, |tank| tank.amount)?, self.total(machine, |tank| tank.capacity)?);
        let kind = if self.is_of_stage { "ACTIVERESOURCE" } else { "SHIPRESOURCE" };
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
#[derive(Clone, Copy)]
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
        "toggleable" -> bool => this.tank(machine)?.resource.flow != kerbo_physics::parts::Flow::OwnPart;
        /// Whether anything may draw from the tank.
        "enabled" -> bool => this.tank(machine)?.is_open,
            set(is_open: bool) => edit_part(machine, this.0, |part| part.tanks[this.1].is_open = is_open)?;
    }
}
