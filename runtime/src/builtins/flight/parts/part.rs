//! What every part has.

use std::hash::{Hash, Hasher};

use kerbo_physics::{Assembly, Part, PartId, VesselId};

use super::search::{self, By, Scope};
use super::{
    Module, adjust_part, control_from, docking, engine, equipment, module, rcs, require_own,
};
use crate::builtins::flight::vessel::bounds::Bounds;
use crate::builtins::flight::vessel::instruments::Sensor;
use crate::builtins::flight::vessel::resources::TankValue;
use crate::builtins::flight::words::OrNone;
use crate::builtins::flight::{equal_by_content, structure};
use crate::builtins::prelude::*;
use crate::builtins::structures::direction::Direction;

/// The game's ids are large numbers, and none is zero.
const FIRST_UID: u32 = 1_000_000;

/// A part, as the most specific class that it belongs to. Table entries take it as its [`PartId`].
#[derive(Clone, Copy, Trace)]
pub struct PartValue {
    pub id: PartId,
    class: &'static Class,
}

impl PartValue {
    pub fn of(part: &Part) -> Self {
        let kind = &part.kind;
        let classes = [
            (kind.engine.is_some(), &engine::ENGINE),
            (kind.rcs.is_some(), &rcs::RCS),
            (kind.docking_port.is_some(), &docking::DOCKING_PORT),
            (kind.is_clamp(), &equipment::LAUNCH_CLAMP),
            (kind.decoupler.is_some(), &equipment::SEPARATOR),
            (Sensor::of(&kind.name).is_some(), &equipment::SENSOR),
        ];
        Self {
            id: part.id,
            class: classes
                .into_iter()
                .find(|(fits, _)| *fits)
                .map_or(&PART, |(_, class)| class),
        }
    }
}

impl PartialEq for PartValue {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Hash for PartValue {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.id.hash(hasher);
    }
}

structure! { PartValue: PART,
    equal_by_content!();

    fn own_class(&self) -> &'static Class {
        self.class
    }

    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let scene = machine.scene()?;
        let part = scene.part(self.id)?;
        let label = if part.tag.is_empty() { format!("uid={}", uid(self.id)) } else { format!("tag={}", part.tag) };
        Ok(format!("PART({},{label})", part.kind.name))
    }
}

impl FromValue for PartId {
    const TYPE: Type = Type::Of(|| &PART);

    fn from_value(value: Value) -> Option<Self> {
        value.downcast::<PartValue>().map(|part| part.id)
    }
}

pub fn uid(id: PartId) -> String {
    (FIRST_UID + id.0).to_string()
}

/// The parts at the indices that `pick` finds, given the part's assembly and its own index there.
fn relatives<I>(
    machine: &mut Machine,
    id: PartId,
    pick: impl Fn(&Assembly, usize) -> I,
) -> Result<Vec<PartValue>>
where
    I: IntoIterator<Item = usize>,
{
    let scene = machine.scene()?;
    let parts = scene.mounted(id)?.0.parts();
    let picked = parts
        .index_of(id)
        .into_iter()
        .flat_map(|index| pick(parts, index));
    Ok(picked.map(|index| PartValue::of(&parts[index])).collect())
}

/// The part and those placed with it, starting with itself.
fn twins(parts: &Assembly, index: usize) -> Vec<usize> {
    let is_twin = |&other: &usize| {
        parts[index].symmetry.is_some() && parts[other].symmetry == parts[index].symmetry
    };
    std::iter::once(index)
        .chain((index + 1..parts.len()).chain(0..index).filter(is_twin))
        .collect()
}

fn stage(part: &Part) -> i64 {
    part.fires_in.or(part.dropped_in).map_or(-1, i64::from)
}

/// The nearest decoupler, clamp or port towards the root. kOS counts the part itself only if it is
/// an engine or thruster as well.
fn decoupler(parts: &Assembly, index: usize) -> Option<usize> {
    let kind = &parts[index].kind;
    let first = if kind.engine.is_some() || kind.rcs.is_some() {
        Some(index)
    } else {
        parts[index].parent
    };
    std::iter::successors(first, |&index| parts[index].parent)
        .find(|&index| search::DECOUPLERS(&parts[index].kind))
}

fn decoupled_in(machine: &mut Machine, id: PartId) -> Result<i64> {
    let scene = machine.scene()?;
    let parts = scene.mounted(id)?.0.parts();
    let found = parts.index_of(id).and_then(|index| decoupler(parts, index));
    Ok(found.map_or(-1, |index| stage(&parts[index])))
}

/// A part without physics weighs nothing: its mass counts as its parent's.
fn weigh(machine: &mut Machine, id: PartId, mass: fn(&Part) -> f64) -> Result<f64> {
    let scene = machine.scene()?;
    let parts = scene.mounted(id)?.0.parts();
    let is_carried =
        |index: &usize| parts[*index].kind.physicsless && parts[*index].parent.is_some();
    let mut total = 0.0;
    let mut carried = Vec::new();
    let mut next = parts.index_of(id).filter(|index| !is_carried(index));
    while let Some(index) = next {
        total += mass(&parts[index]);
        carried.extend(parts.children(index).filter(is_carried));
        next = carried.pop();
    }
    Ok(total)
}

fn place(machine: &mut Machine, id: PartId, point: fn(&Part) -> Vec3) -> Result<Vec3> {
    let scene = machine.scene()?;
    scene
        .mounted(id)
        .map(|(vessel, part)| scene.position_on(vessel, point(part)))
}

fn turn(machine: &mut Machine, id: PartId, rotation: fn(&Part) -> Quat) -> Result<Direction> {
    let scene = machine.scene()?;
    scene
        .mounted(id)
        .map(|(vessel, part)| scene.direction(vessel.facing() * rotation(part)))
}

class! {
    /// A part of a vessel.
    pub PART = "Part": STRUCTURE, |machine, this: PartId| {
        /// The name of its kind, as craft files spell it.
        "name" -> String => machine.scene()?.part(this)?.kind.name.clone();
        /// The name of its kind, as the game shows it.
        "title" -> String => machine.scene()?.part(this)?.kind.title.clone();
        /// The name that the player gave it.
        "tag" -> String => machine.scene()?.part(this)?.tag.clone(),
            set(tag: String) => {
                require_own(machine, this)?;
                adjust_part(machine, this, |part| part.tag = tag)?
            };
        /// Its number, which no other part has.
        "uid" | "cid" -> String => uid(this);
        /// The vessel that it is on.
        "ship" -> VesselId => machine.scene()?.mounted(this)?.0.id;
        /// The stage that fires it, or else the one that drops it, or else -1.
        "stage" -> i64 => stage(machine.scene()?.part(this)?);
        /// The STAGE of its DECOUPLER, or -1.
        "decoupledin" | "separatedin" -> i64 => decoupled_in(machine, this)?;
        /// The nearest decoupler or docking port between it and the root, or "None".
        "decoupler" | "separator" -> OrNone<PartValue> => OrNone(relatives(machine, this, decoupler)?.pop());

        /// Its present mass, with that of its children without physics. Their own is zero.
        "mass" -> f64 => weigh(machine, this, Part::mass)?;
        /// The same with empty tanks.
        "drymass" -> f64 => weigh(machine, this, Part::dry_mass)?;
        /// The same with full tanks.
        "wetmass" -> f64 => weigh(machine, this, Part::wet_mass)?;
        /// Its tanks.
        "resources" -> Vec<TankValue> =>
            (0..machine.scene()?.part(this)?.tanks.len()).map(|tank| TankValue(this, tank)).collect();
        /// Whether fuel passes through it.
        "fuelcrossfeed" -> bool => machine.scene()?.part(this)?.crossfeed;
        /// Whether it has a rigid body of its own.
        "hasphysics" -> bool => !machine.scene()?.part(this)?.kind.physicsless;
        /// Whether it can be a target.
        "targetable" -> bool => machine.scene()?.part(this)?.kind.has_module("ModuleDockingNode");

        /// The way from the ship to its origin.
        "position" -> Vec3 => place(machine, this, |part| part.position)?;
        /// The way from the ship to its centre of mass.
        "com" -> Vec3 => place(machine, this, |part| part.locate(part.kind.com_offset))?;
        /// The way that its nose points.
        "facing" -> Direction => turn(machine, this, Part::facing)?;
        /// The rotation of its own axes, in which Y is the nose.
        "rotation" -> Direction => turn(machine, this, |part| part.rotation)?;
        /// The box round it.
        "bounds" -> Bounds => machine.scene()?.mounted(this).map(|(vessel, part)| Bounds::of_part(vessel, part))?;
        /// Steers the ship from it, if it is a command part or a docking port.
        "controlfrom"() => control_from(machine, this)?;

        /// Whether it is joined to a part nearer the root.
        "hasparent" -> bool => machine.scene()?.part(this)?.parent.is_some();
        /// That part, or "None".
        "parent" -> OrNone<PartValue> => OrNone(relatives(machine, this, |parts, index| parts[index].parent)?.pop());
        /// The parts whose parent it is.
        "children" -> Vec<PartValue> => relatives(machine, this, |parts, index| Vec::from_iter(parts.children(index)))?;
        /// How many parts were placed with it, itself included.
        "symmetrycount" -> usize => relatives(machine, this, twins)?.len();
        /// 0, for radial symmetry. Mirror symmetry is not told apart.
        kept "symmetrytype" -> u32 => 0;
        /// One of those parts, counting round from itself.
        "symmetrypartner"(index: i32) -> PartValue => {
            let twins = relatives(machine, this, twins)?;
            twins[i64::from(index).rem_euclid(twins.len() as i64) as usize]
        };
        /// Takes it out of its symmetry.
        "removesymmetry"() => adjust_part(machine, this, |part| part.symmetry = None)?;

        /// The names of its modules.
        "modules" | "allmodules" -> Vec<String> =>
            module::names(machine.scene()?.part(this)?).map(str::to_owned).collect();
        /// Whether it has a module of this name.
        "hasmodule"(name: String) -> bool => Module::named(machine.scene()?.part(this)?, &name).next().is_some();
        /// Its first module of this name.
        "getmodule"(name: String) -> Module => Module::first_named(machine.scene()?.part(this)?, &name)?;
        /// Its module at this place in MODULES.
        "getmodulebyindex"(index: i32) -> Module => Module::at(machine.scene()?.part(this)?, index)?;

        /// The modules of this name in its branch of the tree.
        "modulesnamed"(name: String) -> Vec<Module> => Scope::Branch(this).modules(machine, &name)?;
        /// The parts of this name in its branch.
        "partsnamed"(name: String) -> Vec<PartValue> => Scope::Branch(this).called(machine, By::Name, &name)?;
        /// The parts of this title in its branch.
        "partstitled"(title: String) -> Vec<PartValue> => Scope::Branch(this).called(machine, By::Title, &title)?;
        /// The parts with this tag in its branch.
        "partstagged"(tag: String) -> Vec<PartValue> => Scope::Branch(this).called(machine, By::Tag, &tag)?;
        /// The parts with this name, title or tag in its branch.
        "partsdubbed"(word: String) -> Vec<PartValue> => Scope::Branch(this).called(machine, By::Any, &word)?;
        /// The parts in its branch whose names match a regular expression.
        "partsnamedpattern"(pattern: String) -> Vec<PartValue> =>
            Scope::Branch(this).matching(machine, By::Name, &pattern)?;
        /// The parts in its branch whose titles match a regular expression.
        "partstitledpattern"(pattern: String) -> Vec<PartValue> =>
            Scope::Branch(this).matching(machine, By::Title, &pattern)?;
        /// The parts in its branch whose tags match a regular expression.
        "partstaggedpattern"(pattern: String) -> Vec<PartValue> =>
            Scope::Branch(this).matching(machine, By::Tag, &pattern)?;
        /// The parts in its branch whose names, titles or tags match a regular expression.
        "partsdubbedpattern"(pattern: String) -> Vec<PartValue> =>
            Scope::Branch(this).matching(machine, By::Any, &pattern)?;
        /// The parts in its branch that have a tag.
        "alltaggedparts"() -> Vec<PartValue> => Scope::Branch(this).tagged(machine)?;
    }
}
