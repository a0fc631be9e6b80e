//! Calls with too few or too many arguments, or with one of the wrong type.

use std::collections::{HashMap, HashSet};

use kerbo_grammar::ast::{Expr, ExprKind, Name};
use kerbo_grammar::{Diagnostic, Span};

use super::Subject;
use crate::builtins::{self, Builtin, Type};
use crate::code;
use crate::script::signature::Arity;
use crate::script::{Meaning, Role, Symbol, Use};

pub fn of_builtins(subject: &Subject) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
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
    warnings
}

fn wrong_types(
    subject: &Subject,
    name: &Name,
    builtin: Builtin,
    arguments: &[Expr],
) -> Vec<Diagnostic> {
    let mismatch = |(argument, wanted): (&Expr, Option<Type>)| {
        let (given, wanted) = (subject.types.of(argument)?, wanted?);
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

pub fn of_functions(subject: &Subject) -> Vec<Diagnostic> {
    let mut known = HashMap::new();
    let warning = |used: &Use| {
        let count = match used.role {
            Role::Call(arguments) => arguments.len(),
            Role::Read if subject.is_known_callable(used) => 0,
            _ => return None,
        };
        let key = (used.name.text.clone(), used.local);
        let arities = known
            .entry(key)
            .or_insert_with(|| distinct(possible_arities(subject, used)));
        wrong_count(&used.name.text, used.name.span, arities, count)
    };
    subject.script.uses.iter().filter_map(warning).collect()
}

/// The arity of each function that a use may reach.
fn possible_arities(subject: &Subject, used: &Use) -> Vec<Arity> {
    let name = used.name.text.as_str();
    let local = subject.script.symbol(used).filter(|_| used.local.is_some());
    if let Some(local) =
        local.filter(|local| local.is_callable() || !subject.archive.is_callable(name))
    {
        return arities(local).collect();
    }
    if local.is_some() || builtins::is_name(name) && !subject.is_known_callable(used) {
        return Vec::new();
    }
    subject
        .likely_definitions(name)
        .into_iter()
        .flat_map(|(_, symbol)| arities(symbol))
        .collect()
}

fn distinct(mut arities: Vec<Arity>) -> Vec<Arity> {
    let mut seen = HashSet::new();
    arities.retain(|&arity| seen.insert(arity));
    arities
}

fn arities(symbol: &Symbol) -> impl Iterator<Item = Arity> {
    symbol
        .definitions
        .iter()
        .map(|definition| match definition.meaning {
            Meaning::Lock(_) => Arity::NONE,
            other => other
                .function_body()
                .map_or(Arity::ANY, |body| Arity::of(&body.statements)),
        })
}

pub fn of_files(subject: &Subject) -> Vec<Diagnostic> {
    let archive = subject.archive;
    let arity = |&file: &usize| archive.scripts[file].arity.unwrap_or(Arity::ANY);
    let runs = subject.runs.iter();
    runs.filter_map(|run| {
        let arities: Vec<_> = run.files().iter().map(arity).collect();
        wrong_count(
            archive.path(run.likeliest_file()?),
            run.span,
            &arities,
            run.arguments.len(),
        )
    })
    .collect()
}

/// A warning unless one of the possible callees takes `count` arguments.
fn wrong_count(callee: &str, span: Span, possible: &[Arity], count: usize) -> Option<Diagnostic> {
    let first = possible
        .first()
        .filter(|_| !possible.iter().any(|arity| arity.allows(count)))?;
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
