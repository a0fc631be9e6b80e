//! Ctrl-C and other signals, which belong to the process.

use std::sync::atomic::Ordering;

pub use kerbo_cli_common::signals::{
    is_interrupted, listen, listen_for_ctrl_c, survive_failed_writes,
};

pub fn clear_interruption() {
    kerbo_cli_common::signals::interrupt().store(false, Ordering::Relaxed);
}
