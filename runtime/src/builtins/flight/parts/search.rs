//! Finding parts by kind, by what they are called, and by action group.

use kerbo_encoding::is_same_name;
use kerbo_physics::assembly::ActionGroup;
use kerbo_physics::parts::PartType;
use kerbo_physics::{Part, PartId, Vessel, VesselId};

use super::{Module, PartValue};
use crate::builtins::flight::Scene;
use crate::builtins::flight::controls::groups;
use crate::builtins::prelude::*;

pub type Kind = fn(&PartType) -> bool;

pub const ENGINES: Kind = |kind| kind.engine.is_some();
pub const THRUSTERS: Kind = |kind| kind.rcs.is_some();
pub const SENSORS: Kind = |kind| kind.has_module("ModuleEnviroSensor");
pub const DOCKING_PORTS: Kind = |kind| kind.has_module("ModuleDockingNode");
pub const DECOUPLERS: Kind = |kind| kind.decoupler.is_some() || kind.is_clamp();

pub fn of_kind(vessel: &Vessel, is_of_kind: Kind) -> Vec<PartValue> {
    vessel
        .parts()
        .iter()
        .filter(|part| is_of_kind(&part.kind))
        .map(PartValue::of)
        .collect()
}

pub fn in_group(vessel: &Vessel, name: &str) -> Result<Vec<PartValue>> {
    let group = groups::group(name)?;
    let is_in_group = |part: &&Part| {
        part.bindings.iter().any(|binding| binding.group == group)
            || (group == ActionGroup::Gear && part.kind.is_leg())
    };
    Ok(vessel
        .parts()
        .iter()
        .filter(is_in_group)
        .map(PartValue::of)
        .collect())
}

/// Which of a part's names a search looks at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum By {
    Name,
    Title,
    Tag,
    Any,
}

impl By {
    fn words(self, part: &Part) -> impl Iterator<Item = &str> {
        let words = [
            (Self::Name, &part.kind.name),
            (Self::Title, &part.kind.title),
            (Self::Tag, &part.tag),
        ];
        words
            .into_iter()
            .filter(move |(by, _)| self == Self::Any || self == *by)
            .map(|(_, word)| word.as_str())
    }
}

/// Where a search looks.
#[derive(Clone, Copy)]
pub enum Scope {
    Vessel(VesselId),
    /// A part and its descendants.
    Branch(PartId),
}

impl Scope {
    fn parts<'a>(self, scene: &'a Scene) -> Result<Vec<&'a Part>> {
        let (vessel, top) = match self {
            Self::Vessel(id) => return Ok(scene.vessel(id)?.parts().iter().collect()),
            Self::Branch(top) => (scene.mounted(top)?.0, top),
        };
        let parts = vessel.parts();
        Ok(parts
            .index_of(top)
            .into_iter()
            .flat_map(|top| parts.branch(top))
            .map(|index| &parts[index])
            .collect())
    }

    fn select(
        self,
        machine: &mut Machine,
        is_wanted: impl Fn(&Part) -> bool,
    ) -> Result<Vec<PartValue>> {
        Ok(self
            .parts(&machine.scene()?)?
            .into_iter()
            .filter(|part| is_wanted(part))
            .map(PartValue::of)
            .collect())
    }

    pub fn called(self, machine: &mut Machine, by: By, word: &str) -> Result<Vec<PartValue>> {
        self.select(machine, |part| {
            by.words(part).any(|own| is_same_name(own, word))
        })
    }

    pub fn matching(self, machine: &mut Machine, by: By, pattern: &str) -> Result<Vec<PartValue>> {
        let words_of = |part: &Part| {
            (
                PartValue::of(part),
                by.words(part).map(str::to_owned).collect::<Vec<_>>(),
            )
        };
        let candidates: Vec<_> = self
            .parts(&machine.scene()?)?
            .into_iter()
            .map(words_of)
            .collect();
        let mut found = Vec::new();
        for (part, words) in candidates {
            let matches = words
                .iter()
                .map(|word| machine.computer.patterns.matches(pattern, word));
            if matches.collect::<Result<Vec<bool>>>()?.contains(&true) {
                found.push(part);
            }
        }
        Ok(found)
    }

    pub fn tagged(self, machine: &mut Machine) -> Result<Vec<PartValue>> {
        self.select(machine, |part| !part.tag.is_empty())
    }

    pub fn modules(self, machine: &mut Machine, name: &str) -> Result<Vec<Module>> {
        Ok(self
            .parts(&machine.scene()?)?
            .into_iter()
            .flat_map(|part| Module::named(part, name))
            .collect())
    }
}
