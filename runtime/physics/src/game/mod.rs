//! The parts of a player's own game, read from its `GameData` folder.
//!
//! Where ModuleManager has left its cache, that is read instead of the single files, since it has
//! the players' patches applied. Drag comes from `PartDatabase.cfg`, which the game writes when it
//! first starts.

mod files;
mod references;

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use references::References;

use crate::config::{ConfigNode, LoadError};
pub use crate::parts::support::unmodelled_modules;
use crate::parts::{Catalog, Flow, Origin, PartFile, Resource, Style, reader};

/// A file or part that could not be read. The game passes over these too.
#[derive(Clone, Debug)]
pub struct Skipped {
    pub file: PathBuf,
    pub error: LoadError,
}

/// A file, and all that is in it.
type Root<'a> = (&'a Path, ConfigNode<'a>);

impl Catalog {
    /// Adds the parts and resources of the game in `folder`, which replace the built-in ones of the
    /// same name.
    pub fn add_game(&mut self, folder: &Path) -> io::Result<Vec<Skipped>> {
        let mut skipped = Vec::new();
        let files = files::read(folder, &mut skipped)?;
        let mut skip = |file: &Path, error| {
            skipped.push(Skipped {
                file: file.to_owned(),
                error,
            })
        };
        let mut roots = Vec::new();
        for (file, text) in &files {
            match ConfigNode::parse_leniently(text) {
                Ok(root) => roots.push((file.as_path(), root)),
                Err(error) => skip(file, error),
            }
        }
        for (file, block) in top_blocks(&roots, "RESOURCE_DEFINITION") {
            match read_resource(block) {
                Ok(resource) => self.add_resource(resource),
                Err(error) => skip(file, error),
            }
        }
        // The game keeps its retired parts under the names of those that replaced them, and uses
        // the first of each.
        let references = References::new(&roots);
        let mut names = HashSet::new();
        for (file, block) in
            top_blocks(&roots, "PART").filter(|(_, block)| block.text("mass").is_some())
        {
            match self.read_part(&references.complete(block)) {
                Ok(part) if names.insert(part.kind.name.clone()) => self.add_file(part),
                Ok(_) => {}
                Err(error) => skip(file, error),
            }
        }
        Ok(skipped)
    }

    fn read_part(&self, block: &ConfigNode) -> Result<PartFile, LoadError> {
        let file = reader::read(block, Style::default())?;
        let mut resources = file.kind.resources.keys();
        if let Some(unknown) = resources.find(|name| self.resource(name).is_none()) {
            let name = &file.kind.name;
            let message = format!("`{name}` holds the unknown resource `{unknown}`");
            return Err(LoadError::new(block.line, message));
        }
        let mut text = String::new();
        block.write(&mut text);
        Ok(PartFile {
            text: text.into(),
            origin: Origin::Added,
            ..file
        })
    }
}

/// The outermost blocks of a name, with their files. ModuleManager's cache wraps each in one that
/// tells its origin.
fn top_blocks<'a>(
    roots: &'a [Root<'a>],
    name: &'a str,
) -> impl Iterator<Item = (&'a Path, &'a ConfigNode<'a>)> {
    roots.iter().flat_map(move |(file, root)| {
        let wrapped = root
            .blocks("UrlConfig")
            .flat_map(move |wrapper| wrapper.blocks(name));
        root.blocks(name).chain(wrapped).map(|block| (*file, block))
    })
}

fn read_resource(block: &ConfigNode) -> Result<Resource, LoadError> {
    let flow = match block.text("flowMode").unwrap_or_default() {
        "NO_FLOW" => Flow::OwnPart,
        mode if mode.contains("STACK") => Flow::Crossfeed,
        _ => Flow::WholeVessel,
    };
    let name = block.required("name")?.value.to_owned();
    Ok(Resource {
        name: name.into(),
        density: reader::amount(block, "density", 0.0)?,
        flow,
    })
}
