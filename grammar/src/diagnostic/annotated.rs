//! A diagnostic with the other places that explain it, and the edit that mends it.

use std::ops::Deref;

use super::{Diagnostic, Excerpt};
use crate::source::{LineIndex, Span};

/// A [`Diagnostic`] with further labels and a fix.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Annotated {
    pub diagnostic: Diagnostic,
    pub labels: Vec<Label>,
    /// This is given only if it is certain, so a tool may apply it without asking.
    pub edit: Option<Edit>,
}

/// A second place in the same file, and what it has to do with the diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// A replacement of one range of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { span, text }
    }

    pub fn insert(offset: u32, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }

    /// `source` after the edit, or `None` if the edit was made for another text.
    pub fn apply(&self, source: &str) -> Option<String> {
        let before = source.get(..self.span.start as usize)?;
        let after = source.get(self.span.end as usize..)?;
        Some([before, &self.text, after].concat())
    }
}

impl Annotated {
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.diagnostic.help = Some(help.into());
        self
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        self.labels.push(Label { span, message });
        self
    }

    pub fn fix(mut self, edit: Edit) -> Self {
        self.edit = Some(edit);
        self
    }

    /// What [`Diagnostic::render`] gives, and under it the line of each label.
    pub fn render(&self, file_name: &str, text: &str) -> String {
        self.render_with(file_name, text, &LineIndex::new(text))
    }

    /// As [`Self::render`], for callers with many diagnostics about one file.
    pub fn render_with(&self, file_name: &str, text: &str, lines: &LineIndex) -> String {
        let mut rendered = self.diagnostic.render_with(file_name, text, lines);
        for label in &self.labels {
            let excerpt = Excerpt::new(text, lines, label.span);
            rendered += &format!("\n{} {}", excerpt.underlined('-'), label.message);
        }
        rendered
    }
}

impl From<Diagnostic> for Annotated {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic,
            labels: Vec::new(),
            edit: None,
        }
    }
}

impl From<Annotated> for Diagnostic {
    fn from(annotated: Annotated) -> Self {
        annotated.diagnostic
    }
}

impl Deref for Annotated {
    type Target = Diagnostic;

    fn deref(&self) -> &Diagnostic {
        &self.diagnostic
    }
}
