//! Ctrl-C and other signals. They belong to the process, so this is the one piece of global state.
//!
//! A command listens only while it has something to finish or tidy up. Otherwise a signal has its
//! usual effect, as it does if a handler cannot be set.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::Status;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, Ctrl-C, Ctrl-Break and SIGTERM ask runs to stop in good order.
pub fn listen() {
    listen_for_ctrl_c();
    flag::register(SIGTERM, INTERRUPTED.clone()).ok();
    #[cfg(windows)]
    flag::register(signal_hook::consts::SIGBREAK, INTERRUPTED.clone()).ok();
}

/// At a terminal, a second Ctrl-C ends the process at once. Tools such as `timeout` send one signal
/// twice.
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

/// Makes a closed pipe, or a file past its size limit, an error from `write` rather than the end of
/// the process.
pub fn survive_failed_writes() {
    #[cfg(unix)]
    for signal in [signal_hook::consts::SIGPIPE, signal_hook::consts::SIGXFSZ] {
        flag::register(signal, Arc::default()).ok();
    }
}

/// The flag that a signal sets, once the command listens.
pub fn interrupt() -> Arc<AtomicBool> {
    INTERRUPTED.clone()
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}
