//! Walking the syntax tree in source order.

use crate::ast::{Block, Expr, ExprKind, Statement, StatementKind};

/// Override a method to see each node of its kind; call the `walk_` function from it to go on into
/// the children.
pub trait Visitor<'ast> {
    fn statement(&mut self, statement: &'ast Statement) {
        walk_statement(self, statement);
    }

    fn expr(&mut self, expr: &'ast Expr) {
        walk_expr(self, expr);
    }

    /// Any braces: a block statement, a function's body, or a part of FROM.
    fn block(&mut self, block: &'ast Block) {
        walk_statements(self, &block.statements);
    }
}

pub fn walk_statements<'ast, V: Visitor<'ast> + ?Sized>(
    visitor: &mut V,
    statements: &'ast [Statement],
) {
    for statement in statements {
        visitor.statement(statement);
    }
}

pub fn walk_statement<'ast, V: Visitor<'ast> + ?Sized>(
    visitor: &mut V,
    statement: &'ast Statement,
) {
    match &statement.kind {
        StatementKind::Empty
        | StatementKind::Directive { .. }
        | StatementKind::Unlock(_)
        | StatementKind::Unset(_)
        | StatementKind::Break
        | StatementKind::Preserve
        | StatementKind::List { .. } => {}
        StatementKind::Block(block) | StatementKind::Function { body: block, .. } => {
            visitor.block(block)
        }
        StatementKind::If {
            condition,
            then,
            otherwise,
        } => {
            visitor.expr(condition);
            visitor.statement(then);
            if let Some(otherwise) = otherwise {
                visitor.statement(otherwise);
            }
        }
        StatementKind::Until {
            condition: header,
            body,
        }
        | StatementKind::For {
            collection: header,
            body,
            ..
        }
        | StatementKind::When {
            condition: header,
            body,
        }
        | StatementKind::On {
            watched: header,
            body,
        } => {
            visitor.expr(header);
            visitor.statement(body);
        }
        StatementKind::From {
            init,
            condition,
            step,
            body,
        } => {
            visitor.block(init);
            visitor.expr(condition);
            visitor.block(step);
            visitor.statement(body);
        }
        StatementKind::Declare { variables, .. } => {
            walk_each(visitor, variables.iter().map(|(_, value)| value))
        }
        StatementKind::Parameter { parameters, .. } => {
            walk_each(
                visitor,
                parameters
                    .iter()
                    .filter_map(|(_, default)| default.as_ref()),
            );
        }
        StatementKind::Set(pairs) => walk_each(
            visitor,
            pairs.iter().flat_map(|(target, value)| [target, value]),
        ),
        StatementKind::Lock { value: operand, .. }
        | StatementKind::Toggle(operand)
        | StatementKind::Switch {
            target: operand, ..
        }
        | StatementKind::Expression(operand)
        | StatementKind::Wait(operand)
        | StatementKind::WaitUntil(operand) => visitor.expr(operand),
        StatementKind::Return(value) => walk_each(visitor, value),
        StatementKind::Run {
            path,
            arguments,
            on_volume,
            ..
        } => {
            walk_each(
                visitor,
                [path].into_iter().chain(arguments).chain(on_volume),
            );
        }
        StatementKind::Compile { source, output } => {
            walk_each(visitor, [source].into_iter().chain(output))
        }
        StatementKind::Command { operands, .. } => walk_each(visitor, operands),
    }
}

pub fn walk_expr<'ast, V: Visitor<'ast> + ?Sized>(visitor: &mut V, expr: &'ast Expr) {
    match &expr.kind {
        ExprKind::Number(_)
        | ExprKind::String(_)
        | ExprKind::Boolean(_)
        | ExprKind::Name(_)
        | ExprKind::Dotted(_) => {}
        ExprKind::Function(body) => visitor.block(body),
        ExprKind::Parenthesised(operand)
        | ExprKind::Prefix { operand, .. }
        | ExprKind::Suffix {
            object: operand, ..
        }
        | ExprKind::Delegate(operand) => visitor.expr(operand),
        ExprKind::Choose {
            then,
            condition,
            otherwise,
        } => walk_each(visitor, [&**then, condition, otherwise]),
        ExprKind::And(operands) | ExprKind::Or(operands) => walk_each(visitor, operands),
        ExprKind::Binary { left, right, .. }
        | ExprKind::Index {
            object: left,
            index: right,
        } => {
            visitor.expr(left);
            visitor.expr(right);
        }
        ExprKind::Call { callee, arguments } => {
            visitor.expr(callee);
            walk_each(visitor, arguments);
        }
    }
}

fn walk_each<'ast, V: Visitor<'ast> + ?Sized>(
    visitor: &mut V,
    exprs: impl IntoIterator<Item = &'ast Expr>,
) {
    for expr in exprs {
        visitor.expr(expr);
    }
}
