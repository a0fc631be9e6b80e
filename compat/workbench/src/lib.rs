//! The first release's API for tests, sweeps and the terminal, as wrappers around today's tools.
#![deprecated(note = "use the `kerbo` library")]
#![allow(deprecated)]

pub mod repl;
pub mod sweep;
pub mod testing;

use std::thread::{Scope, ScopedJoinHandle};

use kerbo_driver::{Engine, Refusal, Status};
use kerbo_engine::{Error, ErrorKind};

/// Makes the engine of one run, on the thread of that run.
pub type Engines<'a> = &'a (dyn Fn() -> Engine + Sync);

pub fn deep_stack_thread<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Result<ScopedJoinHandle<'scope, T>, Refusal> {
    kerbo_run::batch::deep_stack_thread(scope, work).map_err(Refusal::of)
}

/// After Ctrl-C, a test or sweep gave a status rather than an error.
fn after_error(error: Error) -> Result<Status, Refusal> {
    if error.kind() == ErrorKind::Interrupted && kerbo_driver::signals::is_interrupted() {
        Ok(Status::Interrupted)
    } else {
        Err(Refusal::of(error))
    }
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
