//! Worlds in files: the game's saves, which are only read, and our checkpoints.
//!
//! Both hold more than the physics, such as kOS's volumes. The blocks for those are handed on.

mod game;
mod parts;

use crate::assembly::PartId;
use crate::config::{ConfigNode, LoadError};
use crate::design::Omissions;
use crate::parts::Catalog;
use crate::solar_system::Terrain;
use crate::vessel::VesselId;
use crate::world::World;

const CHECKPOINT: &str = "KERBO_CHECKPOINT";
const CHECKPOINT_VERSION: &str = "1";

/// A world that has been read. It may have no vessels, so it must be given its active one, with
/// [`World::begin_with`], before any other use.
pub struct Saved<'a> {
    pub world: World,
    /// The vessel that the player was with, if any.
    pub active: Option<VesselId>,
    /// The `GAME` block, or the checkpoint's.
    pub block: &'a ConfigNode<'a>,
    /// The block of each kOS processor, as the game writes it.
    pub processors: Vec<(PartId, &'a ConfigNode<'a>)>,
    /// What each vessel of a save has and the model lacks.
    pub omissions: Vec<(VesselId, Omissions)>,
    /// The vessels that have no place in this solar system.
    pub strays: Vec<Stray>,
}

/// A vessel of a save that is left out.
pub struct Stray {
    pub name: String,
    pub was_active: bool,
    pub cause: LoadError,
}

/// Reads a save or a checkpoint. `file` is what `text` was parsed to.
pub fn read<'a>(
    file: &'a ConfigNode<'a>,
    text: &'a str,
    catalog: &'a Catalog,
    terrain: Terrain,
) -> Result<Saved<'a>, LoadError> {
    if let Some(block) = file.blocks(CHECKPOINT).next() {
        return read_checkpoint(block, terrain);
    }
    match file.blocks("GAME").next() {
        Some(block) => game::read(block, text, catalog, terrain),
        None => Err(LoadError::new(
            1,
            "this is neither a save of the game nor a checkpoint: it has no GAME block",
        )),
    }
}

fn read_checkpoint<'a>(
    block: &'a ConfigNode<'a>,
    terrain: Terrain,
) -> Result<Saved<'a>, LoadError> {
    let version = block.required("version")?;
    if version.value != CHECKPOINT_VERSION {
        return Err(version.error(format!(
            "the checkpoint is of version {}, and this kerbo reads version {CHECKPOINT_VERSION}",
            version.value
        )));
    }
    let (world, active) = World::read(block.required_block("WORLD")?, terrain)?;
    let mut processors = Vec::new();
    for processor in block.blocks("PROCESSOR") {
        let entry = processor.required("part")?;
        let id = PartId(entry.value.parse().map_err(|_| entry.unsound())?);
        if world.part(id).is_none_or(|(_, part)| part.disk.is_none()) {
            return Err(entry.error("no processor has this id"));
        }
        processors.push((id, processor));
    }
    Ok(Saved {
        world,
        active,
        block,
        processors,
        omissions: Vec::new(),
        strays: Vec::new(),
    })
}

/// The text of a checkpoint. `blocks` are those that are not the world's, such as each `PROCESSOR`.
pub fn checkpoint(world: &World, blocks: &str) -> Result<String, LoadError> {
    let mut text = format!("{CHECKPOINT} {{\nversion = {CHECKPOINT_VERSION}\nWORLD {{\n");
    world.write(&mut text)?;
    text.extend(["}\n", blocks, "}\n"]);
    Ok(indented(&text))
}

fn indented(text: &str) -> String {
    let mut result = String::with_capacity(text.len() * 5 / 4);
    let mut depth = 0usize;
    for line in text.lines().map(str::trim) {
        depth = depth.saturating_sub(usize::from(line == "}"));
        result.extend(std::iter::repeat_n('\t', depth));
        result.extend([line, "\n"]);
        depth += usize::from(line.ends_with('{'));
    }
    result
}
