//! Test results as JUnit XML, which CI services read: a suite for each file.

use super::case::{Problem, TestResult};

pub fn document(results: &[TestResult]) -> String {
    let suites: String = results
        .chunk_by(|a, b| a.file == b.file)
        .map(suite)
        .collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n{suites}</testsuites>\n",
        totals(results)
    )
}

fn suite(results: &[TestResult]) -> String {
    let name = results
        .first()
        .map(|first| escaped(&first.file))
        .unwrap_or_default();
    let cases: String = results.iter().map(case).collect();
    format!(
        "  <testsuite name=\"{name}\" {}>\n{cases}  </testsuite>\n",
        totals(results)
    )
}

fn totals(results: &[TestResult]) -> String {
    let problems = results.iter().filter_map(|result| result.problem.as_ref());
    let (failures, errors): (Vec<_>, Vec<_>) = problems.partition(|problem| problem.is_assertion);
    let seconds: f64 = results
        .iter()
        .map(|result| result.duration.as_secs_f64())
        .sum();
    format!(
        r#"tests="{}" failures="{}" errors="{}" time="{seconds:.3}""#,
        results.len(),
        failures.len(),
        errors.len()
    )
}

fn case(result: &TestResult) -> String {
    let name = escaped(&result.name);
    let file = escaped(&result.file);
    let line = result.line;
    let seconds = result.duration.as_secs_f64();
    let mut children = result.problem.as_ref().map(problem).unwrap_or_default();
    if !result.output.is_empty() {
        children += &format!("<system-out>{}</system-out>", escaped(&result.output));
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
