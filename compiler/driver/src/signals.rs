//! Ctrl-C and closed pipes. Signals belong to the process, so this is the one piece of global state.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use kerbo_runtime::machine::{Machine, Watcher};
use kerbo_runtime::stop::{Reason, Result};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::Status;

/// Often enough to feel immediate, and too seldom to cost anything.
const TICKS_BETWEEN_LOOKS: u64 = 4096;

/// The first signal asks runs to stop in good order. A second ends the process at once.
static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let interrupted = Arc::new(AtomicBool::new(false));
    // If a handler cannot be set, the signal keeps its usual effect.
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_shutdown(signal, Status::Interrupted as i32, interrupted.clone()).ok();
        flag::register(signal, interrupted.clone()).ok();
    }
    // With a handler, a closed pipe is an error from `write`. Rust arranges that only for its own `main`.
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGPIPE, Arc::default()).ok();
    interrupted
});

/// The first call starts to listen.
pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// For a terminal, which goes on after Ctrl-C.
pub fn clear_interruption() {
    INTERRUPTED.store(false, Ordering::Relaxed);
}

/// Notices an interruption, and keeps the output of a long run flowing.
pub(crate) struct Attendant;

impl Watcher for Attendant {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        if is_interrupted() {
            return Err(Reason::Interrupted.into());
        }
        machine.computer.terminal.flush()?;
        Ok(TICKS_BETWEEN_LOOKS)
    }
}
