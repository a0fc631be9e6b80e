//! Builds a world from a scenario's vessels. The first of them runs the script.

use std::collections::hash_map::{Entry, HashMap};
use std::path::Path;

use kerbo_encoding::is_same_name;
use kerbo_grammar::nearest;
use kerbo_physics::design::LONGEST_TAG;
use kerbo_physics::solar_system::Terrain;
use kerbo_physics::vessel::{MOST_NODES, Maneuver, Target};
use kerbo_physics::{Design, Part, PartId, Place, Vessel, VesselId, World};
use kerbo_runtime::builtins::flight::vessel::target;
use toml::Spanned;

use super::schema::{NodeEntry, ProcessorEntry, TagEntry, VesselEntry};
use super::{LATEST, ScenarioError, places, signed, within};
use crate::Workshop;

const MOST_VESSELS: usize = 1000;

/// Of all vessels together.
const MOST_PARTS: usize = 100_000;

/// In m/s.
const LARGEST_BURN: f64 = 1e6;

pub struct BootFile {
    pub processor: PartId,
    /// In the archive.
    pub path: Spanned<String>,
}

pub fn launch(
    entries: &[Spanned<VesselEntry>],
    time: f64,
    folder: &Path,
    workshop: Workshop,
    terrain: &Terrain,
) -> Result<(Option<World>, Vec<BootFile>), ScenarioError> {
    if let Some(excess) = entries.get(MOST_VESSELS) {
        return Err(ScenarioError::limit(
            excess,
            format!("a scenario may have {MOST_VESSELS} vessels at most"),
        ));
    }
    let mut designs = DesignCache {
        folder,
        workshop,
        designs: HashMap::new(),
        parts_built: 0,
    };
    let mut world: Option<World> = None;
    for entry in entries {
        let design = designs.build(entry.get_ref())?;
        let place = places::place(entry, world.as_ref(), time)?;
        if let Some(facing) = &entry.get_ref().facing
            && !matches!(place, Place::Orbit(_))
        {
            return Err(ScenarioError::at(
                facing,
                "only a vessel in orbit can be given a facing",
            ));
        }
        match &mut world {
            Some(world) => _ = world.launch(&design, place),
            None => world = Some(World::on_terrain(&design, place, time, terrain.clone())),
        }
    }
    let mut boot_files = Vec::new();
    if let Some(world) = &mut world {
        let ids: Vec<VesselId> = world.vessels().iter().map(|vessel| vessel.id).collect();
        for (id, entry) in ids.into_iter().zip(entries) {
            boot_files.extend(equip(world, id, entry.get_ref())?);
        }
    }
    Ok((world, boot_files))
}

/// Reads each design once, however many vessels are built to it.
struct DesignCache<'a> {
    folder: &'a Path,
    workshop: Workshop<'a>,
    designs: HashMap<&'a str, Design>,
    parts_built: usize,
}

impl<'a> DesignCache<'a> {
    fn build(&mut self, entry: &'a VesselEntry) -> Result<Design, ScenarioError> {
        let source = entry.design.get_ref();
        let design = match self.designs.entry(source) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                let from_file = || {
                    self.workshop
                        .load_vessel(&self.folder.join(source).to_string_lossy())
                };
                let loaded =
                    Design::built_in(source, self.workshop.catalog).map_or_else(from_file, Ok);
                place.insert(
                    loaded.map_err(|error| ScenarioError::caused_by(&entry.design, &error))?,
                )
            }
        };
        self.parts_built += design.parts.len();
        if self.parts_built > MOST_PARTS {
            return Err(ScenarioError::limit(
                &entry.design,
                format!("a scenario may have {MOST_PARTS} parts at most"),
            ));
        }
        let mut design = design.clone();
        design.name = entry.name.clone().unwrap_or(design.name);
        entry
            .tags
            .iter()
            .try_for_each(|tag| apply_tag(&mut design.parts, tag))?;
        Ok(design)
    }
}

fn apply_tag(parts: &mut [Part], entry: &TagEntry) -> Result<(), ScenarioError> {
    if entry.tag.len() > LONGEST_TAG {
        return Err(ScenarioError::at(
            &entry.part,
            format!("a tag may have {LONGEST_TAG} bytes at most"),
        ));
    }
    let name = entry.part.get_ref();
    let is_meant = |part: &&mut Part| {
        is_same_name(&part.kind.name, name) || is_same_name(&part.kind.title, name)
    };
    let numbered = parts.iter_mut().filter(is_meant).zip(1..);
    let chosen: Vec<_> = numbered
        .filter(|&(_, number)| entry.number.is_none_or(|wanted| wanted == number))
        .collect();
    if chosen.is_empty() {
        let hint = nearest(name, parts.iter().map(|part| part.kind.name.as_str()))
            .map(|it| format!(": is it `{it}`?"));
        let which = entry
            .number
            .map(|number| format!(" number {number}"))
            .or(hint)
            .unwrap_or_default();
        return Err(ScenarioError::at(
            &entry.part,
            format!("the vessel has no part `{name}`{which}"),
        ));
    }
    for (part, _) in chosen {
        part.tag.clone_from(&entry.tag);
    }
    Ok(())
}

/// Sets what may refer to other vessels, or needs the vessel to be in its place.
fn equip(
    world: &mut World,
    id: VesselId,
    entry: &VesselEntry,
) -> Result<Vec<BootFile>, ScenarioError> {
    let find = |name: &Spanned<String>| {
        target_named(world, id, name.get_ref()).map_err(|it| ScenarioError::at(name, it))
    };
    let target = entry.target.as_ref().map(find).transpose()?;
    let main = world.active().parts()[world.active().parts().anchor()].id;
    let Some(vessel) = world.vessel_mut(id) else {
        return Ok(Vec::new());
    };
    vessel.target = target;
    if let Some(facing) = &entry.facing {
        places::turn(vessel, *facing.get_ref());
    }
    plan(vessel, &entry.nodes)?;

    let processors = vessel
        .parts()
        .iter()
        .filter(|part| part.disk.is_some() && part.id != main);
    let mut free: Vec<&Part> = processors.collect();
    let files = entry
        .processors
        .iter()
        .map(|entry| boot_file(entry, &mut free))
        .collect::<Result<Vec<_>, _>>()?;
    for file in &files {
        vessel.adjust_part(file.processor, |part| part.boot_file = None);
    }
    Ok(files)
}

/// A body, or a vessel other than `observer`.
pub fn target_named(world: &World, observer: VesselId, name: &str) -> Result<Target, String> {
    target::named(world, observer, name).ok_or_else(|| {
        let hint = nearest(name, target::names(world, observer))
            .map(|near| format!(": did you mean `{near}`?"));
        format!(
            "there is no body or other vessel called `{name}`{}",
            hint.unwrap_or_default()
        )
    })
}

fn plan(vessel: &mut Vessel, nodes: &[NodeEntry]) -> Result<(), ScenarioError> {
    if let Some(excess) = nodes.get(MOST_NODES) {
        return Err(ScenarioError::limit(
            &excess.eta,
            format!("a flight plan may have {MOST_NODES} nodes at most"),
        ));
    }
    let mut burns = nodes
        .iter()
        .map(|node| maneuver(node, vessel.time()))
        .collect::<Result<Vec<_>, _>>()?;
    // In this order no node is planned twice.
    burns.sort_by(|left, right| left.time.total_cmp(&right.time));
    for burn in burns {
        vessel.add_node(burn);
    }
    Ok(())
}

fn maneuver(entry: &NodeEntry, now: f64) -> Result<Maneuver, ScenarioError> {
    Ok(Maneuver {
        time: now + within(&entry.eta, 0.0, LATEST)?,
        radial: signed(entry.radial.as_ref(), LARGEST_BURN)?,
        normal: signed(entry.normal.as_ref(), LARGEST_BURN)?,
        prograde: signed(entry.prograde.as_ref(), LARGEST_BURN)?,
    })
}

/// Takes the entry's processor out of `free`.
fn boot_file(
    entry: &Spanned<ProcessorEntry>,
    free: &mut Vec<&Part>,
) -> Result<BootFile, ScenarioError> {
    let ProcessorEntry { tag, boot } = entry.get_ref();
    let Some(position) = free
        .iter()
        .position(|part| tag.as_ref().is_none_or(|tag| is_same_name(&part.tag, tag)))
    else {
        let tagged = tag
            .as_ref()
            .map(|tag| format!(" tagged `{tag}`"))
            .unwrap_or_default();
        return Err(ScenarioError::at(
            entry,
            format!("the vessel has no processor{tagged} that is free to run this"),
        ));
    };
    Ok(BootFile {
        processor: free.remove(position).id,
        path: boot.clone(),
    })
}
