//! Requests from outside to stop a run, such as Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::vm::stop::{Reason, Result};

/// One machine's test for an interruption. It is cheap enough to make before every built-in.
#[derive(Clone, Default)]
pub struct Interrupt {
    flag: Arc<AtomicBool>,
    /// When there is a function to ask, the flag stays set, so that the usual case is one load.
    function: Option<fn() -> bool>,
}

impl Interrupt {
    pub(crate) fn from_flag(flag: Arc<AtomicBool>) -> Self {
        Self {
            flag,
            function: None,
        }
    }

    pub(crate) fn from_function(function: Option<fn() -> bool>) -> Self {
        Self {
            flag: Arc::new(AtomicBool::new(function.is_some())),
            function,
        }
    }

    /// Fails if the run has been asked to stop.
    #[inline(always)]
    pub fn check(&self) -> Result<()> {
        if self.flag.load(Ordering::Relaxed) {
            self.confirm()
        } else {
            Ok(())
        }
    }

    #[cold]
    #[inline(never)]
    fn confirm(&self) -> Result<()> {
        if self.function.is_none_or(|is_interrupted| is_interrupted()) {
            Err(Reason::Interrupted.into())
        } else {
            Ok(())
        }
    }
}
