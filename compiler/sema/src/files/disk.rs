//! Archives and scripts on the host's disk.

use std::collections::BTreeMap;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use kerbo_grammar::limits::MAX_SOURCE_BYTES;
use kerbo_runtime::builtins::computer::files::unpack;
use kerbo_runtime::vm::machine::Script;
use walkdir::{DirEntry, WalkDir};

use super::is_source_file;

/// Why a file or folder cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    Unreadable {
        file: PathBuf,
        cause: String,
    },
    /// The file has more than [`MAX_SOURCE_BYTES`].
    TooLong {
        file: PathBuf,
    },
    NotAnArchive {
        folder: PathBuf,
        cause: String,
    },
    Unsearchable {
        folder: PathBuf,
        cause: String,
    },
    NoScripts {
        folder: PathBuf,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable { file, cause } => {
                write!(out, "cannot read {}: {cause}", file.display())
            }
            Self::TooLong { file } => {
                let limit = MAX_SOURCE_BYTES >> 20;
                write!(
                    out,
                    "{} is longer than the limit of {limit} MiB",
                    file.display()
                )
            }
            Self::NotAnArchive { folder, cause } => {
                write!(
                    out,
                    "cannot use {} as the archive: {cause}",
                    folder.display()
                )
            }
            Self::Unsearchable { folder, cause } => {
                write!(out, "cannot search {}: {cause}", folder.display())
            }
            Self::NoScripts { folder } => {
                write!(out, "there is no .ks file in {}", folder.display())
            }
        }
    }
}

impl std::error::Error for Error {}

/// Reads and decodes a script, which may be one that COMPILE wrote.
pub fn read_script(file: &Path) -> Result<Script, Error> {
    let unreadable = |cause| Error::Unreadable {
        file: file.to_owned(),
        cause,
    };
    let mut bytes = Vec::new();
    File::open(file)
        .and_then(|opened| {
            opened
                .take(MAX_SOURCE_BYTES as u64 + 1)
                .read_to_end(&mut bytes)
        })
        .map_err(|error| unreadable(error.to_string()))?;
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(Error::TooLong {
            file: file.to_owned(),
        });
    }
    let (text, encoding) = unpack(&bytes).map_err(unreadable)?;
    Ok(Script {
        name: file.display().to_string(),
        text,
        encoding,
    })
}

/// The canonical path of a folder that was named as the archive.
pub fn open_archive(folder: &Path) -> Result<PathBuf, Error> {
    let cause = match folder.canonicalize() {
        Ok(canonical) if canonical.is_dir() => return Ok(canonical),
        Ok(_) => "it is not a folder".to_owned(),
        Err(error) => error.to_string(),
    };
    Err(Error::NotAnArchive {
        folder: folder.to_owned(),
        cause,
    })
}

/// The archive of a script for which none was named: the `Ships/Script` folder above it; else the
/// current folder, if the script is under that; else the script's own folder.
pub fn default_archive(file: &Path) -> PathBuf {
    default_archive_from(Path::new("."), file)
}

/// As [`default_archive`], for a command that is given in the folder `current`.
pub fn default_archive_from(current: &Path, file: &Path) -> PathBuf {
    let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
    if let Some(folder) = file.ancestors().find(|folder| is_games_archive(folder)) {
        return folder.to_owned();
    }
    match current.canonicalize() {
        Ok(here) if file.starts_with(&here) => here,
        _ => file.parent().unwrap_or(Path::new(".")).to_owned(),
    }
}

fn is_games_archive(folder: &Path) -> bool {
    let is_named = |folder: &Path, name| {
        folder
            .file_name()
            .is_some_and(|own| own.eq_ignore_ascii_case(name))
    };
    is_named(folder, "Script")
        && folder
            .parent()
            .is_some_and(|parent| is_named(parent, "Ships"))
}

/// The path of `file` from `archive`, with `/` between its names.
pub fn path_in_archive(archive: &Path, file: &Path) -> String {
    let inside = file.strip_prefix(archive).unwrap_or(file);
    let names: Vec<_> = inside.iter().map(|name| name.to_string_lossy()).collect();
    names.join("/")
}

/// The scripts that lie in an archive, by their paths in it.
///
/// Hidden folders and links to folders are not entered, and a link to a file outside the archive
/// is left out.
pub fn list_scripts(archive: &Path) -> BTreeMap<String, PathBuf> {
    list_files(archive, is_source_file)
}

/// As [`list_scripts`], for the files whose names are wanted.
pub fn list_files(archive: &Path, is_wanted: fn(&Path) -> bool) -> BTreeMap<String, PathBuf> {
    let Ok(root) = archive.canonicalize() else {
        return BTreeMap::new();
    };
    let is_hidden_folder = |entry: &DirEntry| {
        entry.file_type().is_dir() && entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let is_file_inside = |entry: &DirEntry| {
        if !entry.path_is_symlink() {
            return entry.file_type().is_file();
        }
        let target = entry.path().canonicalize();
        target.is_ok_and(|target| target.starts_with(&root) && target.is_file())
    };
    WalkDir::new(archive)
        .min_depth(1)
        .into_iter()
        .filter_entry(|entry| !is_hidden_folder(entry))
        .flatten()
        .filter(|entry| is_wanted(entry.path()) && is_file_inside(entry))
        .map(|entry| (path_in_archive(archive, entry.path()), entry.into_path()))
        .collect()
}
