//! Turns scripts into code that a machine can run: loading, the choice of tier, and images.
//!
//! This crate does not depend on Cranelift, since every built executable contains it. The JIT is
//! handed in as a tier, and an executable's native code as a [`CompiledImage`].
//!
//! It is internal to kerbo. Other programs use the `kerbo` library.

mod bytecode;
mod entry;
pub mod error;
mod image;
mod linter;
mod loader;

#[doc(hidden)]
pub use bytecode::open_bytecode;
pub use entry::{Archive, EntryScript, check_archive};
pub use error::{Error, ErrorKind};
pub use image::{
    BuildOptions, CarriedFile, CompiledImage, Definers, Image, LoweredProgram, Sharing,
};
pub use linter::Linter;
pub use loader::{Engine, Fallback, LoaderOptions, ScriptLoader};
