//! `kerbo sweep`.

use std::sync::Arc;

use kerbo_driver::{Engine, Entry, Refusal, Status};
pub use kerbo_workbench::sweep::Arguments;

use crate::build::compile_and_warn;

/// Compiles once, for all runs.
pub fn run(arguments: &Arguments) -> Result<Status, Refusal> {
    let entry = Entry::open(&arguments.file, arguments.options.archive.as_deref())?;
    let compiled =
        Arc::new(compile_and_warn(&entry, arguments.options.clobber_builtins)?.in_memory()?);
    kerbo_workbench::sweep::run(arguments, entry, &|| Engine::Compiled(compiled.clone()))
}
