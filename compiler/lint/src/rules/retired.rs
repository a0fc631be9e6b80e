//! Statements that kOS has retired.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Command, Statement, StatementKind};

use super::Subject;
use crate::code;

pub fn check(subject: &Subject) -> Vec<Diagnostic> {
    let warning = |statement: &&Statement| {
        let (what, help) = match statement.kind {
            StatementKind::Command {
                command: Command::Copy,
                ..
            } => ("COPY", "write `copypath(from, to)`"),
            StatementKind::Command {
                command: Command::Delete,
                ..
            } => ("DELETE", "write `deletepath(path)`"),
            StatementKind::Command {
                command: Command::RenameFile,
                ..
            } => ("RENAME", "write `movepath(from, to)`"),
            StatementKind::Command {
                command: Command::RenameVolume,
                ..
            } => ("RENAME", "set the volume's `:name`"),
            StatementKind::Unset(None) => ("UNSET ALL", "unset each variable by its name"),
            _ => return None,
        };
        let message = match statement.kind {
            StatementKind::Unset(_) => {
                format!("{what} no longer works in kOS: the program stops here")
            }
            _ => format!("{what} is deprecated: kOS shows a warning each time that it runs"),
        };
        Some(Diagnostic::warning(code::RETIRED, statement.span, message).help(help))
    };
    subject
        .script
        .statements
        .iter()
        .filter_map(warning)
        .collect()
}
