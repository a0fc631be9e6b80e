//! What a name may mean in bytecode: a local of each scope around it that ever declares the name.
//!
//! None of them counts as certain. The passes find out which are always present.

use kerbo_grammar::ast::Name;
use kerbo_ksm::Outline;
use kerbo_ksm::outline::Place;
use kerbo_ksm::program::Storage;
use rustc_hash::FxHashMap;

use super::Lifter;
use crate::lower::locals::Locals;
use crate::lower::variables::{Names, Places, Variables};
use crate::lower::{LocalId, ScopeId};

/// The lowering numbers the scopes as the outline does.
pub(super) fn id_of(scope: usize) -> ScopeId {
    ScopeId(scope as u32)
}

pub(super) struct ScopeLocals<'a> {
    outline: &'a Outline,
    /// By scope.
    locals: Vec<FxHashMap<&'a str, LocalId>>,
}

impl<'a> ScopeLocals<'a> {
    pub fn new(outline: &'a Outline, locals: &mut Locals) -> Self {
        let mut by_scope = Vec::new();
        for scope in &outline.scopes {
            let added = locals.add_scope(scope.parent.map(id_of), scope.names.len());
            by_scope.push(scope.names.iter().map(String::as_str).zip(added).collect());
        }
        Self {
            outline,
            locals: by_scope,
        }
    }
}

/// The names as one instruction sees them.
pub(super) struct View<'a> {
    scopes: &'a ScopeLocals<'a>,
    place: Place,
    /// How the instruction stores, if it does.
    storage: Storage,
    /// It stores a function or lock.
    is_callable: bool,
}

impl View<'_> {
    /// Asking from another routine than the scope's captures the local.
    fn local_in(&self, scope: usize, name: &str, locals: &mut Locals) -> Option<LocalId> {
        let &local = self.scopes.locals[scope].get(name)?;
        if self.scopes.outline.scopes[scope].routine != self.place.routine {
            locals.capture(local);
        }
        Some(local)
    }

    fn places(&self, name: &str, locals: &mut Locals) -> Places {
        let path = self.scopes.outline.search_path(self.place.scope);
        Places {
            locals: path
                .filter_map(|scope| self.local_in(scope, name, locals))
                .collect(),
            is_certain: false,
        }
    }
}

impl Names for View<'_> {
    fn variable(&self, name: &Name, locals: &mut Locals) -> Places {
        self.places(&name.text, locals)
    }

    fn callable(&self, name: &Name, locals: &mut Locals) -> Places {
        self.places(&format!("{}*", name.text), locals)
    }

    fn declared(&self, name: &Name, locals: &mut Locals) -> Option<LocalId> {
        if self.storage != Storage::Local {
            return None;
        }
        let star = if self.is_callable { "*" } else { "" };
        self.local_in(self.place.scope?, &format!("{}{star}", name.text), locals)
    }

    fn forbids_lazy_globals(&self) -> bool {
        self.storage == Storage::Existing
    }
}

impl Lifter<'_> {
    /// Lets `access` use names as the current instruction sees them.
    pub(super) fn with_variables<T>(&mut self, access: impl FnOnce(&mut Variables) -> T) -> T {
        let (storage, is_callable) = match self.code[self.address] {
            super::Opcode::Store(storage, name) => (*storage, name.ends_with('*')),
            _ => (Storage::Nearest, false),
        };
        let view = View {
            scopes: self.scopes,
            place: self.place,
            storage,
            is_callable,
        };
        access(&mut Variables {
            builder: &mut self.builder,
            locals: &mut self.locals,
            names: &view,
        })
    }
}
