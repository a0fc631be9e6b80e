//! Statements that can never run.

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{Expr, ExprKind, Statement, StatementKind};

use super::{Subject, Warnings};
use crate::code;
use crate::script::flow::loose_break;
use crate::script::{Script, unwrapped};

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    let script = subject.script;
    warnings.extend(first_unreachable(script, script.body));
    for block in &script.blocks {
        warnings.extend(first_unreachable(script, &block.statements));
    }
}

fn first_unreachable(script: &Script, statements: &[Statement]) -> Option<Diagnostic> {
    let (index, reason) = statements
        .iter()
        .enumerate()
        .filter(|(_, statement)| !script.is_damaged(statement.span))
        .find_map(|(index, statement)| Some((index, dead_end(statement)?)))?;
    // A function is defined on entry to its block, wherever it stands.
    let is_code = |statement: &&Statement| {
        !matches!(
            statement.kind,
            StatementKind::Empty | StatementKind::Function { .. }
        )
    };
    let unreachable = statements[index + 1..].iter().find(is_code)?;
    Some(Diagnostic::warning(
        code::UNREACHABLE,
        unreachable.span,
        format!("this never runs, because {reason}"),
    ))
}

/// Why nothing after `statement` runs, if that is so.
fn dead_end(statement: &Statement) -> Option<&'static str> {
    match &statement.kind {
        StatementKind::Return(_) => Some("of the RETURN before it"),
        StatementKind::Break => Some("of the BREAK before it"),
        StatementKind::Block(block) => block.statements.iter().find_map(dead_end),
        StatementKind::If {
            then,
            otherwise: Some(otherwise),
            ..
        } => dead_end(then)
            .and_then(|_| dead_end(otherwise))
            .map(|_| "no branch of the IF before it goes on"),
        StatementKind::Until { condition, body }
            if is_false(condition) && loose_break(body).is_none() =>
        {
            Some("the loop before it never ends")
        }
        _ => None,
    }
}

fn is_false(condition: &Expr) -> bool {
    matches!(
        unwrapped(condition).kind,
        ExprKind::Boolean(false) | ExprKind::Number(0.0)
    )
}
