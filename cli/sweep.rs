//! `kerbo sweep`.

use std::sync::Arc;

use kerbo_driver::{Engine, Entry, Refusal, Status, say};
use kerbo_native::{Build, BuildOptions};
pub use kerbo_workbench::sweep::Arguments;

/// Compiles once, for all runs.
pub fn run(arguments: &Arguments) -> Result<Status, Refusal> {
    let entry = Entry::open(&arguments.file, arguments.options.archive.as_deref())?;
    let clobber_builtins = arguments.options.clobber_builtins;
    let build = Build::new(&entry, BuildOptions { clobber_builtins, warnings: Some(kerbo_lint::game_would_fail) })?;
    build.warnings.iter().for_each(|warning| say(warning));
    let compiled = Arc::new(build.in_memory()?);
    kerbo_workbench::sweep::run(arguments, entry, &|| Engine::Compiled(compiled.clone()))
}
