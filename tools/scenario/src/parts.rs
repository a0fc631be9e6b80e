//! Parts from the player's own copy of KSP.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use kerbo_engine::Error;
use kerbo_physics::game::{Skipped, unmodelled_modules};
use kerbo_physics::{Catalog, Design};

use crate::Warn;

/// A game with many mods has many flawed files, few of which matter to any one vessel.
const MOST_WARNINGS: usize = 5;

/// The built-in parts, and over them those of the game in `folder`.
pub fn load_catalog(folder: Option<&Path>, warn: Warn) -> Result<Catalog, Error> {
    let mut catalog = Catalog::default();
    let Some(folder) = folder else {
        return Ok(catalog);
    };
    let skipped = catalog
        .add_game(folder)
        .map_err(|error| Error::input(format!("--game: {error}")))?;
    for Skipped { file, error } in skipped.iter().take(MOST_WARNINGS) {
        warn(&format!(
            "warning: skipped {}:{}: {}",
            file.display(),
            error.line,
            error.message
        ));
    }
    if skipped.len() > MOST_WARNINGS {
        warn(&format!(
            "warning: skipped {} more of the game's files and parts",
            skipped.len() - MOST_WARNINGS
        ));
    }
    Ok(catalog)
}

pub(super) fn warn_of_unmodelled_modules(design: &Design, warn: Warn) {
    let mut by_part: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for part in design.parts.iter() {
        by_part
            .entry(&part.kind.name)
            .or_insert_with(|| unmodelled_modules(&part.kind).collect());
    }
    for (part, modules) in by_part
        .into_iter()
        .filter(|(_, modules)| !modules.is_empty())
    {
        warn(&format!(
            "warning: kerbo does not model {} of the part `{part}`",
            Vec::from_iter(modules).join(", ")
        ));
    }
}
