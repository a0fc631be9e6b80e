//! Resources: in one part's tank, or added up over a vessel or its stage.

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
    held_in(vessel.parts().iter())
}

/// Each resource that some of a vessel's parts have a tank for.
pub fn among(vessel: &Vessel, parts: &[PartId]) -> Vec<AggregateResource> {
    held_in(parts.iter().filter_map(|&id| vessel.parts().part(id)))
}

fn held_in<'a>(parts: impl Iterator<Item = &'a Part>) -> Vec<AggregateResource> {
    let mut held: Vec<AggregateResource> = Vec::new();
    for (part, tank) in tanks_in(parts) {
        let known = held
            .iter_mut()
            .find(|it| it.resource.name == tank.resource.name);
        match known {
            Some(AggregateResource {
                extent: Extent::Parts(parts),
                ..
            }) => parts.push(part.id),
            _ => held.push(AggregateResource {
                resource: tank.resource.clone(),
                extent: Extent::Parts(vec![part.id]),
            }),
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
        resource,
        extent: Extent::Stage(vessel.id),
    })
    .collect()
}

/// Which tanks count.
#[derive(Trace)]
enum Extent {
    /// Those of a vessel's present stage.
    Stage(VesselId),
    /// Those that it was made from, whatever vessel they are on by now.
    Parts(Vec<PartId>),
}

#[derive(Trace)]
pub struct AggregateResource {
    pub resource: Resource,
    extent: Extent,
}

impl AggregateResource {
    fn visit_tanks(&self, scene: &Scene, mut visit: impl FnMut(&Part, &Tank)) -> Result<()> {
        let visit_own = |(part, tank): (&Part, &Tank)| {
            if tank.resource.name == self.resource.name {
                visit(part, tank);
            }
        };
        match &self.extent {
            Extent::Stage(vessel) => scene.vessel(*vessel)?.stage_tanks().for_each(visit_own),
            Extent::Parts(ids) => {
                tanks_in(ids.iter().filter_map(|&id| scene.part(id).ok())).for_each(visit_own)
            }
        }
        Ok(())
    }

    fn total(&self, machine: &mut Machine, figure: fn(&Tank) -> f64) -> Result<f64> {
        let mut sum = 0.0;
        self.visit_tanks(&machine.scene()?, |_, tank| sum += figure(tank))?;
        Ok(sum)
    }
}

structure! { AggregateResource: AGGREGATE_RESOURCE,
    fn own_class(&self) -> &'static Class {
        if let Extent::Stage(_) = self.extent { &ACTIVE_RESOURCE } else { &AGGREGATE_RESOURCE }
    }

    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let amount = self.total(machine, |tank| tank.amount)?;
        let capacity = self.total(machine, |tank| tank.capacity)?;
        let kind = if let Extent::Stage(_) = self.extent { "ACTIVERESOURCE" } else { "SHIPRESOURCE" };
        Ok(format!("{kind}({},{},{})", self.resource.name, number(amount), number(capacity)))
    }
}

class! {
    /// A resource, added up over the tanks that a vessel had when it was asked.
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
        "parts" -> Vec<PartValue> => {
            let mut parts = Vec::new();
            this.visit_tanks(&machine.scene()?, |part, _| parts.push(PartValue::of(part)))?;
            parts
        };
    }
}

class! {
    /// A resource of the present stage. It follows the stage as that changes.
    pub ACTIVE_RESOURCE = "ActiveResource": AGGREGATE_RESOURCE, |machine, this: Value| {}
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
            set(is_open: bool) => if this.tank(machine)?.resource.flow != Flow::OwnPart {
                edit_part(machine, this.0, |part| part.tanks[this.1].is_open = is_open)?
            };
    }
}
