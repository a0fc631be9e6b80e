//! Suffixes that do not exist, or cannot be set.

use std::collections::HashSet;

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Expr, ExprKind, Name};

use super::{Subject, suggest};
use crate::builtins::{self, Type};
use crate::code;
use crate::script::{Access, Definition, Meaning, Role};

pub fn check(subject: &Subject) -> Vec<Diagnostic> {
    let mut judged = HashSet::new();
    let accesses = subject.script.accesses.iter().filter(|access| {
        let key = (
            &access.name.text,
            subject.types.of(access.object),
            is_write(access),
        );
        !matches!(access.role, Role::Probe) && !access.name.text.contains('.') && judged.insert(key)
    });
    let warning = |access: &Access| match subject.types.of(access.object) {
        Some(owner) if !owner.has_open_suffixes() => on_known_type(subject, access, owner),
        _ => on_any_value(subject, access),
    };
    accesses.filter_map(warning).collect()
}

fn is_write(access: &Access) -> bool {
    matches!(access.role, Role::Write(_))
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
        let is_read_only = is_write(access) && !owner.may_set_suffix(name);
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
    subject.script.accesses.iter().any(|access| {
        access.name.text == "hassuffix"
            && matches!(access.role, Role::Call(arguments) if arguments.iter().any(is_name))
    })
}

/// The value may be a lexicon, with keys from a file or built at run time. So only a near miss is reported.
fn on_any_value(subject: &Subject, access: &Access) -> Option<Diagnostic> {
    let archive = subject.archive;
    let name = access.name.text.as_str();
    let counterparts = if is_write(access) {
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
    let message = if is_write(access) {
        format!("no type has a suffix `{name}`, and no script reads a key of that name")
    } else {
        format!("no type has a suffix `{name}`, and no script makes a key of that name")
    };
    Some(suggest(
        Diagnostic::warning(code::UNKNOWN_SUFFIX, access.name.span, message),
        Some(near),
    ))
}

/// Whether a chain starts at something whose suffixes cannot be known: another mod's add-on, a variable that holds
/// one, or a name from a missing library.
fn is_foreign(subject: &Subject, object: &Expr) -> bool {
    let is_addon = |chain: &Expr| chain_start(chain).is_some_and(|name| name.text == "addons");
    let holds_addon =
        |made: &Definition| matches!(made.meaning, Meaning::Value(value) if is_addon(value));
    let Some(start) = chain_start(object).and_then(|name| subject.script.use_of(name)) else {
        return false;
    };
    is_addon(object)
        || (subject.is_undefined(start) && !builtins::is_name(&start.name.text))
        || subject
            .script
            .symbol(start)
            .is_some_and(|symbol| symbol.definitions.iter().any(holds_addon))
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
