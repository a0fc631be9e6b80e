//! Suffixes that do not exist, or cannot be set.

use std::collections::HashSet;

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Expr, ExprKind, Name};
use kerbo_sema::names::{Access, Definition, Meaning, Role};

use super::{Subject, Warnings, suggest};
use crate::builtins::{self, Type};
use crate::code;

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    let mut judged = HashSet::new();
    for access in &subject.script.names.accesses {
        let name = &access.name.text;
        let owner = subject.types.of(access.object);
        // A dotted name has its own warning.
        let is_exempt = matches!(access.role, Role::Probe)
            || name.contains('.')
            || subject.script.is_damaged(access.name.span);
        if is_exempt || !judged.insert((name, owner, access.role.is_write())) {
            continue;
        }
        warnings.extend(match owner {
            Some(owner) if !owner.has_open_suffixes() => on_known_type(subject, access, owner),
            _ => on_any_value(subject, access),
        });
    }
}

fn on_known_type(subject: &Subject, access: &Access, owner: Type) -> Option<Diagnostic> {
    let name = access.name.text.as_str();
    if owner.may_have_suffix(name) {
        let message = || {
            format!(
                "the suffix `{name}` of {} cannot be set",
                owner.with_article()
            )
        };
        let is_read_only = access.role.is_write() && !owner.may_set_suffix(name);
        return is_read_only
            .then(|| Diagnostic::warning(code::READ_ONLY_SUFFIX, access.name.span, message()));
    }
    if subject.archive.mentions.words.contains(name) && is_guarded(subject, name) {
        return None;
    }
    let near = subject.nearest(name, owner.suffix_names());
    // Most of a stage's suffixes are resources, and mods add their own.
    if near.is_none() && owner == Type::STAGE {
        return None;
    }
    let message = format!("{} has no suffix `{name}`", owner.with_article());
    Some(suggest(
        Diagnostic::warning(code::UNKNOWN_SUFFIX, access.name.span, message),
        near,
    ))
}

/// Whether the script asks HASSUFFIX about the name.
fn is_guarded(subject: &Subject, name: &str) -> bool {
    let is_name = |argument: &Expr| matches!(&argument.kind, ExprKind::String(text) if text.eq_ignore_ascii_case(name));
    subject.script.damaged_words.contains("hassuffix")
        || subject.script.names.accesses.iter().any(|access| {
            access.name.text == "hassuffix"
                && matches!(access.role, Role::Call(arguments) if arguments.iter().any(is_name))
        })
}

/// The value may be a lexicon, with keys from a file or built at run time. So only a near miss is
/// reported.
fn on_any_value(subject: &Subject, access: &Access) -> Option<Diagnostic> {
    let archive = subject.archive;
    let name = access.name.text.as_str();
    let counterparts = if access.role.is_write() {
        &archive.read_suffixes
    } else {
        &archive.written_suffixes
    };
    if builtins::is_suffix(name)
        || counterparts.contains(name)
        || archive.mentions.words.contains(name)
    {
        return None;
    }
    if is_foreign(subject, access.object) {
        return None;
    }
    let is_key = |word: &&str| {
        archive.mentions.words.contains(*word) || archive.written_suffixes.contains(word)
    };
    let keys = || {
        archive
            .rationed(archive.read_suffixes.iter().copied())
            .filter(is_key)
    };
    let near = subject
        .nearest(name, builtins::suffix_names())
        .or_else(|| subject.nearest(name, keys()))?;
    let message = if access.role.is_write() {
        format!("no type has a suffix `{name}`, and no script reads a key of that name")
    } else {
        format!("no type has a suffix `{name}`, and no script makes a key of that name")
    };
    Some(suggest(
        Diagnostic::warning(code::UNKNOWN_SUFFIX, access.name.span, message),
        Some(near),
    ))
}

/// Whether a chain starts at something whose suffixes cannot be known: another mod's add-on, a
/// variable that holds one, or a name from a missing library.
fn is_foreign(subject: &Subject, object: &Expr) -> bool {
    let is_addon = |chain: &Expr| chain_start(chain).is_some_and(|name| name.text == "addons");
    let holds_addon =
        |made: &Definition| matches!(made.meaning, Meaning::Value(value) if is_addon(value));
    let Some(start) = chain_start(object).and_then(|name| subject.script.names.reference(name))
    else {
        return false;
    };
    is_addon(object)
        || (subject.is_undefined(start) && !builtins::is_name(&start.name.text))
        || subject
            .script
            .names
            .symbols_for(start)
            .any(|symbol| symbol.definitions.iter().any(holds_addon))
}

fn chain_start(mut chain: &Expr) -> Option<&Name> {
    loop {
        match &chain.kind {
            ExprKind::Suffix { object: inner, .. } | ExprKind::Call { callee: inner, .. } => {
                chain = inner
            }
            ExprKind::Name(name) => return Some(name),
            _ => return None,
        }
    }
}
