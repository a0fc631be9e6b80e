//! Test results as JUnit XML, which CI services read: a suite for each file.

use super::case::{Problem, Verdict};

pub fn document(verdicts: &[Verdict]) -> String {
    let suites: String = verdicts
        .chunk_by(|a, b| a.file == b.file)
        .map(suite)
        .collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n{suites}</testsuites>\n",
        totals(verdicts)
    )
}

fn suite(verdicts: &[Verdict]) -> String {
    let name = verdicts
        .first()
        .map(|first| escaped(&first.file))
        .unwrap_or_default();
    let cases: String = verdicts.iter().map(case).collect();
    format!(
        "  <testsuite name=\"{name}\" {}>\n{cases}  </testsuite>\n",
        totals(verdicts)
    )
}

fn totals(verdicts: &[Verdict]) -> String {
    let problems = verdicts
        .iter()
        .filter_map(|verdict| verdict.problem.as_ref());
    let (failures, errors): (Vec<_>, Vec<_>) = problems.partition(|problem| problem.is_assertion);
    let seconds: f64 = verdicts
        .iter()
        .map(|verdict| verdict.duration.as_secs_f64())
        .sum();
    format!(
        r#"tests="{}" failures="{}" errors="{}" time="{seconds:.3}""#,
        verdicts.len(),
        failures.len(),
        errors.len()
    )
}

fn case(verdict: &Verdict) -> String {
    let (name, file, line) = (escaped(&verdict.name), escaped(&verdict.file), verdict.line);
    let seconds = verdict.duration.as_secs_f64();
    let mut children = verdict.problem.as_ref().map(problem).unwrap_or_default();
    if !verdict.output.is_empty() {
        children += &format!("<system-out>{}</system-out>", escaped(&verdict.output));
    }
    let attributes = format!(
        r#"name="{name}" classname="{file}" file="{file}" line="{line}" time="{seconds:.3}""#
    );
    format!("    <testcase {attributes}>{children}</testcase>\n")
}

fn problem(
    Problem {
        is_assertion,
        details,
    }: &Problem,
) -> String {
    let tag = if *is_assertion { "failure" } else { "error" };
    format!(
        "<{tag} message=\"{}\">{}</{tag}>",
        escaped(details.lines().next().unwrap_or_default()),
        escaped(details)
    )
}

/// XML cannot hold most control characters in any form.
fn escaped(text: &str) -> String {
    let is_forbidden = |letter| matches!(letter, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}');
    let text = text.replace(is_forbidden, "\u{FFFD}");
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
