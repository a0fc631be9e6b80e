//! The script that a run starts with, and the archive around it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::disk;

use crate::error::from_disk;
use crate::{Error, bytecode};

/// Volume 0: a folder, laid over scripts in memory. Either may be missing.
#[derive(Clone, Debug, Default)]
pub struct Archive {
    pub folder: Option<PathBuf>,
    /// Texts by their paths in the archive, such as `lib/orbit.ks`.
    pub in_memory: Arc<BTreeMap<String, String>>,
}

impl From<PathBuf> for Archive {
    fn from(folder: PathBuf) -> Self {
        Self {
            folder: Some(folder),
            in_memory: Arc::default(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct EntryScript {
    pub script: Script,
    pub archive: Archive,
    /// Its path in the archive, with `/` between the names; `None` if it lies outside.
    pub path: Option<String>,
}

impl EntryScript {
    /// As in kOS, the extension may be left out.
    pub fn open(file: &Path, archive: Option<&Path>) -> Result<Self, Error> {
        let candidates = ["ks", "ksm"].map(|extension| file.with_added_extension(extension));
        let completed = candidates.iter().find(|candidate| candidate.is_file());
        let file = match completed {
            Some(completed) if !file.is_file() => completed,
            _ => file,
        };
        let script = bytecode::open_any(file)?;
        if script.is_bytecode() {
            bytecode::read(&script)?;
        }
        let archive = archive.map_or_else(|| disk::default_archive(file), Path::to_owned);
        let root = check_archive(&archive)?;
        let path = match file.canonicalize() {
            Ok(file) if file.starts_with(&root) => Some(disk::path_in_archive(&root, &file)),
            _ => None,
        };
        Ok(Self {
            script,
            archive: archive.into(),
            path,
        })
    }
}

/// Returns the folder's canonical path.
pub fn check_archive(archive: &Path) -> Result<PathBuf, Error> {
    disk::open_archive(archive).map_err(from_disk)
}
