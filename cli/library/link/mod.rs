//! Makes an executable of an object file and a runtime.

mod compression;

use std::borrow::Cow;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use self::compression::{expand_library, expand_prelinked};
use crate::{Error, Target, guard};

const LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime-library"));
const PRELINKED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime-prelinked"));

/// Several times the size of a debug build's library.
const MOST_RUNTIME_BYTES: u64 = 256 << 20;

/// What joins an object file to its runtime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Linker {
    /// Kerbo's own, for Linux and Windows on x86-64. It needs no other program.
    Builtin,
    /// The system's C compiler, or the command in `CC`.
    System,
}

impl Default for Linker {
    /// The built-in one, unless `CC` is set or this platform has none.
    fn default() -> Self {
        if kerbo_cranelift::configured_linker().is_some() || PRELINKED.is_empty() {
            Self::System
        } else {
            Self::Builtin
        }
    }
}

/// All of an executable but its scripts, for one platform and one [`Linker`].
pub struct Runtime {
    linker: Linker,
    bytes: Cow<'static, [u8]>,
}

impl Runtime {
    /// The one that kerbo carries, which is for its own platform.
    pub fn carried(linker: Linker) -> Result<Self, Error> {
        if LIBRARY.is_empty() {
            return Err(Error::input(
                "this kerbo was built without a runtime for executables",
            ));
        }
        let carried = match linker {
            Linker::Builtin => PRELINKED,
            Linker::System => LIBRARY,
        };
        if carried.is_empty() {
            return Err(Error::input(
                "this platform has no built-in linker; use the system's",
            ));
        }
        let bytes = if cfg!(compressed_runtime) {
            Cow::Owned(expand(linker).map_err(|error| Error::internal(error.to_string()))?)
        } else {
            Cow::Borrowed(carried)
        };
        Ok(Self { linker, bytes })
    }

    /// Reads what [`Runtime::bytes`] gave in this version of kerbo, on any platform.
    pub fn open(file: impl AsRef<Path>) -> Result<Self, Error> {
        let file = file.as_ref();
        let mut bytes = Vec::new();
        File::open(file)
            .and_then(|opened| opened.take(MOST_RUNTIME_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::input(format!("cannot read {}: {error}", file.display())))?;
        if bytes.len() as u64 > MOST_RUNTIME_BYTES {
            return Err(Error::limit(format!(
                "{} is larger than the {} MiB that a runtime may have",
                file.display(),
                MOST_RUNTIME_BYTES >> 20
            )));
        }
        let linker = if bytes.starts_with(b"!<arch>\n") {
            Linker::System
        } else {
            Linker::Builtin
        };
        Ok(Self {
            linker,
            bytes: bytes.into(),
        })
    }

    /// The linker that it is for.
    pub fn linker(&self) -> Linker {
        self.linker
    }

    /// A prelinked program for the built-in linker, or a static library for the system's.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Writes the executable of an object that was built for `target`. If that fails, an older file
    /// at `output` stays.
    pub fn link(
        &self,
        object: &[u8],
        target: &Target,
        output: impl AsRef<Path>,
    ) -> Result<(), Error> {
        let output = output.as_ref();
        guard::catch_panic(|| match self.linker {
            Linker::Builtin => kerbo_cranelift::link_with_prelinked(object, &self.bytes, output),
            Linker::System => {
                kerbo_cranelift::link_with_library(object, &self.bytes, &target.0, output)
            }
        })
    }
}

fn expand(linker: Linker) -> io::Result<Vec<u8>> {
    let prelinked = match PRELINKED {
        [] => Vec::new(),
        compressed => expand_prelinked(compressed)?,
    };
    match linker {
        Linker::Builtin => Ok(prelinked),
        Linker::System => expand_library(LIBRARY, &prelinked),
    }
}

impl fmt::Debug for Runtime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Runtime");
        fields.field("linker", &self.linker).finish_non_exhaustive()
    }
}

/// Links an object for this platform with the carried runtime, by the default [`Linker`].
pub fn link(object: &[u8], output: impl AsRef<Path>) -> Result<(), Error> {
    Runtime::carried(Linker::default())?.link(object, &Target::default(), output)
}
