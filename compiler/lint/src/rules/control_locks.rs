//! WAIT in a lock that the game works out on every tick.

use std::collections::HashSet;

use kerbo_grammar::ast::{Name, Statement, StatementKind};
use kerbo_grammar::{Diagnostic, Span};

use super::Subject;
use crate::code;
use crate::script::{Meaning, Role, Symbol, Use};

const CONTROLS: [&str; 4] = ["throttle", "steering", "wheelthrottle", "wheelsteering"];

pub fn check(subject: &Subject) -> Vec<Diagnostic> {
    let warning = |statement: &&Statement| {
        let StatementKind::Lock { name, value, .. } = &statement.kind else { return None };
        let waiter = CONTROLS.contains(&name.text.as_str()).then(|| find_waiter(subject, value.span))??;
        let message = format!("the {} lock calls `{}`, which has a WAIT", name.text.to_uppercase(), waiter.text);
        let help = "this lock is worked out on every tick, and all other code stands still until it is done";
        Some(Diagnostic::warning(code::WAIT_IN_CONTROL_LOCK, value.span, message).help(help))
    };
    subject.script.statements.iter().filter_map(warning).collect()
}

/// A function with a WAIT in it that the code at `start` calls, directly or not.
fn find_waiter<'a>(subject: &Subject<'a>, start: Span) -> Option<&'a Name> {
    let loaded = subject.archive.reachable(subject.file, |_| true);
    let mut pending = vec![(subject.file, start)];
    let mut seen = HashSet::new();
    while let Some((file, span)) = pending.pop() {
        let uses = subject.archive.scripts[file].uses_within(span);
        for used in uses.iter().filter(|used| matches!(used.role, Role::Read | Role::Call(_))) {
            let Some((home, symbol)) = callee(subject, file, used, &loaded) else { continue };
            for body in bodies(symbol, used).filter(|&body| seen.insert((home, body))) {
                if subject.archive.scripts[home].statements_within(body).iter().any(|statement| is_wait(statement)) {
                    return Some(used.name);
                }
                pending.push((home, body));
            }
        }
    }
    None
}

/// The definition that a use in `file` reaches, with its file: the script's own, a loaded one, or the only one.
fn callee<'a>(subject: &Subject<'a>, file: usize, used: &Use, loaded: &[usize]) -> Option<(usize, &'a Symbol<'a>)> {
    if let Some(own) = subject.archive.scripts[file].symbol(used) {
        return Some((file, own));
    }
    let mut definers = subject.archive.globals(&used.name.text);
    let is_only = definers.clone().nth(1).is_none();
    definers.find(|(home, _)| is_only || loaded.contains(home))
}

/// The code that the use runs.
fn bodies(symbol: &Symbol, used: &Use) -> impl Iterator<Item = Span> {
    symbol.definitions.iter().filter_map(|definition| match (definition.meaning, used.role) {
        (Meaning::Lock(value), _) => Some(value.span),
        (Meaning::Value(_), Role::Read) => None,
        (meaning, _) => meaning.function_body().map(|body| body.span),
    })
}

fn is_wait(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Wait(_) | StatementKind::WaitUntil(_))
}
