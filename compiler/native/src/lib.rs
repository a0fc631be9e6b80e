//! Native code through Cranelift: in memory for the JIT, or as an object file and an executable.

mod build;
mod codegen;
mod jit;
mod link;
mod module;
mod object;
mod target;
mod whole;

pub use build::Build;
pub use jit::Jit;
pub use link::link;
#[doc(hidden)]
pub use link::{configured_linker, link_with_library, link_with_prelinked};
pub use target::Target;
