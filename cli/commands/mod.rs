//! The subcommands. Each turns its arguments into a call of the library or of a tool.

pub mod bench;
pub mod build;
pub mod fmt;
pub mod help_files;
pub mod pack;
pub mod repl;
pub mod run;
pub mod runtime;
pub mod servers;
pub mod sweep;
pub mod test;
pub mod vessel;

use std::path::Path;
use std::rc::Rc;

use kerbo_cranelift::Jit;
use kerbo_engine::Engine;

/// The engine of one test, or of one session of the terminal.
fn jit() -> Engine {
    Engine::Tiered(Rc::new(Jit::new(false)))
}

/// Takes the run options that a command refuses out of its help.
fn hiding<const N: usize>(names: [&'static str; N]) -> impl FnMut(clap::Arg) -> clap::Arg {
    move |argument| {
        if names.contains(&argument.get_id().as_str()) {
            argument.hide(true)
        } else {
            argument
        }
    }
}

/// Whether a file is of the game's bytecode, which can be made again and so may be replaced.
fn holds_bytecode(file: &Path) -> bool {
    matches!(kerbo_engine::open_bytecode(file), Ok(Some(_)))
}
