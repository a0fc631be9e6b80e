//! Lexical scopes and their locals.
//!
//! A name enters its scope when its declaration runs, and UNSET can take it out again. So a scope has a local
//! for each name that it may ever hold, absent at first, and a use lists the locals that may be its meaning.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::CallableKind;

/// Any further locals of a scope live in its frame, like captured ones. Allocating registers takes time in
/// proportion to live values times blocks, which is quadratic in a function with thousands of both.
const MOST_LOCALS_IN_REGISTERS: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(pub u32);

/// Variables and callables are two namespaces.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key<'a> {
    Variable(&'a str),
    Callable(&'a str),
}

pub(super) struct Scope {
    pub parent: Option<ScopeId>,
    pub locals: Vec<LocalId>,
}

#[derive(Clone, Copy)]
struct Entry {
    local: LocalId,
    /// The declaration has surely run, and nothing can undo it.
    is_certain: bool,
    callable: Option<CallableKind>,
}

struct OpenScope<'a> {
    id: ScopeId,
    function_depth: u32,
    entries: FxHashMap<Key<'a>, Entry>,
    /// The unbraced bodies that lowering is in. Their declarations may not run.
    conditions: u32,
}

/// The possible meanings of a name, innermost first.
pub(super) struct Candidates {
    pub locals: SmallVec<[LocalId; 2]>,
    /// False if the last local is certainly there.
    pub may_be_global: bool,
}

#[derive(Default)]
pub(super) struct Scopes<'a> {
    pub all: Vec<Scope>,
    /// By local: whether a function other than its own uses it, or it is kept in a frame for another reason.
    pub is_captured: Vec<bool>,
    pub function_depth: u32,
    open: Vec<OpenScope<'a>>,
}

impl<'a> Scopes<'a> {
    pub fn current(&self) -> Option<ScopeId> {
        self.open.last().map(|scope| scope.id)
    }

    pub fn is_at_file_level(&self) -> bool {
        self.open.len() == 1
    }

    pub fn enter(&mut self) -> ScopeId {
        let id = ScopeId(self.all.len() as u32);
        self.all.push(Scope {
            parent: self.current(),
            locals: Vec::new(),
        });
        self.open.push(OpenScope {
            id,
            function_depth: self.function_depth,
            entries: FxHashMap::default(),
            conditions: 0,
        });
        id
    }

    pub fn exit(&mut self) {
        self.open.pop();
    }

    pub fn adjust_conditions(&mut self, change: i32) {
        if let Some(scope) = self.open.last_mut() {
            scope.conditions = scope.conditions.saturating_add_signed(change);
        }
    }

    /// A local of no scope, which the current function must set before it reads it.
    pub fn temporary(&mut self) -> LocalId {
        self.is_captured.push(false);
        LocalId(self.is_captured.len() as u32 - 1)
    }

    /// A nameless local of the current scope.
    fn scoped(&mut self) -> LocalId {
        let local = self.temporary();
        if let Some(scope) = self.current() {
            self.all[scope.0 as usize].locals.push(local);
        }
        local
    }

    /// A nameless local of the current scope, for a function defined in it.
    pub fn hidden_capture(&mut self) -> LocalId {
        let local = self.scoped();
        self.is_captured[local.0 as usize] = true;
        local
    }

    /// The current scope's local for `key`.
    pub fn provide(&mut self, key: Key<'a>, callable: Option<CallableKind>) -> LocalId {
        if let Some(entry) = self.open.last().and_then(|scope| scope.entries.get(&key)) {
            return entry.local;
        }
        let local = self.scoped();
        if let Some(scope) = self.open.last_mut() {
            scope.entries.insert(
                key,
                Entry {
                    local,
                    is_certain: false,
                    callable,
                },
            );
            self.is_captured[local.0 as usize] = scope.entries.len() > MOST_LOCALS_IN_REGISTERS;
        }
        local
    }

    /// Notes that a declaration has been lowered.
    pub fn declared(&mut self, key: Key<'a>) {
        let scope = self.open.last_mut().filter(|scope| scope.conditions == 0);
        if let Some(entry) = scope.and_then(|scope| scope.entries.get_mut(&key)) {
            entry.is_certain = true;
        }
    }

    pub fn resolve(&mut self, key: Key<'_>) -> Candidates {
        let mut candidates = Candidates {
            locals: SmallVec::new(),
            may_be_global: true,
        };
        for scope in self.open.iter().rev() {
            let entries: &FxHashMap<Key<'_>, Entry> = &scope.entries;
            let Some(entry) = entries.get(&key) else {
                continue;
            };
            candidates.locals.push(entry.local);
            self.is_captured[entry.local.0 as usize] |= scope.function_depth != self.function_depth;
            if entry.is_certain {
                candidates.may_be_global = false;
                break;
            }
        }
        candidates
    }

    /// The innermost local function or lock of a name.
    pub fn callable_kind(&self, name: &str) -> Option<CallableKind> {
        self.open.iter().rev().find_map(|scope| {
            let entries: &FxHashMap<Key<'_>, Entry> = &scope.entries;
            entries.get(&Key::Callable(name))?.callable
        })
    }
}
