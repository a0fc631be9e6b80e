//! Errors and warnings as plain data, with one renderer.

mod annotated;

#[doc(hidden)]
pub use annotated::{Annotated, Edit, Label};

use crate::source::{LineIndex, Position, Span};

/// How many characters of a long line are shown on each side of the place.
const EXCERPT_REACH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// Something to tell the player about one place in a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name in kebab case, such as `syntax`.
    pub code: &'static str,
    pub message: String,
    pub span: Span,
    /// A likely fix.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            span,
            help: None,
        }
    }

    pub fn warning(code: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(code, span, message)
        }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// Points at a second place.
    #[doc(hidden)]
    pub fn label(self, span: Span, message: impl Into<String>) -> Annotated {
        Annotated::from(self).label(span, message)
    }

    /// Adds an edit that is certain to mend the mistake.
    #[doc(hidden)]
    pub fn fix(self, edit: Edit) -> Annotated {
        Annotated::from(self).fix(edit)
    }

    /// The message after its `FILE:LINE:COLUMN`, the source line with the place marked, and the
    /// help. There is no newline at the end.
    pub fn render(&self, file_name: &str, text: &str) -> String {
        self.render_with(file_name, text, &LineIndex::new(text))
    }

    /// As [`Self::render`], for callers with many diagnostics about one file.
    pub fn render_with(&self, file_name: &str, text: &str, lines: &LineIndex) -> String {
        let Position { line, column } = lines.position(text, self.span.start);
        let label = match self.severity {
            Severity::Error => "error".to_owned(),
            Severity::Warning => format!("warning[{}]", self.code),
        };
        let excerpt = Excerpt::new(text, lines, self.span);
        let mut rendered = format!("{file_name}:{line}:{column}: {label}: {}\n", self.message);
        rendered += &excerpt.underlined('^');
        if let Some(help) = &self.help {
            rendered += &format!("\n {} = help: {help}", excerpt.gutter());
        }
        rendered
    }
}

/// The part of a source line that is shown around a span.
struct Excerpt {
    line: u32,
    shown: String,
    /// How many characters of `shown` come before the span.
    indent: usize,
    /// How many characters are underlined.
    width: usize,
}

impl Excerpt {
    fn new(text: &str, lines: &LineIndex, span: Span) -> Self {
        let (head, tail) = lines.line_around(text, span.start);
        let first_shown = head.char_indices().rev().nth(EXCERPT_REACH - 1);
        let start = first_shown.map_or(0, |(start, _)| start);
        let first_cut = tail.char_indices().nth(EXCERPT_REACH);
        let end = first_cut.map_or(tail.len(), |(end, _)| end);

        let ellipsis = |is_cut| if is_cut { "..." } else { "" };
        let before = [ellipsis(start > 0), &head[start..]].concat();
        let after = &tail[..end];
        let shown = [&before, after, ellipsis(end < tail.len())].concat();
        let width = span.slice(text).chars().take(after.chars().count()).count();
        Self {
            line: lines.line(span.start),
            // Tabs would shift the marks, and other control characters would act on the terminal.
            shown: shown.replace(char::is_control, " "),
            indent: before.chars().count(),
            width: width.max(1),
        }
    }

    fn gutter(&self) -> String {
        " ".repeat(self.line.to_string().len())
    }

    /// The numbered line, and a second one with `mark` under the span.
    fn underlined(&self, mark: char) -> String {
        let marks = " ".repeat(self.indent) + &mark.to_string().repeat(self.width);
        format!(
            " {} | {}\n {} | {marks}",
            self.line,
            self.shown,
            self.gutter()
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn renders_place_line_carets_and_help() {
        let warning = Diagnostic::warning("unknown-name", Span::new(10, 13), "no such name")
            .help("try `mass`");
        assert_eq!(
            warning.render("a.ks", "\r\n\t print mas.\r\n"),
            "a.ks:2:9: warning[unknown-name]: no such name\n 2 |   print mas.\n   |         ^^^\n   = help: try `mass`"
        );
    }

    #[test]
    fn a_label_is_shown_under_the_rest() {
        let warning = Diagnostic::warning("twice", Span::new(3, 5), "again");
        let labelled = warning.clone().label(Span::new(0, 2), "first here");
        assert_eq!(
            labelled.render("a.ks", "ab\nab"),
            warning.render("a.ks", "ab\nab") + "\n 1 | ab\n   | -- first here"
        );
    }

    #[test]
    fn clips_a_long_line_around_the_place() {
        let text = format!("{0}x{0}", "é".repeat(5000));
        let rendered =
            Diagnostic::error("syntax", Span::new(10_000, 10_001), "here").render("a.ks", &text);
        let column_of = |mark| {
            rendered
                .lines()
                .skip(1)
                .find_map(|line| line.chars().position(|found| found == mark))
        };
        assert!(rendered.len() < 1000);
        assert_eq!(column_of('x'), column_of('^'));
    }
}
