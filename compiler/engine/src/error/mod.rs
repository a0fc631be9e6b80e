//! The one error type of everything above the runtime.
//!
//! The `kerbo` library exports it, so its methods name no type of another crate. The conversions
//! from the front end's and the runtime's errors are therefore free functions.

mod conditions;
mod convert;
mod diagnostic;
mod reading;

use std::fmt;
use std::path::Path;

pub use conditions::{divides_by_thrust, unmet_condition, values_in};
pub use convert::{
    CLASH_ADVICE, check_expression, from_diagnostics, from_disk, from_failure, from_stop, locate,
};
pub use diagnostic::{Diagnostic, Location, StackFrame};

/// The most frames of a call stack that a report shows, from its two ends.
const SHOWN_FRAMES: usize = 16;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A script does not compile.
    Compile,
    /// A script failed while it ran.
    Runtime,
    /// A script used something that kOS has and kerbo does not model.
    Unavailable,
    /// An option is wrong, or a file or tool is missing or unusable.
    Input,
    /// An output could not be written.
    Output,
    /// A limit on game time, memory or size was reached.
    Limit,
    /// The vessel was destroyed.
    Destroyed,
    /// The work was interrupted, or nobody reads its output any more.
    Interrupted,
    /// Kerbo itself or a host function is at fault.
    Internal,
}

/// Why a script could not be compiled or run to its end.
///
/// `Display` gives the place and the message. [`Error::report`] gives all that is known.
#[derive(Clone, Debug, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq)]
struct Details {
    kind: ErrorKind,
    message: String,
    diagnostics: Vec<Diagnostic>,
    stack: Vec<StackFrame>,
    /// Facts that may explain it.
    notes: Vec<String>,
    /// What else went wrong in the same job, such as a second file that could not be written.
    others: Vec<Error>,
}

impl Error {
    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it went wrong, if that was in a file.
    pub fn location(&self) -> Option<&Location> {
        self.0.diagnostics.first().map(|first| &first.location)
    }

    /// Each error of a script that does not compile, or the one place at which a script failed.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// The calls that were under way, innermost first.
    pub fn stack(&self) -> &[StackFrame] {
        &self.0.stack
    }

    /// The error as the `kerbo` command words it, with source lines, the call stack and likely
    /// causes.
    /// An interruption needs no words, so its report is empty.
    pub fn report(&self) -> String {
        let mut lines = Vec::from_iter(self.diagnostics().iter().map(Diagnostic::to_string));
        if lines.is_empty() && self.kind() != ErrorKind::Interrupted {
            lines.push(format!("error: {}", self.message()));
        }
        // A lone frame at the error's own place would only repeat it.
        let repeats_place = matches!(self.stack(),
            [only] if only.count == 1 && Some(&only.location) == self.location());
        if !repeats_place {
            lines.extend(stack_lines(self.stack()));
        }
        lines.extend(self.0.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(self.0.others.iter().map(Self::report));
        lines.join("\n")
    }
}

/// Only kerbo's own crates make errors.
#[doc(hidden)]
impl Error {
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.to_string(),
            diagnostics: Vec::new(),
            stack: Vec::new(),
            notes: Vec::new(),
            others: Vec::new(),
        }))
    }

    pub fn input(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub fn output(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Output, message)
    }

    pub fn limit(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub fn internal(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, format!("internal error: {message}"))
    }

    pub fn unwritable(path: &Path, cause: impl fmt::Display) -> Self {
        Self::output(format!("cannot write {}: {cause}", path.display()))
    }

    pub fn interrupted() -> Self {
        Self::new(ErrorKind::Interrupted, "interrupted")
    }

    pub fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.0.notes.extend(notes);
        self
    }

    pub fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Fails if any of `results` did. An interruption gives way to any other error.
    pub fn all(results: impl IntoIterator<Item = Result<(), Self>>) -> Result<(), Self> {
        let (interruptions, errors): (Vec<_>, Vec<_>) = results
            .into_iter()
            .filter_map(Result::err)
            .partition(|error| error.kind() == ErrorKind::Interrupted);
        let mut errors = errors.into_iter();
        let Some(mut first) = errors.next() else {
            return interruptions.into_iter().next().map_or(Ok(()), Err);
        };
        first.0.others.extend(errors);
        Err(first)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(out, "{location}: ")?;
        }
        out.write_str(self.message())
    }
}

impl std::error::Error for Error {}

fn stack_lines(stack: &[StackFrame]) -> Vec<String> {
    let line = |frame: &StackFrame| format!("  {frame}");
    if stack.len() <= SHOWN_FRAMES {
        return stack.iter().map(line).collect();
    }
    let (inner, rest) = stack.split_at(SHOWN_FRAMES / 2);
    let (hidden, outer) = rest.split_at(rest.len() - SHOWN_FRAMES / 2);
    let hidden_calls: usize = hidden.iter().map(|frame| frame.count).sum();
    let mut lines = Vec::from_iter(inner.iter().map(line));
    lines.push(format!("  … {hidden_calls} more calls …"));
    lines.extend(outer.iter().map(line));
    lines
}
