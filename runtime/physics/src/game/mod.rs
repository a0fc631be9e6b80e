//! The parts of a player's own game, read from its `GameData` folder.
//!
//! Where ModuleManager has left its cache, that is read instead of the single files, since it has the
//! players' patches applied. Drag comes from `PartDatabase.cfg`, which the game writes when it first starts.

mod modules;
mod part;
mod support;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use kerbo_encoding::{decode, unify_line_ends};
pub use support::unmodelled_modules;

use crate::design::{ConfigNode, LoadError};
use crate::parts::{Catalog, Flow, Resource};

/// Deeper than any mod's folders, and an end to links that lead in a circle.
const DEEPEST_FOLDER: usize = 16;

/// A file or part that could not be read. The game passes over these too.
#[derive(Clone, Debug)]
pub struct Skipped {
    pub file: PathBuf,
    pub error: LoadError,
}

/// What a part's block refers to in other files.
#[derive(Default)]
struct References<'a> {
    /// English texts, by their `#autoLOC` keys.
    texts: HashMap<&'a str, &'a str>,
    /// By the part's name as craft files spell it.
    drag_cubes: HashMap<String, &'a ConfigNode<'a>>,
}

impl Catalog {
    /// Adds the parts and resources of the game in `folder`, which replace the built-in ones of the same name.
    pub fn add_game(&mut self, folder: &Path) -> io::Result<Vec<Skipped>> {
        let files = read_files(folder)?;
        let mut skipped = Vec::new();
        let mut skip = |file: &Path, error| skipped.push(Skipped { file: file.to_owned(), error });
        let parse = |(file, text)| ConfigNode::parse(text).map(|root| (file, root)).map_err(|it| skip(file, it)).ok();
        let roots: Vec<_> =
            files.iter().map(|(file, text)| (file.as_path(), text.as_str())).filter_map(parse).collect();
        let blocks =
            |name| roots.iter().flat_map(move |(file, root)| top_blocks(root, name).map(move |it| (*file, it)));

        let mut references = References::default();
        let english = blocks("Localization").flat_map(|(_, languages)| languages.blocks("en-us"));
        references.texts.extend(english.flat_map(|texts| &texts.entries).map(|entry| (entry.key, entry.value)));
        references.drag_cubes.extend(blocks("PART").filter_map(|(_, block)| {
            let name = block.text("url")?.rsplit('/').next()?;
            Some((name.replace('_', "."), block.blocks("DRAG_CUBE").next()?))
        }));
        for (file, block) in blocks("RESOURCE_DEFINITION") {
            read_resource(block).map_or_else(|error| skip(file, error), |resource| self.add_resource(resource));
        }
        for (file, block) in blocks("PART").filter(|(_, block)| block.text("mass").is_some()) {
            part::read(block, &references, self).map_or_else(|error| skip(file, error), |part| self.add_part(part));
        }
        Ok(skipped)
    }
}

/// ModuleManager's cache wraps each block in one that tells where it came from.
fn top_blocks<'a>(root: &'a ConfigNode<'a>, name: &'a str) -> impl Iterator<Item = &'a ConfigNode<'a>> {
    root.blocks(name).chain(root.blocks("UrlConfig").flat_map(move |wrapper| wrapper.blocks(name)))
}

/// The files that may hold something of use, with their text.
fn read_files(folder: &Path) -> io::Result<Vec<(PathBuf, String)>> {
    let (data, mut paths) = (folder.join("GameData"), Vec::new());
    match data.join("ModuleManager.ConfigCache") {
        cache if cache.is_file() => paths.push(cache),
        _ => find_configurations(&data, DEEPEST_FOLDER, &mut paths)?,
    }
    paths.extend(Some(folder.join("PartDatabase.cfg")).filter(|database| database.is_file()));
    let mut files = Vec::new();
    for path in paths {
        let text = unify_line_ends(decode(&fs::read(&path).map_err(|error| naming(&path, &error))?));
        let starts_block = |line: &str| {
            let name = line.split(['{', '/']).next().unwrap_or_default().trim();
            matches!(name, "PART" | "RESOURCE_DEFINITION" | "Localization")
        };
        if text.lines().any(starts_block) {
            files.push((path, text));
        }
    }
    Ok(files)
}

fn find_configurations(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) -> io::Result<()> {
    let entries = fs::read_dir(folder).map_err(|error| naming(folder, &error))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_file() && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cfg")) {
            found.push(path);
        } else if path.is_dir() && depth > 0 && !path.ends_with("PluginData") {
            find_configurations(&path, depth - 1, found)?;
        }
    }
    Ok(())
}

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display()))
}

fn read_resource(block: &ConfigNode) -> Result<Resource, LoadError> {
    let flow = match block.text("flowMode").unwrap_or_default() {
        "NO_FLOW" => Flow::OwnPart,
        mode if mode.contains("STACK") => Flow::Crossfeed,
        _ => Flow::WholeVessel,
    };
    let name = block.required("name")?.value.to_owned();
    Ok(Resource { name: name.into(), density: part::amount(block, "density", 0.0)?, flow })
}
