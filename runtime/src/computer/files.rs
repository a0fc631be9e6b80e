//! Volumes and files.

use crate::machine::Script;
use crate::prelude::*;

/// The one spelling of the file that RUN means by `path`.
pub fn resolve_script(machine: &mut Machine, path: Value) -> Result<String> {
    machine.describe(path)
}

pub fn read_script(_machine: &mut Machine, _resolved: &str) -> Result<Script> {
    Err(Stop::unavailable("RUN"))
}
