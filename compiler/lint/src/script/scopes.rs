//! The tree of a script's scopes, and the search for a name in it.

use std::collections::HashMap;

use kerbo_grammar::ast::Name;

/// The first scope of every script.
pub const FILE_SCOPE: usize = 0;

pub struct Scopes<'ast> {
    scopes: Vec<Scope<'ast>>,
    pub current: usize,
}

#[derive(Default)]
struct Scope<'ast> {
    parent: Option<usize>,
    /// Code in a function, lock or trigger runs later, and so sees declarations that stand after it.
    runs_later: bool,
    entries: HashMap<&'ast str, Entry>,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub local: usize,
    /// The offset from which the name exists.
    pub visible_from: u32,
}

impl<'ast> Scopes<'ast> {
    pub fn new() -> Self {
        Self {
            scopes: vec![Scope::default()],
            current: FILE_SCOPE,
        }
    }

    pub fn enter(&mut self, runs_later: bool) {
        self.scopes.push(Scope {
            parent: Some(self.current),
            runs_later,
            entries: HashMap::new(),
        });
        self.current = self.scopes.len() - 1;
    }

    pub fn leave(&mut self) {
        self.current = self.scopes[self.current].parent.unwrap_or(FILE_SCOPE);
    }

    /// The local of that name in the current scope, which is `fresh` unless it is declared there already.
    pub fn declare(&mut self, name: &'ast str, fresh: Entry) -> usize {
        self.scopes[self.current]
            .entries
            .entry(name)
            .or_insert(fresh)
            .local
    }

    /// The locals that a use in `scope` may reach, innermost first. Only the last one surely exists by then.
    pub fn candidates(&self, scope: usize, name: &Name) -> Vec<usize> {
        let mut found = Vec::new();
        let mut runs_later = false;
        for scope in std::iter::successors(self.scopes.get(scope), |scope| {
            self.scopes.get(scope.parent?)
        }) {
            match scope.entries.get(name.text.as_str()) {
                Some(entry) if entry.visible_from <= name.span.start => {
                    found.push(entry.local);
                    break;
                }
                Some(entry) if runs_later => found.push(entry.local),
                _ => {}
            }
            runs_later |= scope.runs_later;
        }
        found
    }
}
