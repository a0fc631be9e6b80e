//! What can be wrong with a scenario, and the checks of its numbers.

use std::fmt::Display;
use std::ops::Range;

use kerbo_engine::{Error, ErrorKind, error};
use kerbo_grammar::{Diagnostic, Span};
use kerbo_runtime::vm::machine::Script;
use toml::Spanned;

use crate::text_file::paste_hint;

pub struct ScenarioError {
    /// The bytes of the file that it is about.
    span: Range<usize>,
    message: String,
    kind: ErrorKind,
}

impl ScenarioError {
    pub fn at<T>(place: &Spanned<T>, message: impl Display) -> Self {
        Self {
            span: place.span(),
            message: message.to_string(),
            kind: ErrorKind::Input,
        }
    }

    /// The scenario is only larger than kerbo takes.
    pub fn limit<T>(place: &Spanned<T>, message: impl Display) -> Self {
        Self {
            kind: ErrorKind::Limit,
            ..Self::at(place, message)
        }
    }

    /// Something that the scenario names was refused.
    pub fn caused_by<T>(place: &Spanned<T>, cause: &Error) -> Self {
        Self {
            kind: cause.kind(),
            ..Self::at(place, cause)
        }
    }

    pub fn of_syntax(error: &toml::de::Error, text: &str) -> Self {
        let span = error.span().unwrap_or_default();
        let line_start = text
            .get(..span.start)
            .and_then(|before| before.rfind('\n'))
            .map_or(0, |end| end + 1);
        let hint = paste_hint(text[line_start..].lines().next().unwrap_or_default());
        Self {
            span,
            message: format!("{}{hint}", error.message()),
            kind: ErrorKind::Input,
        }
    }

    pub fn in_file(self, source: &Script) -> Error {
        let diagnostic = Diagnostic::error(
            "scenario",
            Span::new(self.span.start, self.span.end),
            self.message,
        );
        error::from_diagnostics(source, &[diagnostic]).with_kind(self.kind)
    }
}

pub fn within(number: &Spanned<f64>, lowest: f64, highest: f64) -> Result<f64, ScenarioError> {
    let value = *number.get_ref();
    let complaint =
        || ScenarioError::at(number, format!("this must be from {lowest} to {highest}"));
    Some(value)
        .filter(|value| (lowest..=highest).contains(value))
        .ok_or_else(complaint)
}

/// A number that is 0 if it is left out, and may be as far below 0 as above.
pub fn signed(number: Option<&Spanned<f64>>, largest: f64) -> Result<f64, ScenarioError> {
    number.map_or(Ok(0.0), |number| within(number, -largest, largest))
}
