//! WAIT in a lock that the game works out on every tick.

use std::collections::HashSet;

use kerbo_grammar::ast::{Name, Statement, StatementKind};
use kerbo_grammar::{Diagnostic, Span};
use kerbo_runtime::vm::machine::Control;
use kerbo_sema::names::{Meaning, Reference, Role, Symbol};

use super::{Subject, Warnings};
use crate::code;

/// Identifies what a use runs: the file and the place of the name's first definition, and whether
/// the use has parentheses, without which a delegate in a variable is not called.
type Callee = (usize, Span, bool);

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    let mut harmless = HashSet::new();
    for statement in &subject.script.statements {
        let StatementKind::Lock { name, value, .. } = &statement.kind else {
            continue;
        };
        if Control::named(&name.text).is_none() {
            continue;
        }
        let Some(waiter) = find_waiter(subject, value.span, &mut harmless) else {
            continue;
        };
        let message = format!(
            "the {} lock calls `{}`, which has a WAIT",
            name.text.to_uppercase(),
            waiter.text
        );
        let help = "this lock is worked out on every tick, and all other code stands still until it is done";
        warnings
            .add(Diagnostic::warning(code::WAIT_IN_CONTROL_LOCK, value.span, message).help(help));
    }
}

/// A function with a WAIT in it that the code at `start` calls, directly or not.
/// If there is none, all that the search has seen is `harmless`, and later searches pass it by.
fn find_waiter<'a>(
    subject: &Subject<'a>,
    start: Span,
    harmless: &mut HashSet<Callee>,
) -> Option<&'a Name> {
    let mut pending = vec![(subject.file, start)];
    let mut seen = HashSet::new();
    while let Some((file, span)) = pending.pop() {
        let uses = subject.archive.scripts[file].names.references_within(span);
        for used in uses
            .iter()
            .filter(|used| matches!(used.role, Role::Read | Role::Call(_)))
        {
            let Some((home, symbol)) = definition_of(subject, file, used) else {
                continue;
            };
            let Some(first) = symbol.definitions.first() else {
                continue;
            };
            let callee = (home, first.name.span, matches!(used.role, Role::Call(_)));
            if harmless.contains(&callee) || !seen.insert(callee) {
                continue;
            }
            for body in bodies(symbol, used) {
                if subject.archive.scripts[home]
                    .statements_within(body)
                    .iter()
                    .any(|statement| is_wait(statement))
                {
                    return Some(used.name);
                }
                pending.push((home, body));
            }
        }
    }
    harmless.extend(seen);
    None
}

/// What a use in `file` reaches, with its file: the script's own definition, the only one, or a
/// loaded one.
fn definition_of<'a>(
    subject: &Subject<'a>,
    file: usize,
    used: &Reference,
) -> Option<(usize, &'a Symbol<'a>)> {
    if let Some(own) = subject.archive.scripts[file].names.symbols_for(used).next() {
        return Some((file, own));
    }
    let mut definers = subject.archive.globals(&used.name.text);
    match (definers.next()?, definers.next()) {
        (only, None) => Some(only),
        _ => subject
            .loaded_definitions(&used.name.text)?
            .first()
            .copied(),
    }
}

/// The code that the use runs.
fn bodies(symbol: &Symbol, used: &Reference) -> impl Iterator<Item = Span> {
    symbol
        .definitions
        .iter()
        .filter_map(|definition| match (definition.meaning, used.role) {
            (Meaning::Lock(value), _) => Some(value.span),
            (Meaning::Value(_), Role::Read) => None,
            (meaning, _) => meaning.function_body().map(|body| body.span),
        })
}

fn is_wait(statement: &Statement) -> bool {
    matches!(
        statement.kind,
        StatementKind::Wait(_) | StatementKind::WaitUntil(_)
    )
}
