//! Finding parts by kind, by what they are called, and by action group.

use std::collections::BTreeSet;

use kerbo_encoding::is_same_name;
use kerbo_physics::assembly::ActionGroup;
use kerbo_physics::parts::PartType;
use kerbo_physics::{Assembly, Part, PartId, Vessel, VesselId};

use super::{Module, PartValue};
use crate::builtins::flight::Scene;
use crate::builtins::flight::controls::groups;
use crate::builtins::prelude::*;

pub type Kind = fn(&PartType) -> bool;

pub const ENGINES: Kind = |kind| kind.engine.is_some();
pub const THRUSTERS: Kind = |kind| kind.rcs.is_some();
pub const SENSORS: Kind = |kind| kind.has_module("ModuleEnviroSensor");
pub const DOCKING_PORTS: Kind = |kind| kind.has_module("ModuleDockingNode");
pub const DECOUPLERS: Kind =
    |kind| kind.decoupler.is_some() || kind.is_clamp() || DOCKING_PORTS(kind);

pub fn of_kind(vessel: &Vessel, is_of_kind: Kind) -> Vec<PartValue> {
    vessel
        .parts()
        .iter()
        .filter(|part| is_of_kind(&part.kind))
        .map(PartValue::of)
        .collect()
}

/// The parts of a kind, each before its children, and a whole branch before the next.
pub(crate) fn from_the_root(vessel: &Vessel, is_of_kind: Kind) -> Vec<PartValue> {
    let parts = vessel.parts();
    let mut found = Vec::new();
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        if is_of_kind(&parts[index].kind) {
            found.push(PartValue::of(&parts[index]));
        }
        let first_child = pending.len();
        pending.extend(parts.children(index));
        pending[first_child..].reverse();
    }
    found
}

/// A branch in the order of kOS's searches: each part after its children.
fn from_the_leaves(parts: &Assembly, top: usize) -> Vec<&Part> {
    let mut found = Vec::with_capacity(parts.len());
    let mut pending = vec![top];
    while let Some(index) = pending.pop() {
        found.push(&parts[index]);
        pending.extend(parts.children(index));
    }
    found.reverse();
    found
}

/// As in kOS, a group that does not exist has no parts.
pub fn in_group(vessel: &Vessel, name: &str) -> Result<Vec<PartValue>> {
    let Some(group) = groups::group(name)
        .ok()
        .filter(|_| !name.eq_ignore_ascii_case("light"))
    else {
        return Ok(Vec::new());
    };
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
    /// The searches that this one is made of, in order.
    fn passes(&self) -> &[Self] {
        match self {
            Self::Any => &[Self::Name, Self::Title, Self::Tag],
            single => std::slice::from_ref(single),
        }
    }

    fn word(self, part: &Part) -> &str {
        match self {
            Self::Name | Self::Any => &part.kind.name,
            Self::Title => &part.kind.title,
            Self::Tag => &part.tag,
        }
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
        let (parts, top) = match self {
            Self::Vessel(id) => (scene.vessel(id)?.parts(), None),
            Self::Branch(top) => (scene.mounted(top)?.0.parts(), Some(top)),
        };
        let top = top.and_then(|top| parts.index_of(top)).unwrap_or(0);
        Ok(from_the_leaves(parts, top))
    }

    /// The parts of which a word is wanted, each in the first pass that finds it.
    fn select(
        self,
        machine: &mut Machine,
        by: By,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Vec<PartValue>> {
        let scene = machine.scene()?;
        let mut left = self.parts(&scene)?;
        let mut found = Vec::new();
        for pass in by.passes() {
            found.extend(
                left.extract_if(.., |part| is_wanted(pass.word(part)))
                    .map(PartValue::of),
            );
        }
        Ok(found)
    }

    pub fn called(self, machine: &mut Machine, by: By, word: &str) -> Result<Vec<PartValue>> {
        self.select(machine, by, |own| is_same_name(own, word))
    }

    pub fn matching(self, machine: &mut Machine, by: By, pattern: &str) -> Result<Vec<PartValue>> {
        let scene = machine.scene()?;
        let parts = self.parts(&scene)?;
        let words = by
            .passes()
            .iter()
            .flat_map(|pass| parts.iter().map(|part| pass.word(part).to_owned()));
        let words: BTreeSet<String> = words.collect();
        drop(scene);
        let mut matched = BTreeSet::new();
        for word in words {
            if machine.computer.patterns.matches(pattern, &word)? {
                matched.insert(word);
            }
        }
        self.select(machine, by, |word| matched.contains(word))
    }

    pub fn tagged(self, machine: &mut Machine) -> Result<Vec<PartValue>> {
        self.select(machine, By::Tag, |tag| !tag.is_empty())
    }

    pub fn modules(self, machine: &mut Machine, name: &str) -> Result<Vec<Module>> {
        Ok(self
            .parts(&machine.scene()?)?
            .into_iter()
            .flat_map(|part| Module::named(part, name))
            .collect())
    }
}
