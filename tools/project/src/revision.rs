//! A new text for a player's script.

use std::path::Path;

use kerbo_engine::Error;
use kerbo_run::WholeFile;

use crate::reencode::reencode;

/// All that can be refused is refused by [`Revision::prepare`], so that a change to several files
/// is made to all or to none.
pub struct Revision {
    file: WholeFile,
    bytes: Vec<u8>,
}

impl Revision {
    /// `old_text` is what the file was read as.
    pub fn prepare(path: &Path, old_text: &str, new_text: &str) -> Result<Self, Error> {
        let unwritable = |cause: &str| Error::unwritable(path, cause);
        let original = std::fs::read(path).map_err(|error| Error::unwritable(path, error))?;
        if kerbo_encoding::decode(&original) != old_text {
            return Err(unwritable(
                "it is compiled, or has changed since it was read",
            ));
        }
        let bytes = Self::encode(&original, new_text).map_err(unwritable)?;
        let file = WholeFile::claim(path)?;
        Ok(Self { file, bytes })
    }

    /// `text` in the encoding of `original`, or why that cannot be.
    pub fn encode(original: &[u8], text: &str) -> Result<Vec<u8>, &'static str> {
        reencode(original, text).ok_or("its encoding cannot be kept; save it as UTF-8 first")
    }

    pub fn write(self) -> Result<(), Error> {
        self.file.revise(self.bytes)
    }
}
