//! What engines and thrusters burn.

use kerbo_physics::assembly::Plumbing;
use kerbo_physics::parts::Resource;
use kerbo_physics::{Catalog, PartId};

use super::by_name;
use crate::builtins::flight::structure;
use crate::builtins::prelude::*;

/// One propellant of an engine or thruster.
#[derive(Trace)]
pub struct Propellant {
    part: PartId,
    resource: Resource,
    /// Its part in the mixture, as the part's file has it.
    ratio: f64,
    /// Units a second at full thrust.
    pub max_flow: f64,
    is_of_engine: bool,
}

pub(super) fn propellants(machine: &mut Machine, id: PartId) -> Result<Vec<Propellant>> {
    let scene = machine.scene()?;
    let (vessel, part) = scene.mounted(id)?;
    let (ratios, mass_flow): (Vec<(&String, &f64)>, f64) = match (&part.kind.engine, &part.kind.rcs)
    {
        (Some(engine), _) => (engine.propellants.iter().collect(), engine.max_mass_flow()),
        (None, Some(rcs)) => {
            let details = vessel.parts().details_of(id);
            let mixture = details.iter().flat_map(|it| &it.file.rcs_mixture);
            (
                mixture.map(|(name, ratio)| (name, ratio)).collect(),
                rcs.max_mass_flow(),
            )
        }
        (None, None) => (Vec::new(), 0.0),
    };
    let stock = Catalog::default();
    let resource = |name: &str| {
        vessel
            .parts()
            .resource(name)
            .or_else(|| stock.resource(name))
    };
    let mixture: Vec<_> = ratios
        .into_iter()
        .filter_map(|(name, &ratio)| Some((resource(name)?, ratio)))
        .collect();

    let tonnes: f64 = mixture
        .iter()
        .map(|(resource, ratio)| resource.density * ratio)
        .sum();
    let propellant = |&(resource, ratio): &(&Resource, f64)| Propellant {
        part: id,
        resource: resource.clone(),
        ratio,
        max_flow: mass_flow * ratio / tonnes,
        is_of_engine: part.kind.engine.is_some(),
    };
    Ok(mixture.iter().map(propellant).collect())
}

pub(super) fn consumed_resources(machine: &mut Machine, id: PartId) -> Result<Lexicon> {
    let shown_as = |name: &str| match name {
        "LiquidFuel" => "Liquid Fuel".to_owned(),
        "SolidFuel" => "Solid Fuel".to_owned(),
        "XenonGas" => "Xenon Gas".to_owned(),
        "ElectricCharge" => "Electric Charge".to_owned(),
        "MonoPropellant" => "Monopropellant".to_owned(),
        other => other.to_owned(),
    };
    let propellants = propellants(machine, id)?;
    Ok(by_name(
        machine,
        propellants
            .into_iter()
            .map(|propellant| (shown_as(&propellant.resource.name), propellant)),
    ))
}

impl Propellant {
    /// What the tanks that the part can draw from hold, and their capacity.
    fn within_reach(&self, machine: &mut Machine) -> Result<(f64, f64)> {
        let scene = machine.scene()?;
        let parts = scene.mounted(self.part)?.0.parts();
        let plumbing = Plumbing::new(parts);
        let tanks = parts
            .index_of(self.part)
            .into_iter()
            .flat_map(|it| plumbing.tanks_within_reach(it, &self.resource));
        Ok(tanks.fold((0.0, 0.0), |(amount, capacity), tank| {
            (amount + tank.amount, capacity + tank.capacity)
        }))
    }

    fn flow(&self, machine: &mut Machine) -> Result<f64> {
        Ok(self.max_flow * machine.scene()?.part(self.part)?.engine.level)
    }
}

structure! { Propellant: CONSUMED_RESOURCE,
    fn own_class(&self) -> &'static Class {
        if self.is_of_engine { &CONSUMED_RESOURCE } else { &CONSUMED_RESOURCE_RCS }
    }

    fn describe(&self, _: &mut Machine, this: Value) -> Result<String> {
        Ok(format!("{}({})", this.class().name.to_uppercase(), self.resource.name))
    }
}

class! {
    /// One of an engine's propellants.
    pub CONSUMED_RESOURCE = "ConsumedResource": STRUCTURE, |machine, this: Gc<Propellant>| {
        /// Its name.
        "name" -> String => this.resource.name.to_string();
        /// Tonnes a unit.
        "density" -> f64 => this.resource.density;
        /// Its part in the mixture, as the part's file has it.
        "ratio" -> f64 => this.ratio;
        /// The units within the engine's reach.
        "amount" -> f64 => this.within_reach(machine)?.0;
        /// The units that fit within its reach.
        "capacity" -> f64 => this.within_reach(machine)?.1;
        /// The units being burnt each second.
        "fuelflow" | "requiredflow" -> f64 => this.flow(machine)?;
        /// The same at full thrust.
        "maxfuelflow" -> f64 => this.max_flow;
        /// The tonnes being burnt each second.
        "massflow" -> f64 => this.flow(machine)? * this.resource.density;
        /// The same at full thrust.
        "maxmassflow" -> f64 => this.max_flow * this.resource.density;
    }
}

class! {
    /// A thruster's propellant.
    pub CONSUMED_RESOURCE_RCS = "ConsumedResourceRCS": STRUCTURE, |machine, this: Gc<Propellant>| {
        /// Its name.
        "name" -> String => this.resource.name.to_string();
        /// Tonnes a unit.
        "density" -> f64 => this.resource.density;
        /// Its part in the mixture, as the part's file has it.
        "ratio" -> f64 => this.ratio;
        /// The units within the thruster's reach.
        "amount" -> f64 => this.within_reach(machine)?.0;
        /// The units that fit within its reach.
        "capacity" -> f64 => this.within_reach(machine)?.1;
    }
}
