//! How a command ends: what it says, and its exit status.

use std::process::ExitCode;

use kerbo_engine::{Error, ErrorKind};
use kerbo_run::say;

/// The exit statuses, which outside scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    ScriptError = 1,
    /// The call is wrong, or an input or tool is missing or unreadable, or an output cannot be
    /// written.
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

impl Status {
    #[doc(hidden)]
    pub fn of(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Input | ErrorKind::Output => Self::Usage,
            ErrorKind::Limit => Self::Limit,
            ErrorKind::Destroyed => Self::Destroyed,
            ErrorKind::Interrupted => Self::Interrupted,
            _ => Self::ScriptError,
        }
    }
}

/// Shows `error` on standard error, and returns the status for it.
pub fn report(error: &Error) -> Status {
    let text = error.report();
    if !text.is_empty() {
        say(&text);
    }
    Status::of(error)
}

/// Tells how a run ended: the script's error, then `remarks`, then any error in writing its
/// records.
pub fn conclude(
    script_error: Option<&Error>,
    remarks: impl IntoIterator<Item = Option<String>>,
    record_error: Option<&Error>,
) -> Status {
    let status = script_error.map_or(Status::Success, report);
    for remark in remarks.into_iter().flatten() {
        say(&remark);
    }
    record_error.map_or(status, report)
}
