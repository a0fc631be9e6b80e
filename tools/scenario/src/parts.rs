//! Parts from the player's own copy of KSP.

use std::path::Path;

use kerbo_engine::Error;
use kerbo_physics::Catalog;
use kerbo_physics::game::Skipped;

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
