//! Where a volume's bytes are. A store knows names exactly as they are spelt, and none of kOS's
//! rules.

mod folder;
mod memory;
mod overlay;
mod windows_names;

use std::io;

pub use folder::{Folder, replace_atomically};
pub use memory::Memory;
pub use overlay::Overlay;

use crate::vm::heap::Trace;

/// The largest file that a script may read, or build up in memory.
const MAX_FILE_BYTES: u64 = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Trace)]
pub enum Kind {
    Directory,
    File,
}

pub trait Store {
    fn kind(&self, path: &[String]) -> io::Result<Option<Kind>>;

    /// What a directory holds, in the order of a listing.
    fn entries(&self, directory: &[String]) -> io::Result<Vec<(Kind, String)>>;

    fn size(&self, file: &[String]) -> io::Result<u64>;

    fn read(&self, file: &[String]) -> io::Result<Vec<u8>>;

    /// Creates or replaces a file, and makes its directories. If it fails, the old content remains.
    fn write(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()>;

    /// Makes an empty file, unless another process has just made one there.
    fn create(&mut self, file: &[String]) -> io::Result<()> {
        self.write(file, &[])
    }

    /// Adds all of `bytes` to a file that exists, or none.
    fn append(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()>;

    /// Makes a directory and those above it.
    fn make_directory(&mut self, directory: &[String]) -> io::Result<()>;

    /// Removes a file, or a directory with all that it holds.
    fn remove(&mut self, path: &[String]) -> io::Result<()>;

    /// About how much memory the script's files and directories take.
    fn bytes_in_memory(&self) -> usize {
        0
    }
}

pub fn check_size(bytes: u64) -> io::Result<()> {
    if bytes > MAX_FILE_BYTES {
        let message = format!("a file may hold at most {} MiB", MAX_FILE_BYTES >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    Ok(())
}
