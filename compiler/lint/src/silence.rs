//! Comments that silence warnings: `// kerbo: allow(CODE, …)` and `// kerbo: allow-file(CODE, …)`.

use std::collections::HashSet;

use kerbo_grammar::{Diagnostic, LineIndex, Severity};

const MARKER: &str = "kerbo:";

/// Drops the warnings that a comment in `text` allows.
pub fn remove_silenced(diagnostics: &mut Vec<Diagnostic>, text: &str) {
    if !diagnostics.is_empty() {
        let silenced = Silenced::in_text(text);
        diagnostics.retain(|diagnostic| !silenced.covers(diagnostic));
    }
}

/// What the comments of one file allow.
pub struct Silenced<'text> {
    lines: LineIndex,
    /// Each code with the line that it is allowed on, or with `None` for the whole file.
    allowed: HashSet<(&'text str, Option<u32>)>,
}

impl<'text> Silenced<'text> {
    pub fn in_text(text: &'text str) -> Self {
        // Most files have no such comment, and need not be read.
        let text = if text.contains(MARKER) { text } else { "" };
        let lines = LineIndex::new(text);
        let allowed = (1..=lines.line(u32::MAX))
            .flat_map(|line| allowances(lines.line_text(text, line), line))
            .collect();
        Self { lines, allowed }
    }

    pub fn covers(&self, diagnostic: &Diagnostic) -> bool {
        let is_allowed = |line| self.allowed.contains(&(diagnostic.code, line));
        let line = self.lines.line(diagnostic.span.start);
        diagnostic.severity == Severity::Warning && (is_allowed(None) || is_allowed(Some(line)))
    }
}

/// The codes that one line allows, each with the line that it covers, or `None` for the whole file.
fn allowances(text: &str, line: u32) -> Vec<(&str, Option<u32>)> {
    let parse = || {
        let (before, request) = text.rsplit_once(MARKER)?;
        let code_before = before.trim_end().strip_suffix("//")?;
        let (verb, list) = request.split_once('(')?;
        let covered = match verb.trim() {
            "allow" => Some(if code_before.trim().is_empty() {
                line + 1
            } else {
                line
            }),
            "allow-file" => None,
            _ => return None,
        };
        Some(
            list.split_once(')')?
                .0
                .split(',')
                .map(|code| (code.trim(), covered))
                .collect(),
        )
    };
    parse().unwrap_or_default()
}
