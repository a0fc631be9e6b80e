//! How a command can end.

use std::fmt;
use std::path::Path;
use std::process::ExitCode;

use kerbo_grammar::{Diagnostic, LineIndex};
use kerbo_runtime::vm::machine::Script;
use kerbo_runtime::vm::program::Program;
use kerbo_runtime::vm::stop::{Reason, Stop};

/// The exit statuses, which outside scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    ScriptError = 1,
    /// The call is wrong, or an input or tool is missing or unreadable, or an output cannot be written.
    Usage = 2,
    Limit = 3,
    Destroyed = 4,
    /// As a shell reports Ctrl-C.
    Interrupted = 130,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Ended,
    Until,
    Error,
    Limit,
    Destroyed,
    Interrupted,
}

impl Outcome {
    pub fn of(reason: &Reason) -> Self {
        match reason {
            Reason::Shutdown | Reason::Reboot => Self::Ended,
            Reason::Until => Self::Until,
            Reason::Limit(_) | Reason::Compile { is_limit: true, .. } => Self::Limit,
            Reason::Error { .. }
            | Reason::Unavailable(_)
            | Reason::Output(_)
            | Reason::Compile { .. } => Self::Error,
            Reason::Destroyed(_) => Self::Destroyed,
            Reason::Interrupted => Self::Interrupted,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ended => "ended",
            Self::Until => "until",
            Self::Error => "error",
            Self::Limit => "limit",
            Self::Destroyed => "destroyed",
            Self::Interrupted => "interrupted",
        }
    }

    pub fn status(self) -> Status {
        match self {
            Self::Ended | Self::Until => Status::Success,
            Self::Error => Status::ScriptError,
            Self::Limit => Status::Limit,
            Self::Destroyed => Status::Destroyed,
            Self::Interrupted => Status::Interrupted,
        }
    }
}

/// Why a command could not do its job.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub status: Status,
    /// Complete, as it is shown.
    pub message: String,
}

impl Refusal {
    /// This is no `From`, which would change what `?` infers in released programs.
    #[doc(hidden)]
    pub fn of(error: kerbo_engine::Error) -> Self {
        use kerbo_engine::ErrorKind;
        let status = match error.kind() {
            ErrorKind::Input | ErrorKind::Output => Status::Usage,
            ErrorKind::Limit => Status::Limit,
            ErrorKind::Destroyed => Status::Destroyed,
            ErrorKind::Interrupted => Status::Interrupted,
            _ => Status::ScriptError,
        };
        Self {
            status,
            message: error.report(),
        }
    }
}

impl Refusal {
    pub fn usage(message: impl fmt::Display) -> Self {
        Self {
            status: Status::Usage,
            message: format!("error: {message}"),
        }
    }

    pub fn limit(message: impl fmt::Display) -> Self {
        Self {
            status: Status::Limit,
            ..Self::usage(message)
        }
    }

    pub fn unwritable(path: &Path, cause: impl fmt::Display) -> Self {
        Self::usage(format!("cannot write {}: {cause}", path.display()))
    }

    /// Needs no words: the user has pressed Ctrl-C, or stopped reading.
    pub fn interrupted() -> Self {
        Self {
            status: Status::Interrupted,
            message: String::new(),
        }
    }

    /// Fails if any of `results` did, with all their messages and the status of the first that has one.
    pub fn all(results: impl IntoIterator<Item = Result<(), Self>>) -> Result<(), Self> {
        let join =
            |first: Self, second: Self| match (first.message.is_empty(), second.message.is_empty())
            {
                (true, _) => second,
                (_, true) => first,
                _ => Self {
                    message: format!("{}\n{}", first.message, second.message),
                    ..first
                },
            };
        results
            .into_iter()
            .filter_map(Result::err)
            .reduce(join)
            .map_or(Ok(()), Err)
    }

    /// Refuses the expression of an option, such as `--until`, if it does not parse.
    pub fn check_expression(expression: &Script) -> Result<(), Self> {
        let refusal = |errors: Vec<_>| Self {
            status: Status::Usage,
            ..Self::of_diagnostics(expression, &errors)
        };
        kerbo_grammar::parse_expression(&expression.text)
            .map(drop)
            .map_err(refusal)
    }

    /// For a script that does not compile.
    pub fn of_diagnostics(script: &Script, errors: &[Diagnostic]) -> Self {
        let lines = LineIndex::new(&script.text);
        let rendered: Vec<_> = errors
            .iter()
            .map(|error| error.render_with(&script.name, &script.text, &lines))
            .collect();
        // Going past a limit is not the script's fault.
        let status = if errors.iter().any(|error| error.code == "limit") {
            Status::Limit
        } else {
            Status::ScriptError
        };
        Self {
            status,
            message: rendered.join("\n"),
        }
    }

    /// The machine could not be set up as the options say.
    pub(crate) fn before_start(stop: &Stop) -> Self {
        let message = crate::describe_failure(&Program::default(), &stop.clone().into());
        Self {
            status: Status::Usage,
            message,
        }
    }

    /// The message, to be told as part of another.
    pub(crate) fn cause(&self) -> &str {
        self.message.trim_start_matches("error: ")
    }

    /// Shows it on standard error.
    pub fn report(self) -> Status {
        if !self.message.is_empty() {
            crate::say(&self.message);
        }
        self.status
    }
}
