//! Elements: the vessels that a docked one was made of.

use std::cell::RefCell;

use kerbo_physics::assembly::PortState;
use kerbo_physics::{PartId, Vessel, VesselId};

use super::resources::{self, AggregateResource};
use crate::builtins::flight::parts::{PartValue, adjust_part, part, search};
use crate::builtins::flight::{Scene, structure};
use crate::builtins::prelude::*;

#[derive(Trace)]
pub struct Element {
    name: RefCell<String>,
    root: PartId,
    pub parts: Vec<PartId>,
}

impl Element {
    pub fn all(vessel: &Vessel) -> Vec<Self> {
        let elements = vessel.parts().elements(&vessel.name).into_iter();
        elements
            .map(|element| Self {
                name: element.name.into(),
                root: element.root,
                parts: element.parts,
            })
            .collect()
    }

    pub fn with_part(scene: &Scene, id: PartId) -> Result<Self> {
        let found = Self::all(scene.mounted(id)?.0)
            .into_iter()
            .find(|element| element.parts.contains(&id));
        found.ok_or_else(|| Stop::error("this part is in no element"))
    }

    fn of_kind(&self, scene: &Scene, is_of_kind: search::Kind) -> Vec<PartValue> {
        let parts = self.parts.iter().filter_map(|&id| scene.part(id).ok());
        parts
            .filter(|part| is_of_kind(&part.kind))
            .map(PartValue::of)
            .collect()
    }

    /// A docked element has its name in the port by which it came. The first has only a copy of its
    /// vessel's.
    fn rename(&self, machine: &mut Machine, new_name: String) -> Result<()> {
        if new_name.is_empty() {
            return Ok(());
        }
        self.name.replace(new_name.clone());
        if machine.scene()?.mounted(self.root)?.0.parts()[0].id == self.root {
            return Ok(());
        }
        adjust_part(machine, self.parts[0], |port| {
            if let PortState::Docked { name, .. } = &mut port.port {
                *name = new_name;
            }
        })
    }
}

structure! { Element: ELEMENT,
    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("ELEMENT: {} {} Parts", self.name.borrow(), self.parts.len()))
    }
}

class! {
    /// The parts that were one vessel before a docking.
    pub ELEMENT = "Element": STRUCTURE, |machine, this: Gc<Element>| {
        /// The name that it has as a vessel.
        "name" -> String => this.name.borrow().clone(), set(name: String) => this.rename(machine, name)?;
        /// The UID of its root part.
        "uid" -> String => part::uid(this.root);
        /// The vessel that it is part of.
        "vessel" -> VesselId => machine.scene()?.mounted(this.root)?.0.id;
        /// Its parts.
        "parts" -> Vec<PartValue> => this.of_kind(&machine.scene()?, |_| true);
        /// Its docking ports.
        "dockingports" -> Vec<PartValue> => this.of_kind(&machine.scene()?, search::DOCKING_PORTS);
        /// Its decouplers, clamps and docking ports.
        "decouplers" | "separators" -> Vec<PartValue> => this.of_kind(&machine.scene()?, search::DECOUPLERS);
        /// What its tanks hold, by resource.
        "resources" -> Vec<AggregateResource> => resources::among(machine.scene()?.mounted(this.root)?.0, &this.parts);
    }
}
