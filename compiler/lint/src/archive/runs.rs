//! The statements that run files, and which files they mean.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Expr, ExprKind, Statement, StatementKind};

use super::Archive;
use crate::script::flow::is_among;
use kerbo_sema::files::ScriptPath;

/// A RUN, RUNPATH or RUNONCEPATH statement.
pub struct Run<'ast> {
    pub span: Span,
    pub target: Target<'ast>,
    pub arguments: &'ast [Expr],
    /// Whether it stands at the top of its file, and so runs whenever the file does.
    pub is_certain: bool,
}

pub enum Target<'ast> {
    /// The files that it may mean, the likeliest first; never none.
    Files(Vec<usize>),
    Missing(&'ast str),
    Computed,
}

impl Run<'_> {
    pub fn files(&self) -> &[usize] {
        match &self.target {
            Target::Files(files) => files,
            Target::Missing(_) | Target::Computed => &[],
        }
    }

    pub fn likeliest_file(&self) -> Option<usize> {
        self.files().first().copied()
    }
}

impl<'ast> Archive<'ast> {
    pub(super) fn find_runs(&self, file: usize) -> Vec<Run<'ast>> {
        let script = &self.scripts[file];
        let run = |statement: &&'ast Statement| match &statement.kind {
            StatementKind::Run {
                path, arguments, ..
            } => Some(Run {
                span: path.span,
                target: self.target(path, file),
                arguments,
                is_certain: is_among(statement, script.body),
            }),
            _ => None,
        };
        script.statements.iter().filter_map(run).collect()
    }

    fn target(&self, path: &'ast Expr, from: usize) -> Target<'ast> {
        let is_variable = |name| {
            self.scripts[from]
                .use_of(name)
                .is_some_and(|used| used.local.is_some())
                || self.may_define(&name.text)
        };
        let written = match &path.kind {
            ExprKind::String(text) | ExprKind::Dotted(text) => text,
            ExprKind::Name(name) if !is_variable(name) => &name.text,
            _ => return Target::Computed,
        };
        let files = self.index.find(&ScriptPath::new(written), from);
        if files.is_empty() {
            Target::Missing(written)
        } else {
            Target::Files(files)
        }
    }
}
