//! The runtime of a built executable. The root package's build script makes this crate a static
//! library, and links that with `prelinked.rs` for the built-in linker.
#![allow(unsafe_code)]

mod run;
mod start;

pub use run::kerbo_main;
