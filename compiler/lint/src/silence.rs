//! Comments that silence warnings: `// kerbo: allow(CODE, …)` and `// kerbo: allow-file(CODE, …)`.

use std::collections::HashSet;

use kerbo_grammar::{Diagnostic, LineIndex, Severity};

const MARKER: &str = "kerbo:";

/// Drops the warnings that a comment in `text` allows. After code, a comment covers its own line; alone, the next.
pub fn remove_silenced(diagnostics: &mut Vec<Diagnostic>, text: &str) {
    if diagnostics.is_empty() || !text.contains(MARKER) {
        return;
    }
    let lines = LineIndex::new(text);
    let last_line = lines.line(u32::MAX);
    let allowed: HashSet<_> = (1..=last_line)
        .flat_map(|line| allowances(lines.line_text(text, line), line))
        .collect();
    diagnostics.retain(|diagnostic| {
        let places = [None, Some(lines.line(diagnostic.span.start))];
        diagnostic.severity == Severity::Error
            || !places
                .iter()
                .any(|&line| allowed.contains(&(diagnostic.code, line)))
    });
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
