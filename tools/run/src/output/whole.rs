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
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = Draft::new(target)?;
    draft.file().write_all(bytes)?;
    draft.commit()
}
