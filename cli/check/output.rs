//! Writes diagnostics as text or JSON, and keeps the tally that decides the exit status.

use std::io::{self, IsTerminal};

use clap::ValueEnum;
use kerbo::Error;
use kerbo_cli_common::{Status, report};
use kerbo_engine::error::CLASH_ADVICE;
use kerbo_grammar::{Annotated, Diagnostic, LineIndex, Severity};
use kerbo_lint::check::{Checked, Denied};
use kerbo_run::say;
use serde_json::json;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    /// With the source lines, on standard error
    #[default]
    Text,
    /// One object a line, on standard output
    Json,
}

pub struct Output {
    format: Format,
    denied: Denied,
    status: Status,
    files: usize,
    errors: usize,
    /// The errors that are names which clash with built-ins.
    clashes: usize,
    warnings: usize,
}

impl Output {
    pub fn new(format: Format, denied: Denied) -> Self {
        Self {
            format,
            denied,
            status: Status::Success,
            files: 0,
            errors: 0,
            clashes: 0,
            warnings: 0,
        }
    }

    pub fn refuse(&mut self, error: Error) {
        self.status = self.status.max(report(&error));
    }

    pub fn report(&mut self, checked: &Checked) -> Result<(), Error> {
        self.files += 1;
        let file = &checked.script.name;
        let text = &checked.script.text;
        let lines = LineIndex::new(text);
        for diagnostic in &checked.diagnostics {
            self.count(diagnostic);
            match self.format {
                Format::Text => say(&(diagnostic.render_with(file, text, &lines) + "\n")),
                Format::Json => print_json(diagnostic, file, text, &lines)?,
            }
        }
        Ok(())
    }

    /// Sums up, except where nothing was found and nobody is watching.
    pub fn finish(self) -> Status {
        if self.format == Format::Text && self.errors > 0 && self.clashes == self.errors {
            say(&format!("note: {CLASH_ADVICE}"));
        }
        let has_news = self.errors + self.warnings > 0;
        if self.format == Format::Text && self.files > 0 && (has_news || io::stderr().is_terminal())
        {
            let errors = counted(self.errors, "error");
            let warnings = counted(self.warnings, "warning");
            say(&format!(
                "checked {}: {errors}, {warnings}",
                counted(self.files, "file")
            ));
        }
        self.status
    }

    fn count(&mut self, diagnostic: &Diagnostic) {
        let (count, status) = match diagnostic.severity {
            Severity::Error if diagnostic.code == "limit" => (&mut self.errors, Status::Limit),
            Severity::Error => (&mut self.errors, Status::ScriptError),
            Severity::Warning if self.denied.covers(diagnostic.code) => {
                (&mut self.warnings, Status::ScriptError)
            }
            Severity::Warning => (&mut self.warnings, Status::Success),
        };
        *count += 1;
        self.clashes += usize::from(diagnostic.code == "clobber");
        self.status = self.status.max(status);
    }
}

fn print_json(
    diagnostic: &Annotated,
    file: &str,
    text: &str,
    lines: &LineIndex,
) -> Result<(), Error> {
    let position = lines.position(text, diagnostic.span.start);
    let mut object = json!({
        "file": file,
        "line": position.line,
        "column": position.column,
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "code": diagnostic.code,
        "message": diagnostic.message,
        "help": diagnostic.help,
    });
    let mut labels = Vec::new();
    for label in &diagnostic.labels {
        let start = lines.position(text, label.span.start);
        labels
            .push(json!({ "line": start.line, "column": start.column, "message": label.message }));
    }
    if !labels.is_empty() {
        object["labels"] = labels.into();
    }
    if let Some(edit) = &diagnostic.edit {
        let start = lines.position(text, edit.span.start);
        let end = lines.position(text, edit.span.end);
        object["edit"] = json!({
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
            "text": edit.text,
        });
    }
    crate::output::print(format!("{object}\n").as_bytes())
}

fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
