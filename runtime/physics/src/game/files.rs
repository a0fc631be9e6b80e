//! Finds and reads the files of a game's folder that may define parts.

use std::path::{Path, PathBuf};
use std::{fs, io};

use kerbo_encoding::{decode, unify_line_ends};
use walkdir::WalkDir;

use super::Skipped;
use crate::config::LoadError;

/// Several times ModuleManager's cache for a game of hundreds of mods.
const LARGEST_FILE: u64 = 256 << 20;

/// The files that may hold something of use, with their text, in the order in which the game loads
/// them.
pub(super) fn read(
    folder: &Path,
    skipped: &mut Vec<Skipped>,
) -> io::Result<Vec<(PathBuf, String)>> {
    let data = folder.join("GameData");
    let mut paths = match data.join("ModuleManager.ConfigCache") {
        cache if cache.is_file() => vec![cache],
        _ => configurations(&data, skipped)?,
    };
    paths.extend(Some(folder.join("PartDatabase.cfg")).filter(|database| database.is_file()));
    let mut files = Vec::new();
    for file in paths {
        match text_of(&file) {
            Ok(text) if text.lines().any(starts_useful_block) => files.push((file, text)),
            Ok(_) => {}
            Err(error) => skipped.push(Skipped {
                file,
                error: LoadError::new(1, error.to_string()),
            }),
        }
    }
    Ok(files)
}

/// Players link mods' folders into `GameData`, so links are followed.
fn configurations(data: &Path, skipped: &mut Vec<Skipped>) -> io::Result<Vec<PathBuf>> {
    if let Err(error) = fs::read_dir(data) {
        return Err(io::Error::new(
            error.kind(),
            format!("cannot read {}: {error}", data.display()),
        ));
    }
    let is_configuration = |path: &Path| {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("cfg"))
    };
    let walk = WalkDir::new(data)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter();
    let mut found = Vec::new();
    for entry in walk.filter_entry(|entry| entry.file_name() != "PluginData") {
        match entry {
            Ok(entry) if entry.file_type().is_file() && is_configuration(entry.path()) => {
                found.push(entry.into_path())
            }
            Ok(_) => {}
            Err(error) => {
                let cause = error.io_error().map_or_else(
                    || "this link leads in a circle".into(),
                    io::Error::to_string,
                );
                skipped.push(Skipped {
                    file: error.path().unwrap_or(data).to_owned(),
                    error: LoadError::new(1, cause),
                });
            }
        }
    }
    Ok(found)
}

fn text_of(file: &Path) -> io::Result<String> {
    if file.metadata()?.len() > LARGEST_FILE {
        return Err(io::Error::other(format!(
            "the file is larger than {} MiB",
            LARGEST_FILE >> 20
        )));
    }
    Ok(unify_line_ends(decode(&fs::read(file)?)))
}

fn starts_useful_block(line: &str) -> bool {
    let name = line.split(['{', '/']).next().unwrap_or_default().trim();
    matches!(name, "PART" | "RESOURCE_DEFINITION" | "Localization")
}
