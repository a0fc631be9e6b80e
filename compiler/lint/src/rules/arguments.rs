//! Calls with too few or too many arguments, or with one of the wrong type.

use std::collections::{HashMap, HashSet};

use kerbo_grammar::ast::{Expr, ExprKind, Name};
use kerbo_grammar::{Diagnostic, Span};
use kerbo_sema::names::{CallableKind, Meaning, Reference, Role, Symbol};

use super::{Subject, Warnings};
use crate::builtins::{self, Builtin, Type};
use crate::code;
use crate::script::Script;
use crate::script::signature::Arity;

pub fn of_builtins(subject: &Subject, warnings: &mut Warnings) {
    for expr in &subject.script.exprs {
        if let ExprKind::Call { callee, arguments } = &expr.kind
            && let ExprKind::Name(name) | ExprKind::Suffix { name, .. } = &callee.kind
            && let Some(builtin) = subject.types.builtin_callee(callee)
        {
            warnings.extend(wrong_count(
                &name.text,
                name.span,
                &[builtin.arity()],
                arguments.len(),
            ));
            warnings.extend(wrong_types(subject, name, builtin, arguments));
        }
    }
    // A method without parentheses is called all the same.
    for access in subject
        .script
        .names
        .accesses
        .iter()
        .filter(|access| matches!(access.role, Role::Read))
    {
        if let Some(builtin) = subject
            .types
            .of(access.object)
            .and_then(|owner| owner.suffix(&access.name.text))
        {
            warnings.extend(wrong_count(
                &access.name.text,
                access.name.span,
                &[builtin.arity()],
                0,
            ));
        }
    }
}

fn wrong_types(
    subject: &Subject,
    name: &Name,
    builtin: Builtin,
    arguments: &[Expr],
) -> Vec<Diagnostic> {
    let mismatch = |(argument, wanted): (&Expr, Option<Type>)| {
        let given = subject.types.of(argument)?;
        let wanted = wanted?;
        (!given.may_be(wanted)).then(|| {
            let message = format!(
                "`{}` needs {} here, not {}",
                name.text,
                wanted.with_article(),
                given.with_article()
            );
            Diagnostic::warning(code::TYPE_MISMATCH, argument.span, message)
        })
    };
    arguments
        .iter()
        .zip(builtin.parameters())
        .filter_map(mismatch)
        .collect()
}

pub fn of_functions(subject: &Subject, warnings: &mut Warnings) {
    let mut known = HashMap::new();
    for used in &subject.script.names.references {
        let count = match used.role {
            Role::Call(arguments) => arguments.len(),
            Role::Read if used.is_known_callable() => 0,
            _ => continue,
        };
        let name = used.name;
        let key = (&name.text, Vec::from_iter(used.locals()));
        let arities = known
            .entry(key)
            .or_insert_with(|| distinct(possible_arities(subject, used)));
        warnings.extend(wrong_count(&name.text, name.span, arities, count));
    }
}

/// The arity of each function that a use may reach. There is none if that cannot be known.
fn possible_arities(subject: &Subject, used: &Reference) -> Vec<Arity> {
    let name = used.name.text.as_str();
    let script = subject.script;
    let of_local = |binding| arities(script, script.names.local(binding));
    if subject.archive.mentions.damaged_names.contains(name) {
        return Vec::new();
    }
    // A function always exists, and hides every variable. A lock may have been released.
    let is_function = used.lookup.known_as == Some(CallableKind::Function);
    if is_function && let Some(&innermost) = used.lookup.callable.locals.first() {
        return of_local(innermost).collect();
    }
    let mut possible = Vec::new();
    if !is_function && used.may_be_local() {
        if used.lookup.callable.locals.is_empty() && subject.archive.is_callable(name) {
            return Vec::new();
        }
        possible.extend(used.locals().flat_map(of_local));
        if !used.may_be_global {
            return possible;
        }
    }
    if builtins::is_name(name) && !used.is_known_callable() {
        return Vec::new();
    }
    for (file, symbol) in subject.likely_definitions(name) {
        possible.extend(arities(&subject.archive.scripts[file], symbol));
    }
    possible
}

fn distinct(mut arities: Vec<Arity>) -> Vec<Arity> {
    let mut seen = HashSet::new();
    arities.retain(|&arity| seen.insert(arity));
    arities
}

/// `script` is the one that `symbol` belongs to.
fn arities(script: &Script, symbol: &Symbol) -> impl Iterator<Item = Arity> {
    symbol.definitions.iter().map(|definition| {
        match (definition.meaning, definition.meaning.function_body()) {
            (Meaning::Lock(_), _) => Arity::NONE,
            (_, Some(body)) if !script.is_damaged(body.span) => Arity::of(&body.statements),
            _ => Arity::ANY,
        }
    })
}

pub fn of_files(subject: &Subject, warnings: &mut Warnings) {
    let archive = subject.archive;
    for run in subject.runs {
        let Some(likeliest) = run.likeliest_file() else {
            continue;
        };
        let arities: Vec<_> = run
            .files()
            .iter()
            .map(|&file| archive.scripts[file].arity)
            .collect();
        warnings.extend(wrong_count(
            archive.path(likeliest),
            run.span,
            &arities,
            run.arguments.len(),
        ));
    }
}

/// A warning unless one of the possible callees takes `count` arguments.
fn wrong_count(callee: &str, span: Span, possible: &[Arity], count: usize) -> Option<Diagnostic> {
    let first = possible.first()?;
    if possible.iter().any(|arity| arity.allows(count)) {
        return None;
    }
    let given = if count == 0 {
        "none".to_owned()
    } else {
        count.to_string()
    };
    Some(Diagnostic::warning(
        code::ARGUMENT_COUNT,
        span,
        format!("`{callee}` takes {first}, but is given {given}"),
    ))
}
