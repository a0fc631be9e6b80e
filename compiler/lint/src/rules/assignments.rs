//! Controls, built-in variables and suffixes that are given a value of the wrong type.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Expr, StatementKind};
use kerbo_runtime::vm::machine::Control;
use kerbo_sema::names::{Meaning, Role};

use super::{Subject, Warnings};
use crate::builtins::{self, Builtin, Type};
use crate::code;

/// What kOS converts to a number, or to the state of a switch.
const PRIMITIVES: [Type; 3] = [Type::SCALAR, Type::BOOLEAN, Type::STRING];

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    for (name, value) in stores_in_builtins(subject) {
        warnings.extend(in_variable(subject, name, value));
    }
    for access in &subject.script.names.accesses {
        if let Role::Write(Meaning::Value(value)) = access.role
            && let Some(owner) = subject
                .types
                .of(access.object)
                .filter(|it| !it.has_open_suffixes())
            && let Some(suffix) = owner.suffix(&access.name.text)
        {
            warnings.extend(in_setter(subject, &access.name.text, suffix, value));
        }
    }
}

/// Each SET or LOCK of a built-in variable that scripts may set, with its value.
pub(super) fn stores_in_builtins<'a>(
    subject: &Subject<'a>,
) -> impl Iterator<Item = (&'a str, &'a Expr)> {
    let names = &subject.script.names;
    let sets = names.references.iter().filter_map(|used| match used.role {
        Role::Write(Meaning::Value(value)) if used.lookup.variable.locals.is_empty() => {
            Some((used.name.text.as_str(), value))
        }
        _ => None,
    });
    let locks = subject
        .script
        .statements
        .iter()
        .filter_map(|statement| match &statement.kind {
            StatementKind::Lock { name, value, .. } if Control::named(&name.text).is_some() => {
                Some((name.text.as_str(), value))
            }
            _ => None,
        });
    // With clashes allowed, a script may have made the name its own.
    let is_declared = |name: &str| {
        subject.archive.globals(name).any(|(_, symbol)| {
            symbol
                .definitions
                .iter()
                .any(|it| it.is_declaration && !matches!(it.meaning, Meaning::Lock(_)))
        })
    };
    sets.chain(locks)
        .filter(move |&(name, _)| builtins::is_settable(name) && !is_declared(name))
}

fn in_variable(subject: &Subject, name: &str, value: &Expr) -> Option<Diagnostic> {
    let variable = builtins::variable(name)?;
    let (accepted, wanted): (&[Type], _) = match name {
        "steering" => (
            &[Type::DIRECTION, Type::VECTOR, Type::NODE, Type::STRING],
            "a Direction, a Vector, a Node or \"KILL\"",
        ),
        "throttle" | "wheelthrottle" => (&PRIMITIVES, "a number"),
        "wheelsteering" => (
            &[
                Type::SCALAR,
                Type::BOOLEAN,
                Type::STRING,
                Type::VESSEL,
                Type::GEO_COORDINATES,
            ],
            "a compass heading, a Vessel or GeoCoordinates",
        ),
        _ if variable.setter() == Some(Type::BOOLEAN) && name != "mapview" => {
            (&[Type::BOOLEAN], "a Boolean")
        }
        _ => return in_setter(subject, name, variable, value),
    };
    let warning = refuse(subject, name, value, accepted, wanted)?;
    Some(match subject.types.of(value) {
        Some(Type::SCALAR) if name == "steering" => {
            warning.help("for a compass heading, write `heading(degrees, pitch)`")
        }
        _ => warning,
    })
}

fn in_setter(subject: &Subject, name: &str, entry: Builtin, value: &Expr) -> Option<Diagnostic> {
    let wanted = entry.setter()?;
    let accepted = if wanted == Type::BOOLEAN {
        &PRIMITIVES[..]
    } else {
        &[wanted]
    };
    refuse(subject, name, value, accepted, &wanted.with_article())
}

fn refuse(
    subject: &Subject,
    name: &str,
    value: &Expr,
    accepted: &[Type],
    wanted: &str,
) -> Option<Diagnostic> {
    let given = subject.types.of(value)?;
    if accepted.iter().any(|&accepted| given.may_be(accepted)) {
        return None;
    }
    let message = format!("`{name}` must be {wanted}, not {}", given.with_article());
    Some(Diagnostic::warning(
        code::TYPE_MISMATCH,
        value.span,
        message,
    ))
}
