//! What the adapter leaves to the command that it is part of.

use kerbo_engine::{EntryScript, Error};
use kerbo_run::Options;
use kerbo_run::value::Value;

/// The run that a launch request asks for.
pub struct Plan {
    pub entry: EntryScript,
    pub arguments: Vec<Value>,
    pub options: Options,
}

/// Reads a launch request's words as `kerbo run` would.
type Planner = fn(program: &str, arguments: &[String], options: &[String]) -> Result<Plan, Error>;

#[derive(Clone, Copy)]
pub struct Host {
    pub plan: Planner,
    /// The exit status of a run that ended with this error.
    pub status: fn(&Error) -> u8,
}
