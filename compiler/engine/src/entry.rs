//! The script that a run starts with, and the archive around it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::disk;

use crate::Error;
use crate::error::from_disk;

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
        let with_extension = file.with_added_extension("ks");
        let file = if !file.is_file() && with_extension.is_file() {
            &with_extension
        } else {
            file
        };
        let script = disk::read_script(file).map_err(from_disk)?;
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
