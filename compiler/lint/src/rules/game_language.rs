//! Language that works in kerbo, as kOS's manual says it should, and goes wrong in the game.

use kerbo_grammar::ast::{
    Block, Expr, ExprKind, Name, PrefixOperator, ScopeWord, Statement, StatementKind,
};
use kerbo_grammar::{Diagnostic, Span};

use super::Subject;
use crate::script::flow::loose_break;
use crate::script::{Definition, Meaning, Role, Symbol, Use, name_of, unwrapped};
use crate::{builtins, code};

pub fn check(subject: &Subject) -> Vec<Diagnostic> {
    let script = subject.script;
    let mut warnings: Vec<_> = script
        .statements
        .iter()
        .flat_map(|statement| in_statement(subject, statement))
        .collect();
    warnings.extend(
        script
            .exprs
            .iter()
            .filter_map(|expr| in_expr(subject, expr)),
    );
    warnings.extend(script.uses.iter().filter_map(|used| in_use(subject, used)));
    warnings.extend(
        script
            .exprs
            .iter()
            .filter_map(|expr| break_out_of_function(expr)),
    );
    warnings.extend(script.symbols().filter_map(function_and_lock));
    warnings
}

pub fn fails(span: Span, what: &str, help: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(
        code::FAILS_IN_GAME,
        span,
        format!("this would fail in the game: {what}"),
    )
    .help(help)
}

fn in_statement(subject: &Subject, statement: &Statement) -> Vec<Diagnostic> {
    match &statement.kind {
        StatementKind::Expression(Expr {
            kind: ExprKind::Call { callee, .. },
            span,
        }) if name_of(callee) == Some("clearscreen") => {
            vec![fails(
                *span,
                "kOS refuses parentheses after CLEARSCREEN",
                "write `clearscreen.`",
            )]
        }
        StatementKind::Set(pairs) => pairs
            .iter()
            .filter_map(|(target, _)| set_target(target))
            .collect(),
        StatementKind::Toggle(
            target @ Expr {
                kind: ExprKind::Suffix { .. } | ExprKind::Index { .. },
                ..
            },
        ) => {
            vec![fails(
                target.span,
                "kOS toggles only a plain variable",
                "write `set a:b to not a:b.`",
            )]
        }
        StatementKind::From { init, step, .. } => callables_in_step(subject, init, step),
        _ => Vec::new(),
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

fn callables_in_step(subject: &Subject, init: &Block, step: &Block) -> Vec<Diagnostic> {
    let is_declared_in_init = |name: &Name| {
        init.statements
            .iter()
            .any(|statement| match &statement.kind {
                StatementKind::Function {
                    scope,
                    name: declared,
                    ..
                } => *scope != ScopeWord::Global && declared.text == name.text,
                StatementKind::Lock {
                    scope: ScopeWord::Local,
                    name: declared,
                    ..
                } => declared.text == name.text,
                _ => false,
            })
    };
    let uses = subject.script.uses_within(step.span).iter();
    let bare =
        uses.filter(|used| matches!(used.role, Role::Read) && is_declared_in_init(used.name));
    let what = "a STEP block takes its FROM block's functions and locks for variables";
    bare.map(|used| {
        fails(
            used.name.span,
            what,
            format!("write `{}()`", used.name.text),
        )
    })
    .collect()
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
            subject
                .types
                .of(callee)
                .is_none_or(|found| found == builtins::Type::DELEGATE)
                .then_some(())?;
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

fn in_use(subject: &Subject, used: &Use) -> Option<Diagnostic> {
    let name = used.name.text.as_str();
    let is_function = || subject.script.symbol(used).is_some_and(Symbol::is_function);
    let (what, help) = match used.role {
        Role::Read
            if builtins::function(name).is_some_and(|function| function.arity().allows(0)) =>
        {
            (subject.is_undefined(used) && builtins::variable(name).is_none()).then_some(())?;
            (
                "kOS needs parentheses to call a built-in function",
                format!("write `{name}()`"),
            )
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
        Role::Unset if subject.is_known_callable(used) => (
            "UNSET of a function or lock corrupts kOS's stack",
            "release a lock with UNLOCK".to_owned(),
        ),
        _ => return None,
    };
    Some(fails(used.name.span, what, help))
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

fn function_and_lock(symbol: &Symbol) -> Option<Diagnostic> {
    let is_lock = |definition: &&Definition| matches!(definition.meaning, Meaning::Lock(_));
    let lock = symbol
        .definitions
        .iter()
        .find(is_lock)
        .filter(|_| symbol.is_function())?;
    Some(fails(
        lock.name.span,
        "kOS confuses a function and a lock of one name",
        "rename one of them",
    ))
}
