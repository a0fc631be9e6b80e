//! The bytecode of kOS's own virtual machine, which the game keeps in `.ksm` files.
//!
//! [`generate()`] makes a [`Program`] from a syntax tree, [`file`](mod@file) stores and reads one,
//! and an [`Outline`] finds its routines and scopes. Kerbo has no machine for it: `kerbo_ir` lifts
//! it to the IR that every engine runs.
#![doc(hidden)]

pub mod file;
mod generate;
pub mod outline;
pub mod program;

pub use generate::generate;
pub use outline::Outline;
pub use program::{Damage, Program};

/// The file that COMPILE makes of a script that has passed validation.
pub fn compile(syntax: &kerbo_grammar::ast::File, text: &str) -> Vec<u8> {
    file::write(&generate(syntax, text), file::Style::Game)
}
