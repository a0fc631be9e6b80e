//! Statements that kOS has retired.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Command, StatementKind};

use super::{Subject, Warnings};
use crate::code;

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    for statement in &subject.script.statements {
        let (message, help) = match statement.kind {
            StatementKind::Unset(None) => (
                "UNSET ALL no longer works in kOS: the program stops here".to_owned(),
                "unset each variable by its name",
            ),
            StatementKind::Command { command, .. }
                if let Some((keyword, help)) = retired(command) =>
            {
                (
                    format!("{keyword} is deprecated: kOS shows a warning each time that it runs"),
                    help,
                )
            }
            _ => continue,
        };
        warnings.add(Diagnostic::warning(code::RETIRED, statement.span, message).help(help));
    }
}

/// The keyword of a retired command, and what to do instead.
fn retired(command: Command) -> Option<(&'static str, &'static str)> {
    match command {
        Command::Copy => Some(("COPY", "write `copypath(from, to)`")),
        Command::Delete => Some(("DELETE", "write `deletepath(path)`")),
        Command::RenameFile => Some(("RENAME", "write `movepath(from, to)`")),
        Command::RenameVolume => Some(("RENAME", "set the volume's `:name`")),
        _ => None,
    }
}
