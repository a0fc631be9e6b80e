//! Language that works in kerbo, as kOS's manual says it should, and goes wrong in the game.

use kerbo_grammar::ast::{Block, Expr, ExprKind, Name, PrefixOperator, Statement, StatementKind};
use kerbo_grammar::{Annotated, Diagnostic, Edit, Span};
use kerbo_sema::names::{Definition, Meaning, Reference, Role, Symbol};

use super::{Subject, Warnings};
use crate::script::flow::loose_break;
use crate::script::{name_of, unwrapped};
use crate::{builtins, code};

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    let script = subject.script;
    for statement in &script.statements {
        in_statement(subject, statement, warnings);
    }
    for expr in &script.exprs {
        warnings.extend(in_expr(subject, expr));
        warnings.extend(break_out_of_function(expr));
    }
    for used in &script.names.references {
        warnings.extend(in_reference(subject, used));
    }
    warnings.extend(script.names.symbols().filter_map(function_and_lock));
}

pub fn fails(span: Span, what: &str, help: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(
        code::FAILS_IN_GAME,
        span,
        format!("this would fail in the game: {what}"),
    )
    .help(help)
}

/// A bare name that kOS does not take for the call that it is meant as.
fn needs_parentheses(name: &Name, what: &str) -> Annotated {
    fails(name.span, what, format!("write `{}()`", name.text))
        .fix(Edit::insert(name.span.end, "()"))
}

fn in_statement(subject: &Subject, statement: &Statement, warnings: &mut Warnings) {
    match &statement.kind {
        StatementKind::Expression(Expr {
            kind: ExprKind::Call { callee, .. },
            span,
        }) if name_of(callee) == Some("clearscreen") => {
            let parentheses = Span {
                start: callee.span.end,
                end: span.end,
            };
            let warning = fails(
                *span,
                "kOS refuses parentheses after CLEARSCREEN",
                "write `clearscreen.`",
            );
            // A word right after the period would join the keyword in one dotted name.
            let text = subject.archive.inputs[subject.file].text;
            let rest = text.get(statement.span.end as usize..).unwrap_or_default();
            let is_apart = rest.chars().next().is_none_or(char::is_whitespace);
            warnings.add(warning.fix(Edit::replace(parentheses, if is_apart { "" } else { " " })));
        }
        StatementKind::Set(pairs) => {
            warnings.extend(pairs.iter().filter_map(|(target, _)| set_target(target)))
        }
        StatementKind::Toggle(
            target @ Expr {
                kind: ExprKind::Suffix { .. } | ExprKind::Index { .. },
                ..
            },
        ) => {
            warnings.add(fails(
                target.span,
                "kOS toggles only a plain variable",
                "write `set a:b to not a:b.`",
            ));
        }
        StatementKind::From { init, step, .. } => callables_in_step(subject, init, step, warnings),
        _ => {}
    }
}

fn set_target(target: &Expr) -> Option<Diagnostic> {
    match &target.kind {
        ExprKind::Call { .. } => Some(fails(
            target.span,
            "kOS sets the function's name, not its result",
            "set a variable, suffix or index",
        )),
        ExprKind::Index { object, .. } if ends_in_suffix(object) => Some(fails(
            target.span,
            "kOS cannot set an index right after a suffix",
            "keep the collection in a variable first, or reach a lexicon's key as `[\"key\"]`",
        )),
        _ => None,
    }
}

fn ends_in_suffix(object: &Expr) -> bool {
    matches!(unwrapped(object).kind, ExprKind::Suffix { .. })
}

fn may_lack_suffix(subject: &Subject, chain: &Expr) -> bool {
    ends_in_suffix(chain) && subject.types.builtin_callee(unwrapped(chain)).is_none()
}

fn callables_in_step(subject: &Subject, init: &Block, step: &Block, warnings: &mut Warnings) {
    let names = &subject.script.names;
    let is_declared_in_init = |&binding| {
        let first = names.local(binding).definitions.first();
        first.is_some_and(|first| (init.span.start..init.span.end).contains(&first.name.span.start))
    };
    for used in names.references_within(step.span) {
        if matches!(used.role, Role::Read)
            && used
                .lookup
                .callable
                .locals
                .first()
                .is_some_and(is_declared_in_init)
        {
            let what = "a STEP block takes its FROM block's functions and locks for variables";
            warnings.add(needs_parentheses(used.name, what));
        }
    }
}

fn in_expr(subject: &Subject, expr: &Expr) -> Option<Diagnostic> {
    let (what, help) = match &expr.kind {
        ExprKind::Prefix {
            operator: PrefixOperator::Defined,
            operand,
        } if may_lack_suffix(subject, operand) => (
            "DEFINED of a suffix is an error if that is missing, and False if not",
            "write `a:hassuffix(\"b\")`",
        ),
        ExprKind::Call { callee, .. } if matches!(callee.kind, ExprKind::Parenthesised(_)) => {
            // With a number before the parenthesis, a `*` is missing, and that fails in kerbo too.
            if subject
                .types
                .of(callee)
                .is_some_and(|found| found != builtins::Type::DELEGATE)
            {
                return None;
            }
            (
                "kOS cannot call a value in parentheses",
                "write `(...):call(...)`, or `*` to multiply",
            )
        }
        ExprKind::Delegate(operand) if matches!(operand.kind, ExprKind::Suffix { .. }) => (
            "kOS cannot make a delegate of a suffix",
            "wrap it in a function: `{ return a:b(). }`",
        ),
        // Only the `#` form ends where its index does.
        ExprKind::Index { index, .. }
            if matches!(index.kind, ExprKind::Name(_)) && index.span.end == expr.span.end =>
        {
            (
                "kOS takes the name after `#` as text, not as a variable",
                "write `items[name]`",
            )
        }
        _ => return None,
    };
    Some(fails(expr.span, what, help))
}

fn in_reference(subject: &Subject, used: &Reference) -> Option<Annotated> {
    let name = used.name.text.as_str();
    let is_function = || {
        subject
            .script
            .names
            .symbols_for(used)
            .next()
            .is_some_and(Symbol::is_function)
    };
    let (what, help) = match used.role {
        Role::Read
            if builtins::function(name).is_some_and(|function| function.arity().allows(0))
                && subject.is_undefined(used)
                && builtins::variable(name).is_none() =>
        {
            let what = "kOS needs parentheses to call a built-in function";
            return Some(needs_parentheses(used.name, what));
        }
        Role::Toggle
            if !subject.archive.is_partial
                && subject.is_undefined(used)
                && !builtins::is_name(name) =>
        {
            (
                "kOS cannot toggle a variable that does not exist yet",
                format!("make it first: `set {name} to false.`"),
            )
        }
        Role::Write(_) | Role::Unlock if is_function() => (
            "kOS cannot load a file that sets or unlocks a function's name",
            "give the variable another name".to_owned(),
        ),
        Role::Unset if used.is_known_callable() => (
            "UNSET of a function or lock corrupts kOS's stack",
            "release a lock with UNLOCK".to_owned(),
        ),
        _ => return None,
    };
    Some(fails(used.name.span, what, help).into())
}

fn break_out_of_function(expr: &Expr) -> Option<Diagnostic> {
    let ExprKind::Function(body) = &expr.kind else {
        return None;
    };
    let stray = body.statements.iter().find_map(loose_break)?;
    Some(fails(
        stray,
        "a BREAK cannot end a loop outside its function",
        "return a value, and test that in the loop",
    ))
}

fn function_and_lock(symbol: &Symbol) -> Option<Annotated> {
    let is_lock = |definition: &&Definition| matches!(definition.meaning, Meaning::Lock(_));
    let function = symbol.functions().next()?;
    let lock = symbol.definitions.iter().find(is_lock)?;
    let warning = fails(
        lock.name.span,
        "kOS confuses a function and a lock of one name",
        "rename one of them",
    );
    Some(warning.label(function.name.span, "the function is defined here"))
}
