//! A file of whole lines.
//!
//! A new file grows in place, so that it can be read meanwhile. An older one is replaced only when
//! every line is written. The first error is kept until the file is closed, so that a full disk
//! need not end a flight.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use kerbo_engine::Error;

use super::destination::{Destination, Draft};

const BUFFER_BYTES: usize = 8 << 10;

pub struct LineFile {
    /// The path as the user gave it.
    path: PathBuf,
    file: File,
    role: Role,
    /// Whole lines that are still to be written.
    pending: String,
    written: u64,
    error: Option<io::Error>,
}

/// What the open file is.
enum Role {
    /// It needs no tidying up: it is a stream, or it has been closed.
    Final,
    /// It was made at this path, where there was none.
    New(PathBuf),
    Replacement(Draft),
}

impl LineFile {
    pub fn create(path: &Path) -> Result<Self, Error> {
        let (file, role) = open(path).map_err(|error| Error::unwritable(path, error))?;
        Ok(Self {
            path: path.to_owned(),
            file,
            role,
            pending: String::new(),
            written: 0,
            error: None,
        })
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub fn line(&mut self, line: &str) {
        self.pending.extend([line, "\n"]);
        if self.pending.len() >= BUFFER_BYTES {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        if !self.has_failed() {
            match self.file.write_all(self.pending.as_bytes()) {
                Ok(()) => self.written += self.pending.len() as u64,
                Err(error) => self.error = Some(error),
            }
        }
        self.pending.clear();
    }

    pub fn close(&mut self) -> Result<(), Error> {
        self.flush();
        self.finish()
            .map_err(|error| Error::unwritable(&self.path, error))
    }

    /// Leaves the path as it was before the file was created.
    pub fn discard(&mut self) {
        if let Role::New(path) = std::mem::replace(&mut self.role, Role::Final) {
            _ = fs::remove_file(path);
        }
    }

    fn finish(&mut self) -> io::Result<()> {
        let Some(error) = self.error.take() else {
            return match std::mem::replace(&mut self.role, Role::Final) {
                Role::Replacement(draft) => draft.commit(),
                Role::Final | Role::New(_) => Ok(()),
            };
        };
        if matches!(self.role, Role::New(_)) && self.written > 0 {
            // The error that is reported is the first, so one in cutting off half a line is not.
            _ = self.file.set_len(self.written);
            self.role = Role::Final;
        }
        self.discard();
        Err(error)
    }
}

/// A file that was not closed keeps the lines that were flushed. With none, it leaves no trace.
impl Drop for LineFile {
    fn drop(&mut self) {
        if self.written == 0 {
            self.discard();
        }
        _ = self.finish();
    }
}

fn open(path: &Path) -> io::Result<(File, Role)> {
    match Destination::open(path)? {
        Destination::Stream(stream) => Ok((stream, Role::Final)),
        Destination::File(target) if target.exists() => {
            let draft = Draft::new(&target)?;
            Ok((draft.file().try_clone()?, Role::Replacement(draft)))
        }
        Destination::File(target) => Ok((File::create_new(&target)?, Role::New(target))),
    }
}
