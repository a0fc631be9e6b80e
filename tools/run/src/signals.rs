//! Ctrl-C and other signals. They belong to the process, so this is the one piece of global state.
//!
//! A command listens only while it has something to finish or tidy up. Otherwise a signal has its usual effect, as
//! it does if a handler cannot be set.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use kerbo_runtime::vm::machine::{Machine, Watcher};
use kerbo_runtime::vm::stop::{Reason, Result};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::Status;

/// Often enough to feel immediate, and too seldom to cost anything.
const TICKS_BETWEEN_LOOKS: u64 = 4096;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, Ctrl-C and SIGTERM ask runs to stop in good order.
pub fn listen() {
    listen_for_ctrl_c();
    flag::register(SIGTERM, INTERRUPTED.clone()).ok();
}

/// At a terminal, a second Ctrl-C ends the process at once. Tools such as `timeout` send one signal twice.
pub fn listen_for_ctrl_c() {
    if io::stderr().is_terminal() {
        flag::register_conditional_shutdown(
            SIGINT,
            Status::Interrupted as i32,
            INTERRUPTED.clone(),
        )
        .ok();
    }
    flag::register(SIGINT, INTERRUPTED.clone()).ok();
}

/// Makes a closed pipe, or a file past its size limit, an error from `write` rather than the end of the process.
pub fn survive_failed_writes() {
    #[cfg(unix)]
    for signal in [signal_hook::consts::SIGPIPE, signal_hook::consts::SIGXFSZ] {
        flag::register(signal, Arc::default()).ok();
    }
}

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

    fn follows_real_time(&self) -> bool {
        true
    }
}
