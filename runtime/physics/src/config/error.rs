//! The error of every reader.

use std::fmt;

/// What is wrong with a file, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
    /// Whether the file is only larger than kerbo takes.
    pub is_limit: bool,
}

impl LoadError {
    pub fn new(line: usize, message: impl Into<String>) -> Self {
        Self {
            line,
            message: message.into(),
            is_limit: false,
        }
    }

    pub(crate) fn limit(line: usize, message: impl Into<String>) -> Self {
        Self {
            is_limit: true,
            ..Self::new(line, message)
        }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for LoadError {}
