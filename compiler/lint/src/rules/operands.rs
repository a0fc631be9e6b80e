//! Operations that must fail, given the types of their operands.

use kerbo_grammar::ast::{
    BinaryOperator, Expr, ExprKind, PrefixOperator, Statement, StatementKind,
};
use kerbo_grammar::{Diagnostic, Span};

use super::{Subject, Warnings};
use crate::builtins::{self, Type};
use crate::code;

/// The types whose every operator is known here.
const PLAIN_TYPES: [Type; 3] = [Type::SCALAR, Type::BOOLEAN, Type::VECTOR];
const COLLECTIONS: [Type; 2] = [Type::LIST, Type::LEXICON];

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    for statement in &subject.script.statements {
        warnings.extend(in_statement(subject, statement));
    }
    for expr in &subject.script.exprs {
        warnings.extend(in_expr(subject, expr));
    }
}

fn mismatch(span: Span, message: String) -> Diagnostic {
    Diagnostic::warning(code::TYPE_MISMATCH, span, message)
}

fn in_statement(subject: &Subject, statement: &Statement) -> Option<Diagnostic> {
    match &statement.kind {
        StatementKind::If { condition, .. }
        | StatementKind::Until { condition, .. }
        | StatementKind::From { condition, .. }
        | StatementKind::When { condition, .. }
        | StatementKind::WaitUntil(condition) => as_condition(subject, condition),
        StatementKind::For { collection, .. } => match subject.types.of(collection)? {
            Type::LEXICON => Some(
                mismatch(collection.span, "FOR cannot walk a Lexicon".to_owned())
                    .help("walk its `:keys` or `:values`"),
            ),
            _ => refuse(subject, collection, &PLAIN_TYPES, "cannot be walked by FOR"),
        },
        StatementKind::Wait(time) => {
            let warning = refuse(
                subject,
                time,
                &[Type::VECTOR, Type::LIST, Type::LEXICON],
                "is not a time to wait",
            );
            warning.map(|warning| warning.help("give a number of seconds"))
        }
        _ => None,
    }
}

fn in_expr(subject: &Subject, expr: &Expr) -> Option<Diagnostic> {
    match &expr.kind {
        ExprKind::Binary {
            operator,
            operator_span,
            left,
            right,
        } => binary(
            *operator,
            *operator_span,
            [subject.types.of(left), subject.types.of(right)],
        ),
        ExprKind::Choose { condition, .. }
        | ExprKind::Prefix {
            operator: PrefixOperator::Not,
            operand: condition,
        } => as_condition(subject, condition),
        ExprKind::Prefix {
            operator: PrefixOperator::Minus,
            operand,
        } => refuse(
            subject,
            operand,
            &[Type::STRING, Type::LIST, Type::LEXICON],
            "cannot be negated",
        ),
        // The last operand is not tested: it is the result.
        ExprKind::And(operands) | ExprKind::Or(operands) => operands
            .split_last()?
            .1
            .iter()
            .find_map(|operand| as_condition(subject, operand)),
        // After a known function's name kOS slips in the call, by accident; kerbo does not.
        ExprKind::Index { object, .. } if subject.types.of(object) == Some(Type::DELEGATE) => Some(
            mismatch(object.span, "a Delegate cannot be indexed".to_owned())
                .help("call it first, with `()`"),
        ),
        ExprKind::Index { object, .. } => {
            refuse(subject, object, &PLAIN_TYPES, "cannot be indexed")
        }
        ExprKind::Call { callee, arguments }
            if !arguments.is_empty() && is_plain_value(subject, callee) =>
        {
            let warning = refuse(subject, callee, &PLAIN_TYPES, "cannot be called");
            warning.map(|warning| warning.help("to multiply, write `*` before the parenthesis"))
        }
        _ => None,
    }
}

/// Whether a call of `callee` would call its value, rather than a function or method of that name.
fn is_plain_value(subject: &Subject, callee: &Expr) -> bool {
    match &callee.kind {
        ExprKind::Name(name) => {
            let is_known = subject.script.names.lookup(name).known_as.is_some();
            !is_known && builtins::function(&name.text).is_none()
        }
        ExprKind::Suffix { .. } => false,
        _ => true,
    }
}

fn refuse(
    subject: &Subject,
    operand: &Expr,
    refused: &[Type],
    complaint: &str,
) -> Option<Diagnostic> {
    let found = subject
        .types
        .of(operand)
        .filter(|found| refused.contains(found))?;
    Some(mismatch(
        operand.span,
        format!("{} {complaint}", found.with_article()),
    ))
}

fn as_condition(subject: &Subject, condition: &Expr) -> Option<Diagnostic> {
    refuse(
        subject,
        condition,
        &[Type::LIST, Type::LEXICON, Type::DELEGATE],
        "is neither true nor false",
    )
}

fn binary(operator: BinaryOperator, span: Span, operands: [Option<Type>; 2]) -> Option<Diagnostic> {
    use BinaryOperator::*;
    let action = match operator {
        Add => "added",
        Subtract => "subtracted",
        Multiply => "multiplied",
        Divide => "divided",
        Power => "raised to a power",
        Less | Greater | LessOrEqual | GreaterOrEqual => "put in order",
        Equal | NotEqual => return None,
    };
    if operands.contains(&Some(Type::STRING)) {
        let help = "after a string, `+` joins text: put a calculation in parentheses, as in `\"x\" + (a - b)`";
        let fails = matches!(operator, Subtract | Multiply | Divide | Power);
        return fails.then(|| mismatch(span, format!("a String cannot be {action}")).help(help));
    }
    let [Some(left), Some(right)] = operands else {
        return None;
    };
    let fails = match (left, right) {
        (Type::BOOLEAN, _) | (_, Type::BOOLEAN) => true,
        (Type::VECTOR, Type::SCALAR) => !matches!(operator, Multiply | Divide),
        (Type::SCALAR, Type::VECTOR) => operator != Multiply,
        (Type::VECTOR, Type::VECTOR) => !matches!(operator, Add | Subtract | Multiply),
        _ => [left, right]
            .iter()
            .any(|operand| COLLECTIONS.contains(operand) || *operand == Type::DELEGATE),
    };
    fails.then(|| {
        mismatch(
            span,
            format!(
                "{} and {} cannot be {action}",
                left.with_article(),
                right.with_article()
            ),
        )
    })
}
