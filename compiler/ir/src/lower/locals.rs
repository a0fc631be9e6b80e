//! Storage for locals: one for each binding of a scope, absent at first, and nameless ones.

use crate::ir::{LocalId, ScopeId};
use kerbo_sema::names::BindingId;

/// Any further locals of a scope live in its frame, like captured ones. Allocating registers takes
/// time in proportion to live values times blocks, which is quadratic with thousands of both.
const MOST_LOCALS_IN_REGISTERS: usize = 128;

pub(super) struct Scope {
    pub parent: Option<ScopeId>,
    pub locals: Vec<LocalId>,
}

/// Where a binding is kept.
#[derive(Clone, Copy)]
struct Home {
    local: LocalId,
    function_depth: u32,
}

pub(super) struct Locals {
    scopes: Vec<Scope>,
    current: Option<ScopeId>,
    /// How many functions the code being lowered is in.
    function_depth: u32,
    /// By binding. An entry is set when the binding's scope is entered.
    homes: Vec<Home>,
    /// By local: whether it must live in a frame, mostly because another function uses it.
    is_captured: Vec<bool>,
    /// The code is for a debugger. Every local then lives in a frame, after one for their names.
    pub is_observed: bool,
}

impl Locals {
    pub fn new(binding_count: usize, is_observed: bool) -> Self {
        let unset = Home {
            local: LocalId(0),
            function_depth: 0,
        };
        Self {
            scopes: Vec::new(),
            current: None,
            function_depth: 0,
            homes: vec![unset; binding_count],
            is_captured: Vec::new(),
            is_observed,
        }
    }

    /// By [`ScopeId`].
    pub fn scopes(&self) -> &[Scope] {
        &self.scopes
    }

    pub fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0 as usize]
    }

    pub fn current_scope(&self) -> Option<ScopeId> {
        self.current
    }

    pub fn is_captured(&self, local: LocalId) -> bool {
        self.is_captured[local.0 as usize]
    }

    pub fn enter_function(&mut self) {
        self.function_depth += 1;
    }

    pub fn exit_function(&mut self) {
        self.function_depth -= 1;
    }

    /// Opens a scope that has a new local for each of `bindings`.
    pub fn enter_scope(&mut self, bindings: &[BindingId]) -> ScopeId {
        let id = ScopeId(self.scopes.len() as u32);
        self.scopes.push(Scope {
            parent: self.current,
            locals: Vec::new(),
        });
        self.current = Some(id);
        if self.is_observed {
            self.hidden_capture();
        }
        for (index, binding) in bindings.iter().enumerate() {
            let local = self.scoped(self.is_observed || index >= MOST_LOCALS_IN_REGISTERS);
            self.homes[binding.index()] = Home {
                local,
                function_depth: self.function_depth,
            };
        }
        id
    }

    pub fn exit_scope(&mut self) {
        self.current = self.current.and_then(|id| self.scope(id).parent);
    }

    /// The local of a binding of an open scope. Asking from an inner function captures it.
    pub fn of(&mut self, binding: BindingId) -> LocalId {
        let home = self.homes[binding.index()];
        self.is_captured[home.local.0 as usize] |= home.function_depth != self.function_depth;
        home.local
    }

    /// A local of no scope, which the current function must set before it reads it.
    pub fn temporary(&mut self) -> LocalId {
        self.is_captured.push(false);
        LocalId(self.is_captured.len() as u32 - 1)
    }

    /// A nameless local of the current scope, for a function defined in it.
    pub fn hidden_capture(&mut self) -> LocalId {
        self.scoped(true)
    }

    /// Adds a scope whose code may be lowered at any time, with `count` locals, and returns them.
    pub fn add_scope(&mut self, parent: Option<ScopeId>, count: usize) -> Vec<LocalId> {
        self.current = parent;
        self.enter_scope(&[]);
        let mut add = |index| self.scoped(index >= MOST_LOCALS_IN_REGISTERS);
        (0..count).map(&mut add).collect()
    }

    pub fn capture(&mut self, local: LocalId) {
        self.is_captured[local.0 as usize] = true;
    }

    fn scoped(&mut self, is_captured: bool) -> LocalId {
        let local = self.temporary();
        self.is_captured[local.0 as usize] = is_captured;
        if let Some(scope) = self.current {
            self.scopes[scope.0 as usize].locals.push(local);
        }
        local
    }
}
