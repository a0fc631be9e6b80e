//! Ctrl-C and other signals. They belong to the process, so this is the one piece of global state.
//!
//! A command listens only while it has something to finish or tidy up. Otherwise a signal has its
//! usual effect, as it does if a handler cannot be set.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use crate::Status;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, Ctrl-C and SIGTERM ask runs to stop in good order.
pub fn listen() {
    listen_for_ctrl_c();
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGTERM, INTERRUPTED.clone()).ok();
}

/// At a terminal, a second Ctrl-C ends the process at once. Tools such as `timeout` send one signal
/// twice.
pub fn listen_for_ctrl_c() {
    set_ctrl_c_handler(io::stderr().is_terminal());
}

#[cfg(unix)]
fn set_ctrl_c_handler(is_second_fatal: bool) {
    use signal_hook::consts::SIGINT;
    use signal_hook::flag;

    if is_second_fatal {
        let status = Status::Interrupted as i32;
        flag::register_conditional_shutdown(SIGINT, status, INTERRUPTED.clone()).ok();
    }
    flag::register(SIGINT, INTERRUPTED.clone()).ok();
}

/// This takes the console's own events, Ctrl-Break too. `signal-hook` would go through the C
/// library's imitation of signals, and crashes with Wine's.
#[cfg(windows)]
fn set_ctrl_c_handler(is_second_fatal: bool) {
    let handler = move || {
        if INTERRUPTED.swap(true, Ordering::Relaxed) && is_second_fatal {
            std::process::exit(Status::Interrupted as i32);
        }
    };
    ctrlc::set_handler(handler).ok();
}

/// Makes a closed pipe, or a file past its size limit, an error from `write` rather than the end of
/// the process.
pub fn survive_failed_writes() {
    #[cfg(unix)]
    for signal in [signal_hook::consts::SIGPIPE, signal_hook::consts::SIGXFSZ] {
        signal_hook::flag::register(signal, Arc::default()).ok();
    }
}

/// The flag that a signal sets, once the command listens.
pub fn interrupt() -> Arc<AtomicBool> {
    INTERRUPTED.clone()
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}
