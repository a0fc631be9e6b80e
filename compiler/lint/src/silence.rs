//! Comments that silence warnings: `// kerbo: allow(CODE, …)` and `// kerbo: allow-file(CODE, …)`.

use std::collections::HashSet;

use kerbo_grammar::{Diagnostic, LineIndex, Severity, Span, comments};

const MARKER: &str = "kerbo:";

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
        let mut allowed = HashSet::new();
        for comment in comments(text) {
            let Some((verb, codes)) = request(comment.slice(text)) else {
                continue;
            };
            let line = match verb {
                "allow" => Some(covered_line(text, &lines, comment)),
                "allow-file" => None,
                _ => continue,
            };
            allowed.extend(codes.split(',').map(|code| (code.trim(), line)));
        }
        Self { lines, allowed }
    }

    pub fn covers(&self, diagnostic: &Diagnostic) -> bool {
        let is_allowed = |line| self.allowed.contains(&(diagnostic.code, line));
        let line = self.lines.line(diagnostic.span.start);
        diagnostic.severity == Severity::Warning && (is_allowed(None) || is_allowed(Some(line)))
    }
}

/// The verb of a comment's request, and its list of codes. A request may follow another comment.
fn request(comment: &str) -> Option<(&str, &str)> {
    let (before, request) = comment.rsplit_once(MARKER)?;
    if !before.trim_end().ends_with("//") {
        return None;
    }
    let (verb, rest) = request.split_once('(')?;
    let (codes, _) = rest.split_once(')')?;
    Some((verb.trim(), codes))
}

/// After code, a comment covers its own line. Alone, it covers the next.
fn covered_line(text: &str, lines: &LineIndex, comment: Span) -> u32 {
    let line = lines.line(comment.start);
    let is_alone = lines.line_text(text, line).trim_start() == comment.slice(text);
    if is_alone { line + 1 } else { line }
}
