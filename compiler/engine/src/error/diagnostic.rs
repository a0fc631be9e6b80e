//! Places in scripts, and what is said of them, in a form that outlives the source text.

use std::fmt;

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file's name, as messages show it.
    pub file: String,
    /// The line, counted from 1.
    pub line: u32,
    /// The column in characters, counted from 1.
    pub column: u32,
}

/// Writes `FILE:LINE:COLUMN`.
impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// An error or a warning about one place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it is an error rather than a warning.
    pub is_error: bool,
    /// A stable name in kebab case, such as `syntax` or `unused-local`.
    pub code: &'static str,
    /// What is wrong.
    pub message: String,
    /// Where it is wrong.
    pub location: Location,
    /// A likely fix.
    pub help: Option<String>,
    pub(super) rendered: String,
}

/// Writes the message under its place, with the source line and the help.
impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.rendered)
    }
}

/// A call that was under way when a script failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StackFrame {
    /// What was running, such as `function ascend` or `the file's body`.
    pub routine: String,
    /// The place that it had reached.
    pub location: Location,
    /// How many calls in a row stood at this place. It is more than 1 in a recursion.
    pub count: usize,
}

impl fmt::Display for StackFrame {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "in {}, at {}", self.routine, self.location)?;
        if self.count > 1 {
            write!(out, " ({} times)", self.count)?;
        }
        Ok(())
    }
}
