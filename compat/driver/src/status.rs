//! How a command can end.

use std::fmt;
use std::path::Path;

use kerbo_engine::error;
use kerbo_grammar::Diagnostic;
use kerbo_runtime::vm::machine::Script;
use kerbo_runtime::vm::stop::Reason;

use crate::Status;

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
        match kerbo_run::outcome_of(Some(reason)) {
            kerbo_run::Outcome::Ended => Self::Ended,
            kerbo_run::Outcome::Until => Self::Until,
            kerbo_run::Outcome::Limit => Self::Limit,
            kerbo_run::Outcome::Destroyed => Self::Destroyed,
            kerbo_run::Outcome::Interrupted => Self::Interrupted,
            _ => Self::Error,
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
        Self {
            status: Status::of(&error),
            message: error.report(),
        }
    }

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

    /// Fails if any of `results` did, with all their messages and the status of the first that has
    /// one.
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
        error::check_expression(expression).map_err(Self::of)
    }

    /// For a script that does not compile.
    pub fn of_diagnostics(script: &Script, errors: &[Diagnostic]) -> Self {
        Self::of(error::from_diagnostics(script, errors))
    }

    /// Shows it on standard error.
    pub fn report(self) -> Status {
        if !self.message.is_empty() {
            crate::say(&self.message);
        }
        self.status
    }
}
