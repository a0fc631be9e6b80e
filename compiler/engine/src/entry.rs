//! The script that a run starts with, and the archive around it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kerbo_grammar::limits::MAX_SOURCE_BYTES;
use kerbo_runtime::builtins::computer::files;
use kerbo_runtime::vm::machine::Script;

use crate::Error;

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
        let script = read_script(file)?;
        let archive = archive.map_or_else(|| default_archive(file), Path::to_owned);
        let folder = check_archive(&archive)?;
        let inside = file
            .canonicalize()
            .ok()
            .and_then(|file| Some(file.strip_prefix(folder).ok()?.to_owned()));
        let path = inside.map(|inside| {
            inside
                .iter()
                .map(|name| name.to_string_lossy())
                .collect::<Vec<_>>()
                .join("/")
        });
        Ok(Self {
            script,
            archive: archive.into(),
            path,
        })
    }
}

/// Returns the folder's canonical path.
pub fn check_archive(archive: &Path) -> Result<PathBuf, Error> {
    let unusable = |cause: String| {
        Error::input(format!(
            "cannot use {} as the archive: {cause}",
            archive.display()
        ))
    };
    let folder = archive
        .canonicalize()
        .map_err(|error| unusable(error.to_string()))?;
    if folder.is_dir() {
        Ok(folder)
    } else {
        Err(unusable("it is not a folder".to_owned()))
    }
}

pub fn read_script(file: &Path) -> Result<Script, Error> {
    let name = file.display().to_string();
    let mut bytes = Vec::new();
    let read = File::open(file).and_then(|file| {
        file.take(MAX_SOURCE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
    });
    if read.map_err(|error| Error::input(format!("cannot read {name}: {error}")))?
        > MAX_SOURCE_BYTES
    {
        return Err(Error::limit(format!(
            "{name} is longer than the limit of {} MiB",
            MAX_SOURCE_BYTES >> 20
        )));
    }
    let (text, encoding) = files::unpack(&bytes)
        .map_err(|cause| Error::input(format!("cannot read {name}: {cause}")))?;
    Ok(Script {
        name,
        text,
        encoding,
    })
}

/// The `Ships/Script` folder above `file`; else the current folder if `file` is under it; else `file`'s folder.
pub fn default_archive(file: &Path) -> PathBuf {
    let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
    let is_named = |folder: Option<&Path>, name| {
        folder
            .and_then(Path::file_name)
            .is_some_and(|own| own.eq_ignore_ascii_case(name))
    };
    let scripts = file
        .ancestors()
        .find(|folder| is_named(Some(folder), "Script") && is_named(folder.parent(), "Ships"));
    let here = Path::new(".")
        .canonicalize()
        .ok()
        .filter(|here| file.starts_with(here));
    let folder = scripts
        .map(Path::to_owned)
        .or(here)
        .or_else(|| file.parent().map(Path::to_owned));
    folder.unwrap_or_else(|| PathBuf::from("."))
}
