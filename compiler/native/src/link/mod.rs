//! From an object file and a runtime to an executable, with the built-in linker or the system's.

mod builtin;
mod libraries;
mod system;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use kerbo_engine::Error;

#[doc(hidden)]
pub use self::system::configured_linker;
use crate::Target;

/// Links for this computer with the system's linker, or the command in `CC`. `output` is replaced
/// whole or not at all.
pub fn link(object: &[u8], runtime_library: &[u8], output: &Path) -> Result<(), Error> {
    link_with_library(object, runtime_library, &Target::Host, output)
}

/// Links with the system's linker for `target`.
#[doc(hidden)]
pub fn link_with_library(
    object: &[u8],
    library: &[u8],
    target: &Target,
    output: &Path,
) -> Result<(), Error> {
    replace(output, |draft| {
        system::link(object, library, &target.triple(), draft)
    })
}

/// Links with the built-in linker.
#[doc(hidden)]
pub fn link_with_prelinked(object: &[u8], prelinked: &[u8], output: &Path) -> Result<(), Error> {
    let program = builtin::link(object, prelinked)?;
    replace(output, |draft| {
        write_program(draft, &program).map_err(|error| Error::unwritable(output, error))
    })
}

/// Has `make` write a draft beside `output`, and then moves that into its place.
fn replace(output: &Path, make: impl FnOnce(&Path) -> Result<(), Error>) -> Result<(), Error> {
    let cannot_write = |error: io::Error| Error::unwritable(output, error);
    let folder = output
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let staging = tempfile::Builder::new()
        .prefix(".kerbo")
        .tempdir_in(folder)
        .map_err(cannot_write)?;
    // A linker for Windows would add this extension to a name that had none.
    let draft = staging.path().join("program.exe");
    make(&draft)?;
    fs::rename(draft, output).map_err(cannot_write)
}

fn write_program(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o777);
    options
        .write(true)
        .create_new(true)
        .open(path)?
        .write_all(bytes)
}
