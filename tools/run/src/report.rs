//! Run-time errors in words: the place, the source line, a likely fix, and the calls that led there.

use std::io::Write;

use kerbo_grammar::{Diagnostic, LineIndex, Span, nearest};
use kerbo_runtime::vm::machine::Failure;
use kerbo_runtime::vm::program::{Program, Site};
use kerbo_runtime::vm::stop::{Hint, Reason};

/// The most lines of a call stack that are shown, from its two ends.
const STACK_LINES: usize = 16;

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub fn say(message: &str) {
    writeln!(std::io::stderr().lock(), "{message}").ok();
}

/// What to tell the player. Empty for a stop that needs no words.
pub fn describe_failure(program: &Program, failure: &Failure) -> String {
    let (message, help) = match failure.stop.reason() {
        Reason::Shutdown | Reason::Reboot | Reason::Until | Reason::Interrupted => {
            return String::new();
        }
        Reason::Destroyed(what) | Reason::Output(what) => return format!("error: {what}"),
        Reason::Compile { diagnostics, .. } => {
            return [vec![diagnostics.clone()], calls(program, &failure.stack)]
                .concat()
                .join("\n");
        }
        Reason::Unavailable(message) | Reason::Limit(message) => (message, None),
        Reason::Error { message, hint } => (message, hint.as_ref().and_then(help)),
    };
    let Some(site) = failure.stack.first() else {
        return format!("error: {message}");
    };
    let file = program.file(program.routine(site.routine).file);
    let diagnostic = Diagnostic {
        help,
        ..Diagnostic::error(
            "runtime",
            Span {
                start: site.start,
                end: site.end,
            },
            message,
        )
    };
    let mut lines = vec![diagnostic.render(&file.name, &file.text)];
    if failure.stack.len() > 1 {
        lines.extend(calls(program, &failure.stack));
    }
    lines.join("\n")
}

fn help(hint: &Hint) -> Option<String> {
    match hint {
        Hint::Help(help) => Some(help.clone()),
        Hint::Misspelt { word, candidates } => nearest(word, candidates.iter().map(String::as_str))
            .map(|near| format!("did you mean `{near}`?")),
    }
}

/// Innermost first, with each run of one call folded into a line.
fn calls(program: &Program, stack: &[Site]) -> Vec<String> {
    let runs: Vec<_> = stack
        .chunk_by(|a, b| (a.routine, a.start) == (b.routine, b.start))
        .collect();
    let describe = |run: &&[Site]| {
        let routine = program.routine(run[0].routine);
        let file = program.file(routine.file);
        let position = LineIndex::new(&file.text).position(&file.text, run[0].start);
        let repeats = if run.len() > 1 {
            format!(" ({} times)", run.len())
        } else {
            String::new()
        };
        format!(
            "  in {}, at {}:{}:{}{repeats}",
            routine.title, file.name, position.line, position.column
        )
    };
    if runs.len() <= STACK_LINES {
        return runs.iter().map(describe).collect();
    }
    let (inner, rest) = runs.split_at(STACK_LINES / 2);
    let (hidden, outer) = rest.split_at(rest.len() - STACK_LINES / 2);
    let gap = format!(
        "  … {} more calls …",
        hidden.iter().map(|run| run.len()).sum::<usize>()
    );
    inner
        .iter()
        .map(describe)
        .chain([gap])
        .chain(outer.iter().map(describe))
        .collect()
}
