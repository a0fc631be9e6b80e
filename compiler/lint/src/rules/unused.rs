//! Variables that nothing reads.

use std::collections::{HashMap, HashSet};

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Expr, ExprKind};
use kerbo_sema::names::{Definition, Meaning, Symbol};

use super::{Subject, Warnings, suggest};
use crate::script::name_of;
use crate::{builtins, code};

pub fn locals(subject: &Subject, warnings: &mut Warnings) {
    let names = &subject.script.names;
    // For each local, the first used one that shadows it.
    let mut shadowers = HashMap::new();
    for (binding, symbol) in names.locals().filter(|(_, symbol)| symbol.is_used) {
        if let Some(shadowed) = names.scopes.shadowed_by(binding) {
            shadowers.entry(shadowed).or_insert(symbol);
        }
    }
    for (binding, symbol) in names.locals() {
        let Some(warning) = unused_local(subject, symbol) else {
            continue;
        };
        match shadowers
            .get(&binding)
            .and_then(|inner| inner.definitions.first())
        {
            Some(inner) => {
                warnings.add(warning.label(inner.name.span, "this declaration hides it"))
            }
            None => warnings.add(warning),
        }
    }
}

fn unused_local(subject: &Subject, symbol: &Symbol) -> Option<Diagnostic> {
    let Definition { name, meaning, .. } = symbol.definitions.first()?;
    let kind = match meaning {
        Meaning::Value(_) => "variable",
        Meaning::Function(_) => "function",
        Meaning::Lock(_) => "lock",
        // Callers decide the parameters, and a FOR loop needs its variable.
        Meaning::SomeValue => return None,
    };
    let may_be_used = symbol.is_used
        || subject.script.damaged_words.contains(&name.text)
        // The game itself reads a lock such as STEERING.
        || builtins::is_settable(&name.text)
        || keeps_drawing(symbol);
    if may_be_used || name.text.starts_with('_') {
        return None;
    }
    let message = format!("the local {kind} `{}` is never used", name.text);
    Some(
        Diagnostic::warning(code::UNUSED_LOCAL, name.span, message)
            .help("remove it, or start its name with `_`"),
    )
}

/// A drawn vector stays on the screen for as long as a variable holds it.
fn keeps_drawing(symbol: &Symbol) -> bool {
    symbol.definitions.iter().any(|definition| {
        matches!(definition.meaning, Meaning::Value(Expr { kind: ExprKind::Call { callee, .. }, .. })
            if name_of(callee).is_some_and(|name| name.starts_with("vecdraw")))
    })
}

/// SET of a misspelt name quietly makes a new global, which nothing then reads.
pub fn misspelt_globals(subject: &Subject, warnings: &mut Warnings) {
    let archive = subject.archive;
    let names = &subject.script.names;
    let is_unread =
        |name: &str| !archive.used_globals.contains(name) && !archive.mentions.words.contains(name);
    let used_here = names
        .references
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
        let is_reported_as_lazy = names.forbids_lazy_globals && !is_declaration;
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
    warnings.extend(names.globals.iter().filter_map(warning));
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
