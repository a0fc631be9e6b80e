//! The statements that run files, and which files they mean.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Expr, ExprKind, Statement, StatementKind};
use kerbo_sema::files::{ScriptPath, constant_path};
use kerbo_sema::names::Reference;

use super::Archive;
use crate::script::flow::is_among;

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
            let used = self.scripts[from].names.reference(name);
            used.is_some_and(Reference::may_be_local) || self.may_define(&name.text)
        };
        let written = match &path.kind {
            ExprKind::Name(name) if !is_variable(name) => Some(name.text.as_str()),
            _ => constant_path(path),
        };
        let Some(written) = written else {
            return Target::Computed;
        };
        let files = self.index.find(&ScriptPath::new(written), from);
        if files.is_empty() {
            Target::Missing(written)
        } else {
            Target::Files(files)
        }
    }
}
