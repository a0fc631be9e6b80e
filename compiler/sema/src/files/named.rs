//! The files that a script names, and that must therefore be there when it runs.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Command, Expr, ExprKind, File, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};

/// A place where a script names a file or folder that it reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NamedFile<'ast> {
    pub purpose: Purpose,
    /// The path, or `None` if it is known only when the script runs.
    pub written: Option<&'ast str>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// RUN, RUNPATH or RUNONCEPATH.
    Run,
    /// The source of COPYPATH.
    Copy,
    /// The file is moved, opened, compiled or tested for, or the retired COPY takes it.
    Other,
}

/// The files that `file` names, in source order.
pub fn named_files(file: &File) -> Vec<NamedFile<'_>> {
    let mut finder = Finder(Vec::new());
    walk_statements(&mut finder, &file.statements);
    finder.0
}

/// The text of a path that is written out.
pub fn constant_path(path: &Expr) -> Option<&str> {
    match &path.kind {
        ExprKind::String(text) | ExprKind::Dotted(text) => Some(text),
        _ => None,
    }
}

struct Finder<'ast>(Vec<NamedFile<'ast>>);

impl<'ast> Finder<'ast> {
    fn add(&mut self, purpose: Purpose, path: &'ast Expr) {
        self.0.push(NamedFile {
            purpose,
            written: constant_path(path),
            span: path.span,
        });
    }
}

impl<'ast> Visitor<'ast> for Finder<'ast> {
    fn statement(&mut self, statement: &'ast Statement) {
        match &statement.kind {
            StatementKind::Run { path, .. } => self.add(Purpose::Run, path),
            StatementKind::Compile { source, .. } => self.add(Purpose::Other, source),
            StatementKind::Command {
                command: Command::Copy,
                ..
            } => self.0.push(NamedFile {
                purpose: Purpose::Other,
                written: None,
                span: statement.span,
            }),
            _ => {}
        }
        walk_statement(self, statement);
    }

    fn expr(&mut self, expr: &'ast Expr) {
        if let ExprKind::Call { callee, arguments } = &expr.kind
            && let ExprKind::Name(name) = &callee.kind
            && let Some(path) = arguments.first()
        {
            match name.text.as_str() {
                "copypath" => self.add(Purpose::Copy, path),
                "movepath" | "open" | "exists" => self.add(Purpose::Other, path),
                _ => {}
            }
        }
        walk_expr(self, expr);
    }
}
