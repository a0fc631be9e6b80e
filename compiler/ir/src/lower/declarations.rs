//! What a scope or a file declares, found before it is lowered.

use std::collections::BTreeMap;

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Block, File, Name, ScopeWord, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_statement};
use rustc_hash::FxHashSet;

use super::CallableKind;

/// Calls `visit` for each statement that runs in the same scope as `statement`: an unbraced body is no scope.
pub(super) fn in_same_scope<'a>(statement: &'a Statement, visit: &mut impl FnMut(&'a Statement)) {
    visit(statement);
    match &statement.kind {
        StatementKind::If {
            then, otherwise, ..
        } => {
            [Some(then), otherwise.as_ref()]
                .into_iter()
                .flatten()
                .for_each(|body| in_same_scope(body, visit));
        }
        StatementKind::Until { body, .. } => in_same_scope(body, visit),
        _ => {}
    }
}

/// Whether a function with this scope word is global. Without one, it is at file level.
pub(super) fn is_global_function(scope: ScopeWord, is_at_file_level: bool) -> bool {
    scope == ScopeWord::Global || scope == ScopeWord::Unstated && is_at_file_level
}

/// The last PARAMETER that belongs to the body that `statement` is in.
pub(super) fn last_parameter(statement: &Statement) -> Option<Span> {
    let last_in = |block: &Block| block.statements.iter().rev().find_map(last_parameter);
    match &statement.kind {
        StatementKind::Parameter { .. } => Some(statement.span),
        StatementKind::Block(block) => last_in(block),
        StatementKind::If {
            then, otherwise, ..
        } => otherwise
            .as_deref()
            .and_then(last_parameter)
            .or_else(|| last_parameter(then)),
        StatementKind::Until { body, .. } | StatementKind::For { body, .. } => last_parameter(body),
        StatementKind::From {
            init, step, body, ..
        } => last_parameter(body)
            .or_else(|| last_in(step))
            .or_else(|| last_in(init)),
        _ => None,
    }
}

/// The names that matter throughout a file, wherever their statements stand and whether or not they ever run.
#[derive(Default)]
pub(super) struct FileNames<'a> {
    /// Each with its first definition, which is the one that counts.
    pub globals: BTreeMap<&'a str, (CallableKind, Span)>,
    /// Local ones too, and whether any lock of the name is global.
    pub locks: BTreeMap<&'a str, bool>,
    pub unset: FxHashSet<&'a str>,
    file_level_functions: FxHashSet<Span>,
}

impl<'a> FileNames<'a> {
    pub fn collect(file: &'a File) -> Self {
        let mut names = Self::default();
        for statement in &file.statements {
            in_same_scope(statement, &mut |statement| {
                if let StatementKind::Function { name, .. } = &statement.kind {
                    names.file_level_functions.insert(name.span);
                }
            });
            names.statement(statement);
        }
        names
    }

    pub fn global_callables(&self) -> Vec<(String, CallableKind)> {
        self.globals
            .iter()
            .map(|(&name, &(kind, _))| (name.to_owned(), kind))
            .collect()
    }

    fn define(&mut self, name: &'a Name, kind: CallableKind) {
        self.globals.entry(&name.text).or_insert((kind, name.span));
    }
}

impl<'a> Visitor<'a> for FileNames<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Function { scope, name, .. }
                if is_global_function(*scope, self.file_level_functions.contains(&name.span)) =>
            {
                self.define(name, CallableKind::Function);
            }
            StatementKind::Lock { scope, name, .. } => {
                *self.locks.entry(&name.text).or_default() |= *scope != ScopeWord::Local;
                if *scope != ScopeWord::Local {
                    self.define(name, CallableKind::Lock);
                }
            }
            StatementKind::Unset(Some(name)) => {
                self.unset.insert(&name.text);
            }
            _ => {}
        }
        walk_statement(self, statement);
    }
}
