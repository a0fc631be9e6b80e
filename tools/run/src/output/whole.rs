//! A file that is written in one piece when the work is done. Until then an older one is untouched.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use kerbo_engine::Error;

use super::destination::{Destination, Draft};

pub struct WholeFile {
    /// The path as the user gave it.
    path: PathBuf,
    destination: Destination,
}

impl WholeFile {
    /// Finds a bad path before the work rather than after it.
    pub fn claim(path: &Path) -> Result<Self, Error> {
        Ok(Self {
            path: path.to_owned(),
            destination: Destination::open(path).map_err(|error| Error::unwritable(path, error))?,
        })
    }

    pub fn write(self, content: impl AsRef<[u8]>) -> Result<(), Error> {
        let written = match self.destination {
            Destination::Stream(mut stream) => stream.write_all(content.as_ref()),
            Destination::File(target) => replace(&target, content.as_ref()),
        };
        written.map_err(|error| Error::unwritable(&self.path, error))
    }

    /// As [`Self::write`], for a new version of a player's own file. One with several hard links is
    /// changed in place, since a new file would have only one of its names.
    pub fn revise(self, content: impl AsRef<[u8]>) -> Result<(), Error> {
        match &self.destination {
            Destination::File(target) if has_other_names(target) => {
                let revised = Draft::new(target).and_then(|draft| {
                    draft.file().write_all(content.as_ref())?;
                    draft.commit_in_place()
                });
                revised.map_err(|error| Error::unwritable(&self.path, error))
            }
            _ => self.write(content),
        }
    }
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = Draft::new(target)?;
    draft.file().write_all(bytes)?;
    draft.commit()
}

#[cfg(unix)]
fn has_other_names(file: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    file.metadata().is_ok_and(|metadata| metadata.nlink() > 1)
}

/// Stable Rust cannot count a file's links on other systems.
#[cfg(not(unix))]
fn has_other_names(_: &Path) -> bool {
    false
}
