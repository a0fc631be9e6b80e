//! Native code through Cranelift: in memory for the JIT, or as an object file and an executable.

mod build;
mod codegen;
mod jit;
mod link;
mod module;
mod object;
mod target;

pub use build::Build;
pub use jit::Jit;
pub use link::link;
pub use target::Target;
