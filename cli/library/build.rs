//! Compiles a script to an object file, an executable or a listing.

use std::path::Path;
use std::str::FromStr;

use kerbo_cranelift::Build;

use crate::{Error, Source, guard};

const RUNTIME_LIBRARY: &[u8] = include_bytes!(env!("KERBO_RUNTIME_LIBRARY"));

/// What [`build`] makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Emit {
    /// An object file, which [`link`] makes an executable of.
    Object,
    /// Kerbo's optimised IR, as text.
    Ir,
    /// The typed IR after its passes, as text.
    TypedIr,
    /// Cranelift's IR, as text.
    Clif,
    /// Assembly, as Cranelift prints it.
    Assembly,
}

/// The platform that code is made for. The default is this computer.
///
/// Any other is parsed from its triple, such as `aarch64-apple-darwin`.
#[derive(Clone, Debug, Default)]
pub struct Target(kerbo_cranelift::Target);

impl Target {
    /// Whether [`link`] can make an executable of this platform's objects.
    pub fn is_linkable(&self) -> bool {
        self.0.is_linkable()
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(triple: &str) -> Result<Self, Error> {
        triple.parse().map(Self).map_err(Error::input)
    }
}

/// What [`build`] has made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Artifact {
    /// The object file, or the listing in UTF-8.
    pub bytes: Vec<u8>,
    /// The warnings, each worded as the `kerbo` command shows it.
    pub warnings: Vec<String>,
}

/// Compiles the script, and each script that it can reach.
///
/// Only an error in the first script is fatal. Any other fails when it is run, as in kOS.
pub fn build(source: &Source, emit: Emit, target: &Target) -> Result<Artifact, Error> {
    let options = source.build_options(Some(kerbo_lint::game_would_fail));
    guard::compile(|| {
        let build = Build::new(&source.entry, options)?;
        let bytes = match emit {
            Emit::Object => build.object(&target.0)?,
            Emit::Ir => build.ir().into(),
            Emit::TypedIr => build.typed_ir(&target.0)?.into(),
            Emit::Clif => build.clif(&target.0)?.into(),
            Emit::Assembly => build.assembly(&target.0)?.into(),
        };
        Ok(Artifact {
            bytes,
            warnings: build.warnings,
        })
    })
}

/// Links an object of [`build`]'s with kerbo's runtime, and writes the executable at `output`.
///
/// It calls the system's C compiler, or the command in `CC`. If it fails, an older file stays.
pub fn link(object: &[u8], output: impl AsRef<Path>) -> Result<(), Error> {
    kerbo_cranelift::link(object, RUNTIME_LIBRARY, output.as_ref())
}
