//! The first release's API for native code. New programs use the `kerbo` library.
#![deprecated(note = "use the `kerbo` library")]
#![allow(deprecated)]

use std::path::Path;

pub use kerbo_cranelift::{Jit, Target};
use kerbo_driver::{Compiled, Entry, Refusal, Warnings};

#[derive(Clone, Copy, Default)]
pub struct BuildOptions {
    pub clobber_builtins: bool,
    pub warnings: Option<Warnings>,
}

/// A whole program, optimised.
pub struct Build {
    build: kerbo_cranelift::Build,
    /// Each is rendered.
    pub warnings: Vec<String>,
}

impl Build {
    pub fn new(entry: &Entry, options: BuildOptions) -> Result<Self, Refusal> {
        let options = kerbo_engine::BuildOptions {
            clobber_builtins: options.clobber_builtins,
            linter: options.warnings,
        };
        let build =
            kerbo_cranelift::Build::new(&entry.clone().into(), options).map_err(Refusal::of)?;
        Ok(Self {
            warnings: build.warnings.clone(),
            build,
        })
    }

    pub fn ir(&self) -> String {
        self.build.ir()
    }

    pub fn clif(&self, target: &Target) -> Result<String, Refusal> {
        self.build.clif(target).map_err(Refusal::of)
    }

    pub fn assembly(&self, target: &Target) -> Result<String, Refusal> {
        self.build.assembly(target).map_err(Refusal::of)
    }

    pub fn object(&self, target: &Target) -> Result<Vec<u8>, Refusal> {
        self.build.object(target).map_err(Refusal::of)
    }

    pub fn in_memory(self) -> Result<Compiled, Refusal> {
        self.build
            .in_memory()
            .map(Compiled::from)
            .map_err(Refusal::of)
    }
}

pub fn link(object: &[u8], runtime_library: &[u8], output: &Path) -> Result<(), Refusal> {
    kerbo_cranelift::link(object, runtime_library, output).map_err(Refusal::of)
}
