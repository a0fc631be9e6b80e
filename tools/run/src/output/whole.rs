//! A file that is written in one piece, when the work is done. Until then an older one stays as it is.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use kerbo_runtime::builtins::computer::files::replace_atomically;

use crate::Refusal;

pub struct WholeFile {
    path: PathBuf,
    /// A device, a pipe or a link, such as `/dev/stdout`, which a new file must not replace.
    special: Option<File>,
}

impl WholeFile {
    /// Finds a bad path before the work rather than after it.
    pub fn claim(path: &Path) -> Result<Self, Refusal> {
        let special = match path.symlink_metadata() {
            Ok(metadata) if metadata.is_file() => {
                File::options().write(true).open(path).map(|_| None)
            }
            Ok(_) => File::create(path).map(Some),
            Err(_) => File::create(path)
                .and_then(|_| fs::remove_file(path))
                .map(|()| None),
        };
        Ok(Self {
            path: path.to_owned(),
            special: special.map_err(|error| Refusal::unwritable(path, error))?,
        })
    }

    pub fn write(self, content: impl AsRef<[u8]>) -> Result<(), Refusal> {
        let written = match self.special {
            Some(file) => write_or_empty(file, content.as_ref()),
            None => replace(&self.path, content.as_ref()),
        };
        written.map_err(|error| Refusal::unwritable(&self.path, error))
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match replace_atomically(path, bytes) {
        // A file can be writable and still not be replaceable: its folder is closed, or it is mounted.
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::PermissionDenied | ErrorKind::ResourceBusy
            ) =>
        {
            write_or_empty(File::create(path)?, bytes)
        }
        replaced => replaced,
    }
}

fn write_or_empty(mut file: File, bytes: &[u8]) -> io::Result<()> {
    // A device cannot be emptied, and has no need to be.
    file.write_all(bytes).inspect_err(|_| _ = file.set_len(0))
}
