//! A script with its archive, in memory or on disk.

use std::path::Path;
use std::sync::Arc;

use kerbo_engine::{Archive, BuildOptions, EntryScript, Linter, check_archive};
use kerbo_runtime::vm::machine::Script;

use crate::Error;

/// The script that a run starts with, and the archive (volume 0) that holds the files it uses.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) entry: EntryScript,
    pub(crate) clobber_builtins: bool,
}

impl Source {
    /// A script in memory, at `path` in an archive that is in memory too.
    /// What a run writes to that archive is its own, and no other run sees it.
    pub fn text(path: impl Into<String>, text: impl Into<String>) -> Self {
        let script = Script::new(path, text);
        let archive = Archive {
            folder: None,
            in_memory: Arc::new([(script.name.clone(), script.text.clone())].into()),
        };
        Self {
            entry: EntryScript {
                path: Some(script.name.clone()),
                script,
                archive,
            },
            clobber_builtins: false,
        }
    }

    /// Reads a script from disk, in any encoding. As in kOS, its extension may be left out.
    ///
    /// Without an `archive`, that is the `Ships/Script` folder above the script; else the current
    /// folder, if the script is under it; else the script's own folder.
    pub fn open(file: impl AsRef<Path>, archive: Option<&Path>) -> Result<Self, Error> {
        Ok(Self {
            entry: EntryScript::open(file.as_ref(), archive)?,
            clobber_builtins: false,
        })
    }

    /// Adds a file in memory to the archive, at a path such as `lib/orbit.ks`.
    /// A run that has no folder calls it `0:/lib/orbit.ks` in its messages.
    /// If the archive's folder has a file at that path, the one on disk is used.
    #[must_use]
    pub fn with_file(mut self, path: impl Into<String>, text: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.entry.archive.in_memory).insert(path.into(), text.into());
        self
    }

    /// Makes `folder` the archive, which scripts can then read and write.
    pub fn with_archive(mut self, folder: impl AsRef<Path>) -> Result<Self, Error> {
        check_archive(folder.as_ref())?;
        self.entry.archive.folder = Some(folder.as_ref().to_owned());
        Ok(self)
    }

    /// Lets the scripts use the names of built-ins, as `CONFIG:CLOBBERBUILTINS` does.
    #[must_use]
    pub fn clobber_builtins(mut self, is_allowed: bool) -> Self {
        self.clobber_builtins = is_allowed;
        self
    }

    /// What messages call the script. For one on disk, that is its file's path.
    pub fn name(&self) -> &str {
        &self.entry.script.name
    }

    pub(crate) fn build_options(&self, linter: Option<Linter>) -> BuildOptions {
        BuildOptions {
            clobber_builtins: self.clobber_builtins,
            linter,
        }
    }
}
