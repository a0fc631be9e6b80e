//! A file of whole lines. It keeps its first error until it is closed, so that a full disk need not end a flight.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::Refusal;

const BUFFER_BYTES: usize = 8 << 10;

pub struct LineFile {
    path: PathBuf,
    file: File,
    /// Whole lines that are still to be written.
    pending: String,
    written: u64,
    error: Option<io::Error>,
}

impl LineFile {
    pub fn create(path: &Path) -> Result<Self, Refusal> {
        let file = File::create(path).map_err(|error| Refusal::unwritable(path, error))?;
        Ok(Self {
            path: path.to_owned(),
            file,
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

    pub fn close(&mut self) -> Result<(), Refusal> {
        self.flush();
        let Some(error) = self.error.take() else {
            return Ok(());
        };
        // The error that is reported is the first, so one in tidying up is not.
        self.file.set_len(self.written).ok();
        if self.written == 0
            && self
                .path
                .symlink_metadata()
                .is_ok_and(|metadata| metadata.is_file())
        {
            fs::remove_file(&self.path).ok();
        }
        Err(Refusal::unwritable(&self.path, error))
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
}
