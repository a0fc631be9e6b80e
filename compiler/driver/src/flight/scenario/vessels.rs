//! Builds a world from a scenario's vessels. The first of them runs the script.

use std::path::Path;

use kerbo_grammar::nearest;
use kerbo_physics::vessel::{Maneuver, Target};
use kerbo_physics::{BodyId, Catalog, Design, Part, PartId, Place, Vessel, VesselId, World};
use toml::Spanned;

use super::file::{NodeEntry, ProcessorEntry, TagEntry, VesselEntry};
use super::{LATEST, Mistake, places, signed, within};
use crate::flight::load_vessel;

const MOST_VESSELS: usize = 1000;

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
    catalog: &Catalog,
) -> Result<(Option<World>, Vec<BootFile>), Mistake> {
    if let Some(excess) = entries.get(MOST_VESSELS) {
        return Err(Mistake::at(excess, format!("a scenario may have {MOST_VESSELS} vessels at most")));
    }
    let mut world: Option<World> = None;
    for entry in entries {
        let (design, place) = (design(entry.get_ref(), folder, catalog)?, places::place(entry, world.as_ref(), time)?);
        if let Some(facing) = entry.get_ref().facing.as_ref().filter(|_| !matches!(place, Place::Orbit(_))) {
            return Err(Mistake::at(facing, "only a vessel in orbit can be given a facing"));
        }
        match &mut world {
            Some(world) => _ = world.launch(&design, place),
            None => world = Some(World::new(&design, place, time)),
        }
    }
    let mut boot_files = Vec::new();
    if let Some(world) = &mut world {
        let ids: Vec<VesselId> = world.vessels().iter().map(|vessel| vessel.id).collect();
        for (id, entry) in ids.into_iter().zip(entries) {
            equip(world, id, entry.get_ref(), &mut boot_files)?;
        }
    }
    Ok((world, boot_files))
}

fn design(entry: &VesselEntry, folder: &Path, catalog: &Catalog) -> Result<Design, Mistake> {
    let source = entry.design.get_ref();
    let from_file = || load_vessel(&folder.join(source).to_string_lossy(), catalog);
    let mut design = Design::built_in(source, catalog)
        .map_or_else(from_file, Ok)
        .map_err(|refusal| Mistake::at(&entry.design, refusal.cause()))?;
    design.name = entry.name.clone().unwrap_or(design.name);
    entry.tags.iter().try_for_each(|tag| apply_tag(&mut design.parts, tag))?;
    Ok(design)
}

fn apply_tag(parts: &mut [Part], entry: &TagEntry) -> Result<(), Mistake> {
    let name = entry.part.get_ref();
    let hint = nearest(name, parts.iter().map(|part| part.kind.name.as_str())).map(|it| format!(": is it `{it}`?"));
    let is_meant =
        |part: &&mut Part| [&part.kind.name, &part.kind.title].iter().any(|it| it.eq_ignore_ascii_case(name));
    let numbered = parts.iter_mut().filter(is_meant).zip(1..);
    let chosen: Vec<_> = numbered.filter(|&(_, number)| entry.number.is_none_or(|wanted| wanted == number)).collect();
    if chosen.is_empty() {
        let which = entry.number.map(|number| format!(" number {number}")).or(hint).unwrap_or_default();
        return Err(Mistake::at(&entry.part, format!("the vessel has no part `{name}`{which}")));
    }
    chosen.into_iter().for_each(|(part, _)| part.tag.clone_from(&entry.tag));
    Ok(())
}

/// Sets what may refer to other vessels, or needs the vessel to be in its place.
fn equip(world: &mut World, id: VesselId, entry: &VesselEntry, boot_files: &mut Vec<BootFile>) -> Result<(), Mistake> {
    let find = |name: &Spanned<String>| target_named(world, id, name.get_ref()).map_err(|it| Mistake::at(name, it));
    let target = entry.target.as_ref().map(find).transpose()?;
    let main = world.active().parts()[world.active().parts().anchor()].id;
    let Some(vessel) = world.vessel_mut(id) else { return Ok(()) };
    vessel.target = target;
    entry.facing.iter().for_each(|facing| places::turn(vessel, *facing.get_ref()));
    for node in &entry.nodes {
        vessel.add_node(maneuver(node, vessel.time())?);
    }
    for processor in &entry.processors {
        let is_free = |id: PartId| id != main && boot_files.iter().all(|file| file.processor != id);
        let file = boot_file(vessel, processor, is_free)?;
        vessel.edit_part(file.processor, |part| part.boot_file = None);
        boot_files.push(file);
    }
    Ok(())
}

/// A body, or a vessel other than `observer`.
pub fn target_named(world: &World, observer: VesselId, name: &str) -> Result<Target, String> {
    let others = || world.vessels().iter().filter(|vessel| vessel.id != observer);
    let vessel = || others().find(|vessel| vessel.name.eq_ignore_ascii_case(name)).map(|it| Target::Vessel(it.id));
    BodyId::named(name.trim()).map(Target::Body).or_else(vessel).ok_or_else(|| {
        let names = others().map(|vessel| vessel.name.as_str()).chain(BodyId::all().map(|body| body.name));
        let hint = nearest(name, names).map(|near| format!(": did you mean `{near}`?"));
        format!("there is no body or other vessel called `{name}`{}", hint.unwrap_or_default())
    })
}

fn maneuver(entry: &NodeEntry, now: f64) -> Result<Maneuver, Mistake> {
    Ok(Maneuver {
        time: now + within(&entry.eta, 0.0, LATEST)?,
        radial: signed(entry.radial.as_ref(), LARGEST_BURN)?,
        normal: signed(entry.normal.as_ref(), LARGEST_BURN)?,
        prograde: signed(entry.prograde.as_ref(), LARGEST_BURN)?,
    })
}

fn boot_file(
    vessel: &Vessel,
    entry: &Spanned<ProcessorEntry>,
    is_free: impl Fn(PartId) -> bool,
) -> Result<BootFile, Mistake> {
    let ProcessorEntry { tag, boot } = entry.get_ref();
    let mut free = vessel.parts().iter().filter(|part| part.disk.is_some() && is_free(part.id));
    match free.find(|part| tag.as_ref().is_none_or(|tag| part.tag.eq_ignore_ascii_case(tag))) {
        Some(part) => Ok(BootFile { processor: part.id, path: boot.clone() }),
        None => {
            let tagged = tag.as_ref().map(|tag| format!(" tagged `{tag}`")).unwrap_or_default();
            Err(Mistake::at(entry, format!("the vessel has no processor{tagged} that is free to run this")))
        }
    }
}
