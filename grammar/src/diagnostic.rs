//! Errors and warnings as plain data, with one renderer.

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

    /// The message under its `FILE:LINE:COLUMN`, the source line with the place marked, and the help.
    /// There is no newline at the end.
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
        let width = self.span.slice(text).chars().take(EXCERPT_REACH).count();
        let (excerpt, carets) = mark(lines.line_around(text, self.span.start), width);
        let gutter = " ".repeat(line.to_string().len());
        let mut rendered = format!("{file_name}:{line}:{column}: {label}: {}", self.message);
        rendered += &format!("\n {line} | {excerpt}\n {gutter} | {carets}");
        if let Some(help) = &self.help {
            rendered += &format!("\n {gutter} = help: {help}");
        }
        rendered
    }
}

/// The part of a line around the place where it is cut, and a line of carets under `width` characters from there.
fn mark((head, tail): (&str, &str), width: usize) -> (String, String) {
    let start = head
        .char_indices()
        .rev()
        .nth(EXCERPT_REACH - 1)
        .map_or(0, |(start, _)| start);
    let end = tail
        .char_indices()
        .nth(EXCERPT_REACH)
        .map_or(tail.len(), |(end, _)| end);
    // Tabs would shift the carets, and other control characters would act on the terminal.
    let shown = |part: &str| part.replace(char::is_control, " ");
    let before = format!(
        "{}{}",
        if start > 0 { "..." } else { "" },
        shown(&head[start..])
    );
    let (after, ellipsis) = (
        shown(&tail[..end]),
        if end < tail.len() { "..." } else { "" },
    );

    let indent = " ".repeat(before.chars().count());
    let carets = "^".repeat(width.min(after.chars().count()).max(1));
    (format!("{before}{after}{ellipsis}"), indent + &carets)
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
