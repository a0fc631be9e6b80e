//! Variables that nothing reads.

use std::collections::HashSet;

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Expr, ExprKind};

use super::{Subject, suggest};
use crate::script::{Definition, Meaning, Symbol, name_of};
use crate::{builtins, code};

pub fn locals(subject: &Subject) -> Vec<Diagnostic> {
    let unused = subject
        .script
        .locals
        .iter()
        .filter(|symbol| !symbol.is_used && !keeps_drawing(symbol));
    let warning = |symbol: &Symbol| {
        let Definition { name, meaning, .. } = symbol.definitions.first()?;
        let kind = match meaning {
            Meaning::Value(_) => "variable",
            Meaning::Function(_) => "function",
            Meaning::Lock(_) => "lock",
            // Callers decide the parameters, and a FOR loop needs its variable.
            Meaning::SomeValue => return None,
        };
        // The game itself reads a lock such as STEERING.
        if name.text.starts_with('_') || builtins::is_settable(&name.text) {
            return None;
        }
        let message = format!("the local {kind} `{}` is never used", name.text);
        Some(
            Diagnostic::warning(code::UNUSED_LOCAL, name.span, message)
                .help("remove it, or start its name with `_`"),
        )
    };
    unused.filter_map(warning).collect()
}

/// A drawn vector stays on the screen for as long as a variable holds it.
fn keeps_drawing(symbol: &Symbol) -> bool {
    symbol.definitions.iter().any(|definition| {
        matches!(definition.meaning, Meaning::Value(Expr { kind: ExprKind::Call { callee, .. }, .. })
            if name_of(callee).is_some_and(|name| name.starts_with("vecdraw")))
    })
}

/// SET of a misspelt name quietly makes a new global, which nothing then reads.
pub fn misspelt_globals(subject: &Subject) -> Vec<Diagnostic> {
    let (archive, script) = (subject.archive, subject.script);
    let is_unread =
        |name: &str| !archive.used_globals.contains(name) && !archive.mentions.words.contains(name);
    let used_here = script
        .uses
        .iter()
        .filter(|used| used.role.needs_value())
        .map(|used| used.name.text.as_str());
    let others: HashSet<_> = used_here
        .chain(builtins::names().filter(|name| builtins::is_settable(name)))
        .collect();
    let warning = |(name, symbol): (&&str, &Symbol)| {
        let [
            Definition {
                name: place,
                is_declaration,
                meaning,
            },
        ] = symbol.definitions[..]
        else {
            return None;
        };
        let is_reported_as_lazy = script.forbids_lazy_globals && !is_declaration;
        let is_assignment = !is_declaration || matches!(meaning, Meaning::Lock(_));
        if !is_assignment
            || is_reported_as_lazy
            || !is_unread(name)
            || builtins::is_name(name)
            || keeps_drawing(symbol)
        {
            return None;
        }
        let near = subject
            .nearest(name, others.iter().copied())
            .filter(|near| !is_sibling(name, near))?;
        let message = format!("this makes a new global `{name}`, which no script reads");
        Some(suggest(
            Diagnostic::warning(code::MISSPELT_GLOBAL, place.span, message),
            Some(near),
        ))
    };
    script.globals.iter().filter_map(warning).collect()
}

/// Names such as `stage1` and `stage2`, or `speed_x` and `speed_y`, differ on purpose.
fn is_sibling(name: &str, other: &str) -> bool {
    let is_counter =
        |character: char| character.is_ascii_digit() || matches!(character, 'x' | 'y' | 'z');
    let is_letter = |byte: &u8| !byte.is_ascii_digit();
    name.bytes()
        .filter(is_letter)
        .eq(other.bytes().filter(is_letter))
        || name
            .strip_suffix(is_counter)
            .is_some_and(|stem| other.strip_suffix(is_counter) == Some(stem))
}
