//! Names that nothing defines.

use std::collections::HashSet;

use kerbo_grammar::ast::{Command, Expr, ExprKind, Name, StatementKind};
use kerbo_grammar::{Diagnostic, Span};

use super::{Subject, suggest};
use crate::script::{Role, Symbol, Use, name_of};
use crate::{builtins, code};

/// What `kerbo test` gives to test files and those that they run.
const TEST_FUNCTIONS: [&str; 3] = ["assert", "assert_equal", "assert_near"];

pub fn unknown_names(subject: &Subject) -> Vec<Diagnostic> {
    let script = subject.script;
    // These may come and go at run time.
    let transient = script
        .uses
        .iter()
        .filter(|used| matches!(used.role, Role::Probe | Role::Toggle | Role::Unset));
    let mut settled: HashSet<&str> = transient.map(|used| used.name.text.as_str()).collect();
    if subject.archive.graph.under_test.contains(&subject.file) {
        settled.extend(TEST_FUNCTIONS);
    }
    let file_names = file_name_places(subject);
    let unknown = script.uses.iter().filter(|used| {
        used.role.needs_value()
            && subject.is_undefined(used)
            && !is_built_in(used)
            && !file_names.contains(&used.name.span)
    });
    unknown
        .filter(|used| settled.insert(&used.name.text))
        .filter_map(|used| unknown_name(subject, used))
        .collect()
}

fn is_built_in(used: &Use) -> bool {
    let name = &used.name.text;
    // A function without parentheses is reported as failing in the game, if it can do without arguments.
    let fits = |function: builtins::Builtin| {
        !matches!(used.role, Role::Read) || function.arity().allows(0)
    };
    builtins::variable(name).is_some() || builtins::function(name).is_some_and(fits)
}

fn unknown_name(subject: &Subject, used: &Use) -> Option<Diagnostic> {
    let text = used.name.text.as_str();
    let warning = |message| Diagnostic::warning(code::UNKNOWN_NAME, used.name.span, message);
    if builtins::function(text).is_some() {
        return Some(
            warning(format!("`{text}` is a function, not a variable"))
                .help(format!("call it: `{text}(...)`")),
        );
    }
    if subject.names.contains(text) {
        let help =
            "a local exists only after its declaration, and only inside the braces around that";
        return Some(warning(format!("`{text}` is not defined at this place")).help(help));
    }
    let suits_use =
        |near: &&str| !matches!(used.role, Role::Call(_)) || may_be_called(subject, near);
    let near = near_name(subject, text).filter(suits_use);
    let lacks_library = subject
        .archive
        .graph
        .lacking_library
        .contains(&subject.file);
    (near.is_some() || !lacks_library)
        .then(|| suggest(warning(format!("`{text}` is not defined anywhere")), near))
}

fn may_be_called(subject: &Subject, name: &str) -> bool {
    let is_called = |used: &Use| used.name.text == name && matches!(used.role, Role::Call(_));
    let is_local_function = |symbol: &Symbol| {
        symbol
            .functions()
            .any(|function| function.name.text == name)
    };
    builtins::function(name).is_some()
        || subject.archive.definers.contains_key(name)
        || subject.script.locals.iter().any(is_local_function)
        || subject.script.uses.iter().any(is_called)
}

/// A name of this script or the library if one is near, else one of another script.
fn near_name<'a>(subject: &Subject<'a>, name: &str) -> Option<&'a str> {
    let differs = |other: &&str| *other != name;
    subject
        .nearest(
            name,
            subject
                .names
                .iter()
                .copied()
                .chain(builtins::names())
                .filter(differs),
        )
        .or_else(|| {
            subject.nearest(
                name,
                subject
                    .archive
                    .rationed(subject.archive.definers.keys().copied())
                    .filter(differs),
            )
        })
}

pub fn lazy_globals(subject: &Subject) -> Vec<Diagnostic> {
    if !subject.script.forbids_lazy_globals {
        return Vec::new();
    }
    let archive = subject.archive;
    let exists = |name: &str| {
        let is_made = archive.globals(name).any(|(file, symbol)| {
            !archive.scripts[file].forbids_lazy_globals
                || symbol.definitions.iter().any(|made| made.is_declaration)
        });
        is_made || archive.mentions.definitions.contains(name) || builtins::is_name(name)
    };
    let mut reported = HashSet::new();
    let writes = subject
        .script
        .uses
        .iter()
        .filter(|used| used.local.is_none() && matches!(used.role, Role::Write(_)));
    let failing = writes
        .map(|used| used.name)
        .filter(|name| reported.insert(&name.text) && !exists(&name.text));
    let warning = |name: &Name| {
        let message = format!(
            "`{}` is not declared, so setting it fails under @LAZYGLOBAL OFF",
            name.text
        );
        let warning = Diagnostic::warning(code::LAZY_GLOBAL, name.span, message);
        suggest(
            warning.help("declare it first, with LOCAL or GLOBAL"),
            near_name(subject, &name.text),
        )
    };
    failing.map(warning).collect()
}

/// `items.length` is the text "items.length", as a file's name would be.
pub fn dotted_names(subject: &Subject) -> Vec<Diagnostic> {
    let file_names = file_name_places(subject);
    let is_name = |word: &str| {
        subject.names.contains(word) || subject.archive.may_define(word) || builtins::is_name(word)
    };
    let is_suffix =
        |word: &str| builtins::is_suffix(word) || subject.archive.read_suffixes.contains(word);
    let warning = |expr: &&Expr| {
        let (text, span) = match &expr.kind {
            ExprKind::Dotted(text) if !file_names.contains(&expr.span) => (text, expr.span),
            ExprKind::Suffix { name, .. } => (&name.text, name.span),
            _ => return None,
        };
        let (first, last) = (text.split_once('.')?.0, text.rsplit_once('.')?.1);
        let is_mistake = span != expr.span || (is_name(first) && is_suffix(last));
        is_mistake.then(|| {
            Diagnostic::warning(
                code::DOTTED_NAME,
                span,
                format!("a period does not reach a suffix: `{text}` is one word"),
            )
            .help(format!(
                "write `{}`, or put a space after a period that ends a statement",
                text.replace('.', ":")
            ))
        })
    };
    subject.script.exprs.iter().filter_map(warning).collect()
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
