//! A kOS processor without its compiler: values, heap, clock, triggers and library.
//!
//! Every engine runs against this crate, which is why they all behave alike. It knows no syntax
//! and no IR: scripts are loaded through [`machine::Loader`], and entered through the calling
//! convention in [`abi`].
//!
//! `vm` is the language, and `builtins` is kOS's library on top of it. Neither is a safe interface
//! for other programs, since a value must not outlive its machine. The `kerbo` library is one.

// `#[derive(Trace)]` names this crate as others do.
extern crate self as kerbo_runtime;

#[doc(hidden)]
pub mod builtins;
mod compat;
#[doc(hidden)]
pub mod vm;

pub use compat::*;
