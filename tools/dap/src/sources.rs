//! The scripts that a session has met, and which file in the editor each one is.

use std::path::{Path, PathBuf};

use kerbo_grammar::LineIndex;
use kerbo_runtime::builtins::computer::files::Location;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::program::SourceFile;
use kerbo_runtime::vm::stop;
use kerbo_sema::files::disk;
use serde_json::{Value, json};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SourceId(usize);

pub struct Source {
    name: String,
    /// It is canonical. A script that another has written has none.
    pub path: Option<PathBuf>,
    pub text: String,
    pub lines: LineIndex,
}

/// A script of the archive, as it was at the launch.
struct Original {
    path_in_archive: String,
    file: PathBuf,
    bytes: Vec<u8>,
    text: String,
}

#[derive(Default)]
pub struct Sources {
    met: Vec<Source>,
    originals: Vec<Original>,
}

impl Sources {
    /// Keeps the archive's scripts as they are now.
    pub fn remember_archive(&mut self, archive: &Path) {
        let original = |(path_in_archive, file): (String, PathBuf)| {
            Some(Original {
                path_in_archive,
                text: disk::read_script(&file).ok()?.text,
                bytes: std::fs::read(&file).ok()?,
                file: file.canonicalize().ok()?,
            })
        };
        self.originals = disk::list_scripts(archive)
            .into_iter()
            .filter_map(original)
            .collect();
    }

    /// A step that undoes, in the run's own view of the archive, all edits since the launch.
    pub fn restorer(&self) -> impl FnOnce(&mut Machine) -> stop::Result<()> + use<> {
        let is_edited = |it: &&Original| std::fs::read(&it.file).ok().as_ref() != Some(&it.bytes);
        let edited = self.originals.iter().filter(is_edited);
        let edited =
            Vec::from_iter(edited.map(|it| (it.path_in_archive.clone(), it.bytes.clone())));
        move |machine| {
            let root = Location::root(machine.computer.files.archive());
            for (path, bytes) in edited {
                root.join(&path)?.write(&bytes)?;
            }
            Ok(())
        }
    }

    pub fn identify(&mut self, file: &SourceFile) -> SourceId {
        let is_same = |source: &Source| source.name == file.name && source.text == file.text;
        if let Some(known) = self.met.iter().position(is_same) {
            return SourceId(known);
        }
        self.met.push(Source {
            name: file.name.clone(),
            path: self.file_of(file),
            text: file.text.clone(),
            lines: LineIndex::new(&file.text),
        });
        SourceId(self.met.len() - 1)
    }

    /// A copy on another volume is known by its text, and among equals by its name.
    fn file_of(&self, file: &SourceFile) -> Option<PathBuf> {
        let name = Path::new(&file.name);
        let own = name.canonicalize().ok();
        let twins = self.originals.iter().filter(|it| it.text == file.text);
        let likeness = |it: &&Original| {
            (
                own.as_ref() == Some(&it.file),
                it.file.file_stem() == name.file_stem(),
            )
        };
        let holds_text =
            |path: &PathBuf| disk::read_script(path).is_ok_and(|it| it.text == file.text);
        let twin = twins.max_by_key(likeness).map(|it| it.file.clone());
        own.filter(holds_text).or(twin)
    }

    pub fn get(&self, SourceId(index): SourceId) -> &Source {
        &self.met[index]
    }

    pub fn text_of_reference(&self, reference: usize) -> Option<&str> {
        Some(&self.met.get(reference.checked_sub(1)?)?.text)
    }

    /// The protocol's `Source`. `spell` gives the client's own spelling of a canonical path.
    pub fn describe(&self, id: SourceId, spell: impl Fn(&Path) -> String) -> Value {
        let source = self.get(id);
        match &source.path {
            Some(path) => json!({
                "name": path.file_name().unwrap_or_default().to_string_lossy(),
                "path": spell(path),
            }),
            None => json!({ "name": source.name, "sourceReference": id.0 + 1 }),
        }
    }
}
