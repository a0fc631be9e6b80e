//! Which statements belong to a function or loop, rather than to one within it.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Expr, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_statement, walk_statements};

/// The statements of a body at any depth, in source order, without those of the functions and
/// triggers in it.
pub fn own_statements(body: &[Statement]) -> Vec<&Statement> {
    let mut own = OwnStatements(Vec::new());
    walk_statements(&mut own, body);
    own.0
}

struct OwnStatements<'ast>(Vec<&'ast Statement>);

impl<'ast> Visitor<'ast> for OwnStatements<'ast> {
    fn statement(&mut self, statement: &'ast Statement) {
        self.0.push(statement);
        match statement.kind {
            StatementKind::Function { .. }
            | StatementKind::When { .. }
            | StatementKind::On { .. } => {}
            _ => walk_statement(self, statement),
        }
    }

    fn expr(&mut self, _: &Expr) {}
}

/// The place of a BREAK in `statement` that no loop within it takes.
pub fn loose_break(statement: &Statement) -> Option<Span> {
    match &statement.kind {
        StatementKind::Break => Some(statement.span),
        StatementKind::Block(block) => block.statements.iter().find_map(loose_break),
        StatementKind::If {
            then, otherwise, ..
        } => loose_break(then).or_else(|| loose_break(otherwise.as_ref()?)),
        _ => None,
    }
}

/// Whether `statement` stands directly in `body`, outside any branch or loop.
pub fn is_among(statement: &Statement, body: &[Statement]) -> bool {
    body.binary_search_by_key(&statement.span, |other| other.span)
        .is_ok()
}
