//! Why a program stops before its last statement. Kerboscript can catch none of these.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub type Result<T> = std::result::Result<T, Stop>;

/// Boxed, so that a `Result<Value>` fits two registers.
#[derive(Clone, Debug, PartialEq)]
pub struct Stop(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    reason: Reason,
    is_internal: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    /// The script is at fault.
    Error {
        message: String,
        hint: Option<Hint>,
    },
    /// The script asked for something that kOS has and kerbo does not model.
    Unavailable(String),
    /// A file that was run does not compile, perhaps only because it is past a limit.
    Compile {
        diagnostics: String,
        is_limit: bool,
    },
    /// A limit on game time, memory or size was reached.
    Limit(String),
    /// What the script printed could not be written, as on a full disk.
    Output(String),
    Shutdown,
    Reboot,
    /// The condition of `--until` came true.
    Until,
    /// The vessel was destroyed, as the text tells.
    Destroyed(String),
    /// Ctrl-C, or nobody reads the output any more.
    Interrupted,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Hint {
    Help(String),
    /// `word` is unknown; one of `candidates` may have been meant.
    Misspelt {
        word: String,
        candidates: Vec<String>,
    },
}

impl Stop {
    #[cold]
    pub fn error(message: impl Into<String>) -> Self {
        Reason::Error {
            message: message.into(),
            hint: None,
        }
        .into()
    }

    /// `what` completes "… is not available in kerbo".
    #[cold]
    pub fn unavailable(what: impl std::fmt::Display) -> Self {
        Reason::Unavailable(format!("{what} is not available in kerbo")).into()
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        self.hinted(Hint::Help(help.into()))
    }

    pub fn misspelt(self, word: &str, candidates: Vec<String>) -> Self {
        self.hinted(Hint::Misspelt {
            word: word.to_owned(),
            candidates,
        })
    }

    fn hinted(mut self, new_hint: Hint) -> Self {
        if let Reason::Error { hint, .. } = &mut self.0.reason {
            *hint = Some(new_hint);
        }
        self
    }

    pub fn reason(&self) -> &Reason {
        &self.0.reason
    }

    /// Whether kerbo or a host function is at fault, rather than the script: it has panicked.
    #[doc(hidden)]
    pub fn is_internal(&self) -> bool {
        self.0.is_internal
    }

    #[cold]
    #[inline(never)]
    fn of_panic(payload: Box<dyn Any + Send>) -> Self {
        let message = match payload.downcast_ref::<String>() {
            Some(message) => message,
            None => *payload.downcast_ref::<&str>().unwrap_or(&"a panic"),
        };
        let mut stop = Self::error(format!("internal error: {message}"))
            .help("this is a fault in kerbo or in a host function, not in the script");
        stop.0.is_internal = true;
        stop
    }
}

impl From<Reason> for Stop {
    #[cold]
    fn from(reason: Reason) -> Self {
        Self(Box::new(Details {
            reason,
            is_internal: false,
        }))
    }
}

/// Makes a panic in `work` an internal error. It costs nothing unless there is one.
#[inline(always)]
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => result,
        Err(payload) => Err(Stop::of_panic(payload)),
    }
}

/// Returns a script error with a formatted message.
#[macro_export]
macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::vm::stop::Stop::error(format!($($message)*)))
    };
}
