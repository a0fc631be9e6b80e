//! The script that a run starts with, and the archive around it.

use std::path::{Path, PathBuf};

use kerbo_engine::EntryScript;
use kerbo_engine::error::from_disk;
use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::disk;

use crate::Refusal;

#[derive(Clone, Debug)]
pub struct Entry {
    pub script: Script,
    pub archive: PathBuf,
    /// Its path in the archive, with `/` between the names; `None` if it lies outside.
    pub path: Option<String>,
}

impl Entry {
    pub fn open(file: &Path, archive: Option<&Path>) -> Result<Self, Refusal> {
        Ok(Self::of(
            EntryScript::open(file, archive).map_err(Refusal::of)?,
        ))
    }

    pub(crate) fn of(entry: EntryScript) -> Self {
        Self {
            script: entry.script,
            archive: entry.archive.folder.unwrap_or_default(),
            path: entry.path,
        }
    }
}

impl From<Entry> for EntryScript {
    fn from(entry: Entry) -> Self {
        Self {
            script: entry.script,
            archive: entry.archive.into(),
            path: entry.path,
        }
    }
}

pub fn check_archive(archive: &Path) -> Result<PathBuf, Refusal> {
    kerbo_engine::check_archive(archive).map_err(Refusal::of)
}

pub fn read_script(file: &Path) -> Result<Script, Refusal> {
    disk::read_script(file).map_err(|error| Refusal::of(from_disk(error)))
}

pub fn default_archive(file: &Path) -> PathBuf {
    disk::default_archive(file)
}
