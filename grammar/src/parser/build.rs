//! Constructors of syntax nodes, called from the grammar.

use crate::ast::{BinaryOperator, Expr, ExprKind, Name, PrefixOperator};
use crate::source::Span;
use crate::spelling::fold_case;

pub fn name(text: &str, span: Span) -> Name {
    Name {
        text: fold_case(span.slice(text)),
        span,
    }
}

pub fn variable(name: Name) -> Expr {
    Expr {
        span: name.span,
        kind: ExprKind::Name(name),
    }
}

/// A string literal. Its line ends become LF, so that a script means the same however it was saved.
pub fn string(text: &str, span: Span) -> Expr {
    let literal = span.slice(text);
    let quoted = literal.trim_start_matches('@');
    let inside = quoted
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .unwrap_or_default();
    let mut value = if literal.starts_with('@') {
        inside.to_owned()
    } else {
        inside.replace("\"\"", "\"")
    };
    if value.contains('\r') {
        value = value.replace("\r\n", "\n").replace('\r', "\n");
    }
    Expr {
        kind: ExprKind::String(value),
        span,
    }
}

/// The unquoted file of RUN, which kOS reads in lower case like any name.
pub fn bare_file_name(text: &str, span: Span) -> Expr {
    Expr {
        kind: ExprKind::String(name(text, span).text),
        span,
    }
}

pub fn choose(keyword: Span, then: Expr, condition: Expr, otherwise: Expr) -> Expr {
    let span = keyword.to(otherwise.span);
    Expr {
        kind: ExprKind::Choose {
            then: Box::new(then),
            condition: Box::new(condition),
            otherwise: Box::new(otherwise),
        },
        span,
    }
}

/// An AND or OR chain, or its first operand if that is alone.
pub fn flat(kind: fn(Vec<Expr>) -> ExprKind, (first, mut others): (Expr, Vec<Expr>)) -> Expr {
    let Some(last) = others.last() else {
        return first;
    };
    let span = first.span.to(last.span);
    others.insert(0, first);
    Expr {
        kind: kind(others),
        span,
    }
}

pub fn binary(left: Expr, operator: BinaryOperator, operator_span: Span, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr {
        kind: ExprKind::Binary {
            operator,
            operator_span,
            left: Box::new(left),
            right: Box::new(right),
        },
        span,
    }
}

pub fn prefix(start: u32, operator: PrefixOperator, operand: Expr) -> Expr {
    Expr {
        span: Span {
            start,
            ..operand.span
        },
        kind: ExprKind::Prefix {
            operator,
            operand: Box::new(operand),
        },
    }
}

/// kOS allows any atom after the colon, and takes the identifier in it as the suffix's name. A
/// literal has none, so its name is empty.
pub fn suffix(text: &str, object: Expr, atom: Expr) -> Expr {
    let span = object.span.to(atom.span);
    Expr {
        kind: ExprKind::Suffix {
            object: Box::new(object),
            name: suffix_name(text, atom),
        },
        span,
    }
}

fn suffix_name(text: &str, atom: Expr) -> Name {
    match atom.kind {
        ExprKind::Name(name) => name,
        ExprKind::String(_) | ExprKind::Number(_) | ExprKind::Boolean(_) => Name {
            text: String::new(),
            span: atom.span,
        },
        ExprKind::Parenthesised(inner) => suffix_name(text, *inner),
        _ => name(text, atom.span),
    }
}

pub fn call(callee: Expr, arguments: Vec<Expr>, close: Span) -> Expr {
    Expr {
        span: callee.span.to(close),
        kind: ExprKind::Call {
            callee: Box::new(callee),
            arguments,
        },
    }
}

pub fn index(object: Expr, index: Expr, close: Span) -> Expr {
    Expr {
        span: object.span.to(close),
        kind: ExprKind::Index {
            object: Box::new(object),
            index: Box::new(index),
        },
    }
}
