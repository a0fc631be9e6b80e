//! What the `PART` blocks of craft files and of saves have in common: a part's kind, its tanks, its
//! stage and its settings. They differ in how they join the parts.

mod actions;
mod modules;

use std::collections::HashMap;
use std::sync::Arc;

use super::{MOST_STAGES, Omissions};
use crate::assembly::{Details, Part, PartId, Tank};
use crate::config::{ConfigNode, Entry, LoadError};
use crate::math::elementary::{cube, square};
use crate::math::{Quat, Vec3};
use crate::parts::{Catalog, LIGHTEST, Origin, PartFile, Style};

/// No hangar is this large, in metres.
const FARTHEST: f64 = 1e4;

/// No part comes near this many tonnes or units.
const LARGEST_AMOUNT: f64 = 1e12;

/// The modules that put a part in a stage.
const STAGED_MODULES: [&str; 8] = [
    "LaunchClamp",
    "ModuleAnchoredDecoupler",
    "ModuleDecouple",
    "ModuleDockingNode",
    "ModuleEngines",
    "ModuleEnginesFX",
    "ModuleParachute",
    "ModuleProceduralFairing",
];

pub(crate) struct Fitter<'a> {
    catalog: &'a Catalog,
    /// By name, variant and the bits of the scale.
    files: HashMap<(&'a str, Option<&'a str>, u64), Arc<PartFile>>,
    pub omissions: Omissions,
}

impl<'a> Fitter<'a> {
    pub fn new(catalog: &'a Catalog) -> Self {
        Self {
            catalog,
            files: HashMap::new(),
            omissions: Omissions::default(),
        }
    }

    /// The part of the kind `name` that a block describes, with no place yet.
    pub fn fit(
        &mut self,
        id: PartId,
        name: &'a str,
        line: usize,
        block: &ConfigNode<'a>,
    ) -> Result<(Part, Details), LoadError> {
        let file = self.file(name, block)?;
        if file.origin == Origin::StandIn && !is_no_part(name) {
            self.omissions.add_part(name, line);
        }
        let mut part = Part::new(id, Arc::clone(&file.kind), self.catalog);
        let extra_mass = self.extra_mass(block, &file)?;
        set_extra_mass(&mut part, extra_mass);
        part.priority_offset = block.number("resPri")?.unwrap_or(0.0) as i32;
        part.fires_in = firing_stage(block)?;
        for resource in block.blocks("RESOURCE") {
            if let Some(tank) = self.tank(resource)? {
                part.tanks.retain(|other| other.resource != tank.resource);
                part.tanks.push(tank);
            }
        }
        let mut details = Details::new(file);
        for module in block.blocks("MODULE") {
            modules::read(&mut part, &mut details, module, &mut self.omissions)?;
        }
        Ok((part, details))
    }

    fn file(&mut self, name: &'a str, block: &ConfigNode<'a>) -> Result<Arc<PartFile>, LoadError> {
        let variant = module(block, "ModulePartVariants").and_then(|it| it.text("selectedVariant"));
        let scale = scale(block)?;
        let key = (name, variant, scale.to_bits());
        if let Some(known) = self.files.get(&key) {
            return Ok(Arc::clone(known));
        }
        let file = match self.catalog.file(name) {
            Some(file) => file.in_style(Style {
                variant: variant.map(str::to_owned),
                scale,
            }),
            None => Arc::new(PartFile::stand_in(name)),
        };
        self.files.insert(key, Arc::clone(&file));
        Ok(file)
    }

    fn extra_mass(&self, block: &ConfigNode, file: &PartFile) -> Result<f64, LoadError> {
        let mass = file.kind.mass;
        let mut extra = tonnes(block, "modMass")?.unwrap_or(0.0);
        // Old releases of TweakScale left it out.
        if let Some(scaling) = module(block, "TweakScale")
            && extra == 0.0
        {
            let is_hollow = scaling
                .text("type")
                .is_some_and(|kind| kind.ends_with("_square"));
            let power = if is_hollow { square } else { cube };
            extra = mass * (power(file.style.scale) - 1.0);
        }
        Ok(extra)
    }

    /// `None` if the resource is not known.
    fn tank(&mut self, block: &ConfigNode) -> Result<Option<Tank>, LoadError> {
        let name = block.required("name")?;
        let Some(resource) = self.catalog.resource(name.value).cloned() else {
            self.omissions.add_resource(name.value, name.line);
            return Ok(None);
        };
        let [amount] = block.required("amount")?.numbers()?;
        let [capacity] = block.required("maxAmount")?.numbers()?;
        // The game may leave a drained tank a rounding error below zero.
        let is_sound = |units: f64| (-1e-3..LARGEST_AMOUNT).contains(&units);
        if !is_sound(amount) || !is_sound(capacity) {
            return Err(name.error(format!("no tank holds this amount of {}", name.value)));
        }
        let amount = amount.max(0.0);
        Ok(Some(Tank {
            resource,
            amount,
            capacity: capacity.max(amount),
            is_open: block.flag("flowState").unwrap_or(true),
        }))
    }
}

/// Whether this is an astronaut or a flag, which saves hold as parts.
fn is_no_part(name: &str) -> bool {
    name.starts_with("kerbalEVA") || name == "flag"
}

/// The first `MODULE` block of a name.
pub(crate) fn module<'b, 'a>(block: &'b ConfigNode<'a>, name: &str) -> Option<&'b ConfigNode<'a>> {
    block
        .blocks("MODULE")
        .find(|module| module.text("name") == Some(name))
}

/// TweakScale's factor.
fn scale(block: &ConfigNode) -> Result<f64, LoadError> {
    let Some(module) = module(block, "TweakScale") else {
        return Ok(1.0);
    };
    match (
        module.number("currentScale")?,
        module.number("defaultScale")?,
    ) {
        (Some(current), Some(usual)) if current > 0.0 && usual > 0.0 => {
            let scale = current / usual;
            if !(1e-3..=1e3).contains(&scale) {
                return Err(module.required("currentScale")?.unsound());
            }
            Ok(scale)
        }
        _ => Ok(1.0),
    }
}

pub(crate) fn tonnes(block: &ConfigNode, key: &str) -> Result<Option<f64>, LoadError> {
    match block.number(key)? {
        Some(tonnes) if tonnes.abs() > LARGEST_AMOUNT => {
            Err(block.required(key)?.error("no part weighs this much"))
        }
        tonnes => Ok(tonnes),
    }
}

/// A mod that shrinks parts may take off more than the stock part has, and a part must weigh
/// something.
pub(crate) fn set_extra_mass(part: &mut Part, tonnes: f64) {
    part.extra_mass = tonnes.max(LIGHTEST - part.kind.mass);
}

pub(crate) fn position(entry: &Entry) -> Result<Vec3, LoadError> {
    let position = Vec3::from(entry.numbers()?);
    if position.length() > FARTHEST {
        return Err(entry.error("this part is too far from the others"));
    }
    Ok(position)
}

pub(crate) fn rotation(entry: &Entry) -> Result<Quat, LoadError> {
    let [x, y, z, w] = entry.numbers()?.map(|component| component.clamp(-1.0, 1.0));
    Ok(Quat::new(x, y, z, w).normalized())
}

fn firing_stage(block: &ConfigNode) -> Result<Option<u32>, LoadError> {
    let is_staged =
        block.number("sqor")?.is_some_and(|order| order >= 0.0) && !is_out_of_staging(block);
    match block
        .number("istg")?
        .filter(|&stage| is_staged && stage >= 0.0)
    {
        Some(stage) if stage > f64::from(MOST_STAGES) => Err(block
            .required("istg")?
            .error(format!("stages are numbered up to {MOST_STAGES}"))),
        stage => Ok(stage.map(|stage| stage as u32)),
    }
}

/// Whether the player has taken the part out of staging. It may keep the number that it had.
fn is_out_of_staging(block: &ConfigNode) -> bool {
    let is_staged = |module: &&ConfigNode| {
        module
            .text("name")
            .is_some_and(|name| STAGED_MODULES.contains(&name))
    };
    let mut modules = block.blocks("MODULE").filter(is_staged).peekable();
    modules.peek().is_some() && modules.all(|module| module.flag("stagingEnabled") == Some(false))
}

/// The `tgt` of a fuel line: the id, in its craft file, of the part that it feeds.
pub(crate) fn fuel_line_target<'a>(part: &Part, block: &ConfigNode<'a>) -> Option<&'a str> {
    if !part.kind.has_module("CModuleFuelLine") {
        return None;
    }
    let mut holders = block.blocks("PARTDATA").chain(block.blocks("MODULE"));
    holders.find_map(|data| data.text("tgt"))
}

/// The game's own vessels are named by a key into its dictionary, with the English in a comment:
/// `key //key = Name`.
pub(crate) fn in_english<'a>(entry: &Entry<'a>, text: &'a str) -> Option<&'a str> {
    if !entry.value.starts_with("#autoLOC") {
        return Some(entry.value);
    }
    // The value is a slice of the text, so the rest of its line is found with no search.
    let offset = entry
        .value
        .as_ptr()
        .addr()
        .checked_sub(text.as_ptr().addr())?;
    let (_, comment) = text.get(offset..)?.lines().next()?.split_once("//")?;
    Some(comment.split_once('=')?.1.trim())
}
