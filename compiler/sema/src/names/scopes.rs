//! The tree of a file's scopes, and the search for a name in it.

use std::collections::BTreeMap;
use std::ops::Index;

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Block, Name};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

/// The default is [`ScopeId::FILE`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ScopeId(pub(super) u32);

impl ScopeId {
    pub const FILE: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BindingId(pub(super) u32);

impl BindingId {
    /// Bindings are numbered from 0, without gaps.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A name in one of the two namespaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Variable(&'a str),
    Callable(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CallableKind {
    Function,
    Lock,
}

/// When the code of a scope runs, as seen from the scope around it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    InPlace,
    /// At any time after its place is reached: an anonymous function, a lock or a trigger.
    Later,
    /// At any time: a named function, which is defined on entry to the scope around it.
    Hoisted,
}

pub struct Scope<'ast> {
    pub parent: Option<ScopeId>,
    pub span: Span,
    /// In the order of their first declarations.
    pub bindings: Vec<BindingId>,
    /// The functions that are defined on entry, in source order.
    pub functions: Vec<FunctionDefinition<'ast>>,
    pub(super) timing: Timing,
    pub(super) by_key: FxHashMap<Key<'ast>, BindingId>,
}

#[derive(Clone, Copy)]
pub struct FunctionDefinition<'ast> {
    pub name: &'ast Name,
    pub body: &'ast Block,
    pub is_global: bool,
    /// An earlier function of the file has the name, and the first one wins.
    pub is_ignored: bool,
}

/// A local: one name in one namespace of one scope, however often it is declared there.
pub struct Binding<'ast> {
    pub key: Key<'ast>,
    pub scope: ScopeId,
    /// For a callable, the kind of its first declaration.
    pub(super) callable: Option<CallableKind>,
    /// Code before this position cannot see the local, unless that code runs later.
    pub(super) possible_from: u32,
    pub(super) certainty: Certainty,
}

/// Where a local is sure to exist.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Certainty {
    /// Its declarations may not run, or UNSET may remove it.
    Nowhere,
    /// From this position on.
    From(u32),
    /// In all of its scope: it is a function.
    Throughout,
}

/// A point in a file. Positions count the uses of names in source order.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub scope: ScopeId,
    pub position: u32,
}

/// The possible meanings of a name in one namespace.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Candidates {
    /// Innermost first.
    pub locals: SmallVec<[BindingId; 2]>,
    /// The last local is sure to exist, so the search never goes on to the global.
    pub is_certain: bool,
}

/// The possible meanings of a name at one place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lookup {
    pub variable: Candidates,
    pub callable: Candidates,
    /// The kind of the innermost function or lock of this file that has the name. If there is one,
    /// the bare name is a call, whether or not its declaration ever runs.
    pub known_as: Option<CallableKind>,
}

#[derive(Default)]
pub struct Scopes<'ast> {
    pub(super) scopes: Vec<Scope<'ast>>,
    pub(super) bindings: Vec<Binding<'ast>>,
    /// Each with the kind of its first definition.
    pub(super) global_callables: BTreeMap<&'ast str, CallableKind>,
}

impl<'ast> Scopes<'ast> {
    pub fn binding_count(&self) -> usize {
        self.bindings.len()
    }

    /// The global functions and locks that the file makes known to those loaded after it.
    pub fn global_callables(&self) -> Vec<(String, CallableKind)> {
        let callables = self.global_callables.iter();
        callables
            .map(|(&name, &kind)| (name.to_owned(), kind))
            .collect()
    }

    /// The binding that `binding` hides: the nearest one of its key in the scopes around its own.
    pub fn shadowed_by(&self, binding: BindingId) -> Option<BindingId> {
        let Binding { key, scope, .. } = &self[binding];
        let mut around = self.outward(*scope).skip(1);
        around.find_map(|scope| scope.by_key.get(key).copied())
    }

    /// The scopes that hold `offset`, from the innermost outward.
    pub fn around(&self, offset: u32) -> impl Iterator<Item = &Scope<'ast>> {
        // A scope is opened after those around it.
        let holds = |scope: &Scope| scope.span.start <= offset && offset < scope.span.end;
        let innermost = self.scopes.iter().rposition(holds).unwrap_or(0);
        self.outward(ScopeId(innermost as u32))
    }

    /// Whether some declaration of the local runs without condition, and nothing unsets it.
    pub fn is_unconditional(&self, binding: BindingId) -> bool {
        self[binding].certainty != Certainty::Nowhere
    }

    pub(super) fn look_up(&self, name: &str, place: Place) -> Lookup {
        let callable = self.candidates(Key::Callable(name), place);
        let known_as = match callable.locals.first() {
            Some(&innermost) => self[innermost].callable,
            None => self.global_callables.get(name).copied(),
        };
        Lookup {
            variable: self.candidates(Key::Variable(name), place),
            callable,
            known_as,
        }
    }

    fn candidates(&self, key: Key<'_>, place: Place) -> Candidates {
        let mut locals = SmallVec::new();
        let mut runs_later = false;
        // The use is in a named function of this very scope, so it may run before any statement.
        let mut is_hoisted = false;
        for scope in self.outward(place.scope) {
            // The annotation shortens the lifetime of the map's keys to that of `key`.
            let by_key: &FxHashMap<Key<'_>, BindingId> = &scope.by_key;
            if let Some(&id) = by_key.get(&key)
                && (runs_later || self[id].possible_from <= place.position)
            {
                locals.push(id);
                let is_certain = match self[id].certainty {
                    Certainty::Nowhere => false,
                    Certainty::From(position) => !is_hoisted && position <= place.position,
                    Certainty::Throughout => true,
                };
                if is_certain {
                    return Candidates { locals, is_certain };
                }
            }
            runs_later |= scope.timing != Timing::InPlace;
            is_hoisted = scope.timing == Timing::Hoisted;
        }
        Candidates {
            locals,
            is_certain: false,
        }
    }

    fn outward(&self, scope: ScopeId) -> impl Iterator<Item = &Scope<'ast>> {
        let innermost = self.scopes.get(scope.0 as usize);
        std::iter::successors(innermost, |scope| Some(&self[scope.parent?]))
    }
}

impl<'ast> Index<ScopeId> for Scopes<'ast> {
    type Output = Scope<'ast>;

    fn index(&self, scope: ScopeId) -> &Scope<'ast> {
        &self.scopes[scope.0 as usize]
    }
}

impl<'ast> Index<BindingId> for Scopes<'ast> {
    type Output = Binding<'ast>;

    fn index(&self, binding: BindingId) -> &Binding<'ast> {
        &self.bindings[binding.index()]
    }
}
