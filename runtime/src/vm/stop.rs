//! Why a program stops before its last statement. Kerboscript can catch none of these.

pub type Result<T> = std::result::Result<T, Stop>;

/// Boxed, so that a `Result<Value>` fits two registers.
#[derive(Clone, Debug, PartialEq)]
pub struct Stop(Box<Reason>);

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
        if let Reason::Error { hint, .. } = &mut *self.0 {
            *hint = Some(new_hint);
        }
        self
    }

    pub fn reason(&self) -> &Reason {
        &self.0
    }
}

impl From<Reason> for Stop {
    #[cold]
    fn from(reason: Reason) -> Self {
        Self(Box::new(reason))
    }
}

/// Returns a script error with a formatted message.
#[macro_export]
macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::vm::stop::Stop::error(format!($($message)*)))
    };
}
