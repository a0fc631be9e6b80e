//! The files that a script names.

use kerbo_grammar::ast::{Command, Expr, ExprKind, File, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};

#[derive(Default)]
pub struct References<'a> {
    /// What is run by a constant path.
    pub run: Vec<(&'a str, &'a Expr)>,
    /// What is copied, moved, opened, compiled or tested for, by a constant path.
    pub handled: Vec<&'a str>,
    /// Some path is known only when the script runs, or a whole folder is used.
    pub has_computed_path: bool,
}

impl<'a> References<'a> {
    pub fn of(file: &'a File) -> Self {
        let mut references = Self::default();
        walk_statements(&mut references, &file.statements);
        references
    }

    fn constant(&mut self, path: &'a Expr) -> Option<&'a str> {
        if let ExprKind::String(text) | ExprKind::Dotted(text) = &path.kind {
            return Some(text);
        }
        self.has_computed_path = true;
        None
    }
}

impl<'a> Visitor<'a> for References<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Run { path, .. } => {
                let text = self.constant(path);
                self.run.extend(text.map(|text| (text, path)));
            }
            StatementKind::Compile { source, .. } => {
                let text = self.constant(source);
                self.handled.extend(text);
            }
            StatementKind::Command {
                command: Command::Copy,
                ..
            } => self.has_computed_path = true,
            _ => {}
        }
        walk_statement(self, statement);
    }

    fn expr(&mut self, expr: &'a Expr) {
        if let ExprKind::Call { callee, arguments } = &expr.kind
            && let (ExprKind::Name(name), Some(path)) = (&callee.kind, arguments.first())
            && matches!(
                name.text.as_str(),
                "copypath" | "movepath" | "open" | "exists"
            )
        {
            let text = self.constant(path);
            self.handled.extend(text);
        }
        walk_expr(self, expr);
    }
}
