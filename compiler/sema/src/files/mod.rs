//! Which file a path means, as far as that can be known before a script runs.
//!
//! [`named_files`] finds the paths in a script, and [`FileIndex`] matches them against an archive.
//! Only [`disk`] touches the file system.

pub mod disk;
mod index;
mod named;
mod path;

pub use index::FileIndex;
pub use named::{NamedFile, Purpose, constant_path, named_files};
pub use path::{ScriptPath, is_source_file};
