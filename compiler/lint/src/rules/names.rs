//! Names that nothing defines.

use std::collections::HashSet;

use kerbo_grammar::ast::{Command, ExprKind, StatementKind};
use kerbo_grammar::{Annotated, Diagnostic, Span};
use kerbo_sema::names::{Reference, Role};

use super::{Subject, Warnings, suggest};
use crate::script::name_of;
use crate::{builtins, code};

/// What `kerbo test` gives to test files and those that they run.
const TEST_FUNCTIONS: [&str; 3] = ["assert", "assert_equal", "assert_near"];

pub fn unknown_names(subject: &Subject, warnings: &mut Warnings) {
    let references = &subject.script.names.references;
    // A name is settled once it is reported, or if it may come and go at run time.
    let transient = references
        .iter()
        .filter(|used| matches!(used.role, Role::Probe | Role::Toggle | Role::Unset));
    let mut settled: HashSet<&str> = transient.map(|used| used.name.text.as_str()).collect();
    if subject.archive.graph.under_test.contains(&subject.file) {
        settled.extend(TEST_FUNCTIONS);
    }
    let file_names = file_name_places(subject);
    for used in references {
        if used.role.needs_value()
            && subject.is_undefined(used)
            && !is_built_in(used)
            && !file_names.contains(&used.name.span)
            && settled.insert(&used.name.text)
        {
            warnings.extend(unknown_name(subject, used));
        }
    }
}

fn is_built_in(used: &Reference) -> bool {
    let name = &used.name.text;
    // A function without parentheses is reported as failing in the game, if it can do without
    // arguments.
    let fits = |function: builtins::Builtin| {
        !matches!(used.role, Role::Read) || function.arity().allows(0)
    };
    builtins::variable(name).is_some() || builtins::function(name).is_some_and(fits)
}

fn unknown_name(subject: &Subject, used: &Reference) -> Option<Annotated> {
    let text = used.name.text.as_str();
    let warning = |message| Diagnostic::warning(code::UNKNOWN_NAME, used.name.span, message);
    if builtins::function(text).is_some() {
        let warning = warning(format!("`{text}` is a function, not a variable"));
        return Some(warning.help(format!("call it: `{text}(...)`")).into());
    }
    if let Some(&declaration) = subject.defined.get(text) {
        let warning = warning(format!("`{text}` is not defined at this place")).help(
            "a local exists only after its declaration, and only inside the braces around that",
        );
        return Some(warning.label(declaration, "a local of that name is declared here"));
    }
    let suits_use =
        |near: &&str| !matches!(used.role, Role::Call(_)) || may_be_called(subject, near);
    let near = near_name(subject, text).filter(suits_use);
    if near.is_none()
        && subject
            .archive
            .graph
            .lacking_library
            .contains(&subject.file)
    {
        return None;
    }
    Some(suggest(warning(format!("`{text}` is not defined anywhere")), near).into())
}

fn may_be_called(subject: &Subject, name: &str) -> bool {
    let names = &subject.script.names;
    let is_called = |used: &Reference| used.name.text == name && matches!(used.role, Role::Call(_));
    let mut local_functions = names.locals().flat_map(|(_, symbol)| symbol.functions());
    builtins::function(name).is_some()
        || subject.archive.definers.contains_key(name)
        || local_functions.any(|function| function.name.text == name)
        || names.references.iter().any(is_called)
}

/// A name of this script or the library if one is near, else one of another script.
fn near_name<'a>(subject: &Subject<'a>, name: &str) -> Option<&'a str> {
    let differs = |other: &&str| *other != name;
    let own = subject.defined.keys().copied().chain(builtins::names());
    subject.nearest(name, own.filter(differs)).or_else(|| {
        let others = subject
            .archive
            .rationed(subject.archive.definers.keys().copied());
        subject.nearest(name, others.filter(differs))
    })
}

pub fn lazy_globals(subject: &Subject, warnings: &mut Warnings) {
    if !subject.script.names.forbids_lazy_globals {
        return;
    }
    let archive = subject.archive;
    let exists = |name: &str| {
        let is_made = archive.globals(name).any(|(file, symbol)| {
            !archive.scripts[file].names.forbids_lazy_globals
                || symbol.definitions.iter().any(|made| made.is_declaration)
        });
        is_made || archive.mentions.may_define(name) || builtins::is_name(name)
    };
    let mut reported = HashSet::new();
    for used in &subject.script.names.references {
        let name = &used.name.text;
        let sets_global = used.role.is_write() && used.lookup.variable.locals.is_empty();
        if sets_global && reported.insert(name) && !exists(name) {
            let message =
                format!("`{name}` is not declared, so setting it fails under @LAZYGLOBAL OFF");
            let warning = Diagnostic::warning(code::LAZY_GLOBAL, used.name.span, message)
                .help("declare it first, with LOCAL or GLOBAL");
            warnings.add(suggest(warning, near_name(subject, name)));
        }
    }
}

/// `items.length` is the text "items.length", as a file's name would be.
pub fn dotted_names(subject: &Subject, warnings: &mut Warnings) {
    let file_names = file_name_places(subject);
    let is_name = |word: &str| {
        subject.defined.contains_key(word)
            || subject.archive.may_define(word)
            || builtins::is_name(word)
    };
    let is_suffix =
        |word: &str| builtins::is_suffix(word) || subject.archive.read_suffixes.contains(word);
    for expr in &subject.script.exprs {
        let (text, span) = match &expr.kind {
            ExprKind::Dotted(text) if !file_names.contains(&expr.span) => {
                let mut words = text.split('.');
                if !(words.next().is_some_and(is_name) && words.next_back().is_some_and(is_suffix))
                {
                    continue;
                }
                (text, expr.span)
            }
            ExprKind::Suffix { name, .. } if name.text.contains('.') => (&name.text, name.span),
            _ => continue,
        };
        let message = format!("a period does not reach a suffix: `{text}` is one word");
        let help = format!(
            "write `{}`, or put a space after a period that ends a statement",
            text.replace('.', ":")
        );
        warnings.add(Diagnostic::warning(code::DOTTED_NAME, span, message).help(help));
    }
}

/// The operands that name a file or volume, where a bare word stands for its own text.
fn file_name_places(subject: &Subject) -> HashSet<Span> {
    let mut places = Vec::new();
    for statement in &subject.script.statements {
        match &statement.kind {
            StatementKind::Run {
                path, on_volume, ..
            } => places.extend([path].into_iter().chain(on_volume)),
            StatementKind::Compile { source, output } => {
                places.extend([source].into_iter().chain(output))
            }
            StatementKind::Command {
                command: Command::Log,
                operands,
            } => places.extend(operands.last()),
            StatementKind::Command {
                command: Command::Print | Command::PrintAt | Command::Add | Command::Remove,
                ..
            } => {}
            StatementKind::Command { operands, .. } => places.extend(operands),
            _ => {}
        }
    }
    for expr in &subject.script.exprs {
        if let ExprKind::Call { callee, arguments } = &expr.kind
            && name_of(callee).is_some_and(builtins::takes_paths)
        {
            places.extend(arguments);
        }
    }
    places.into_iter().map(|place| place.span).collect()
}
