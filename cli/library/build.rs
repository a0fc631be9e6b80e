//! Compiles a script to an object file or a listing.

use std::str::FromStr;

use kerbo_cranelift::Build;

use crate::{Error, Source, guard};

/// What [`build`] makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Emit {
    /// An object file, which [`link`](crate::link()) makes an executable of.
    Object,
    /// The same with line tables, so that debuggers and profilers show the scripts' lines.
    ObjectWithLines,
    /// Kerbo's optimised IR, as text.
    Ir,
    /// The typed IR after its passes, as text.
    TypedIr,
    /// Cranelift's IR, as text.
    Clif,
    /// Assembly, as Cranelift prints it.
    Assembly,
}

/// The platform that code is made for. The default is any computer of this one's platform.
///
/// Any other is parsed from its triple, such as `aarch64-apple-darwin`.
#[derive(Clone, Debug)]
pub struct Target(pub(crate) kerbo_cranelift::Target);

impl Default for Target {
    fn default() -> Self {
        Self(kerbo_cranelift::Target::baseline())
    }
}

impl Target {
    /// This computer, with all the instructions that its processor has.
    pub fn native() -> Self {
        Self(kerbo_cranelift::Target::Host)
    }

    /// The extension of this platform's executables, which may be empty.
    pub fn executable_extension(&self) -> &'static str {
        if self.0.is_windows() { "exe" } else { "" }
    }

    /// Whether the runtime that kerbo carries is for this platform.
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
            Emit::ObjectWithLines => build.object_with_lines(&target.0)?,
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
