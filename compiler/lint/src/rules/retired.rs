//! Statements, variables and suffixes that kOS has retired.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Command, Name, StatementKind};
use kerbo_runtime::builtins::removed;

use super::{Subject, Warnings};
use crate::{builtins, code};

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
    let names = &subject.script.names;
    for used in &names.references {
        if used.role.needs_value()
            && subject.is_undefined(used)
            && builtins::is_name(&used.name.text)
        {
            warnings.extend(removed_name(used.name));
        }
    }
    for access in names
        .accesses
        .iter()
        .filter(|access| access.role.needs_value())
    {
        let name = access.name.text.as_str();
        let is_built_in = match subject.types.of(access.object) {
            Some(owner) if !owner.has_open_suffixes() => owner.may_have_suffix(name),
            _ => {
                !subject.archive.written_suffixes.contains(name)
                    && !subject.archive.mentions.words.contains(name)
            }
        };
        warnings.extend(removed_name(access.name).filter(|_| is_built_in));
    }
}

fn removed_name(name: &Name) -> Option<Diagnostic> {
    let (message, help) = removed::explain(&name.text)?;
    let message = format!("{message}: the program stops here");
    Some(Diagnostic::warning(code::RETIRED, name.span, message).help(help))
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
