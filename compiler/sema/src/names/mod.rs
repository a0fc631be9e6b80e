//! Name resolution: which declarations each use of a name may mean.
//!
//! Kerboscript's scopes are lexical, but what is in them is decided at run time. A name enters its
//! scope when its declaration runs, which an unbraced IF may prevent and UNSET may undo. So a use
//! resolves to a list of [`Candidates`], of which the first that exists wins.
//!
//! Variables and callables (functions and locks) are two namespaces, and most uses search both. A
//! tool that renames one candidate of a use must therefore rename the others too.

mod reference;
mod resolver;
mod scopes;
mod symbol;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Block, File, Name, Statement};
pub use reference::{Access, Reference, Role};
use rustc_hash::FxHashMap;
use scopes::Place;
pub use scopes::{
    Binding, BindingId, CallableKind, Candidates, FunctionDefinition, Key, Lookup, Scope, ScopeId,
    Scopes,
};
pub use symbol::{Definition, Meaning, Symbol};

/// What the names of one file mean. Its methods take nodes of the very tree that was resolved.
#[derive(Default)]
pub struct Resolution<'ast> {
    pub scopes: Scopes<'ast>,
    /// In source order.
    pub references: Vec<Reference<'ast>>,
    pub accesses: Vec<Access<'ast>>,
    /// What the file stores in globals. Files share a global by its name, so both namespaces are
    /// under one key here.
    pub globals: BTreeMap<&'ast str, Symbol<'ast>>,
    /// Every name that the file locks, with whether any of those locks is global.
    pub locks: BTreeMap<&'ast str, bool>,
    /// The last `@LAZYGLOBAL` is OFF.
    pub forbids_lazy_globals: bool,
    /// By binding.
    locals: Vec<Symbol<'ast>>,
    nodes: Nodes,
}

/// What is known of single nodes. They are told apart by address, because a tree that a program
/// has put together need not have distinct spans.
#[derive(Default)]
struct Nodes {
    references: FxHashMap<usize, usize>,
    declarations: FxHashMap<usize, BindingId>,
    block_scopes: FxHashMap<usize, ScopeId>,
    statement_scopes: FxHashMap<usize, ScopeId>,
    unlock_alls: FxHashMap<usize, Place>,
}

fn address<T>(node: &T) -> usize {
    std::ptr::from_ref(node).addr()
}

impl<'ast> Resolution<'ast> {
    pub fn new(file: &'ast File) -> Self {
        resolver::resolve(file)
    }

    /// The use that `name` is, unless it is a declaration or a suffix.
    pub fn reference(&self, name: &Name) -> Option<&Reference<'ast>> {
        let &index = self.nodes.references.get(&address(name))?;
        self.references.get(index)
    }

    /// What a use may mean. A name that is no use in this file can only be global.
    pub fn lookup(&self, name: &Name) -> &Lookup {
        static GLOBAL: LazyLock<Lookup> = LazyLock::new(Lookup::default);
        self.reference(name)
            .map_or_else(|| &*GLOBAL, |used| &used.lookup)
    }

    /// The uses that start inside `span`.
    pub fn references_within(&self, span: Span) -> &[Reference<'ast>] {
        let before = |offset| {
            self.references
                .partition_point(|used| used.name.span.start < offset)
        };
        &self.references[before(span.start)..before(span.end)]
    }

    /// The declaration or use whose name is at `offset`, or ends there.
    pub fn name_at(&self, offset: u32) -> Option<&'ast Name> {
        let uses = self.references.iter().map(|used| used.name);
        let definitions = self.symbols().flat_map(|symbol| &symbol.definitions);
        uses.chain(definitions.map(|definition| definition.name))
            .find(|name| name.span.start <= offset && offset <= name.span.end)
    }

    pub fn has_unlock_all(&self) -> bool {
        !self.nodes.unlock_alls.is_empty()
    }

    /// The local that `name` declares, or `None` if it declares a global.
    pub fn declared_by(&self, name: &Name) -> Option<BindingId> {
        self.nodes.declarations.get(&address(name)).copied()
    }

    /// The scope of a block statement or of a function's body.
    ///
    /// # Panics
    /// If `block` is neither of these, or is not in the resolved tree.
    pub fn scope_of_block(&self, block: &Block) -> ScopeId {
        self.nodes.block_scopes[&address(block)]
    }

    /// The scope of a FOR or FROM loop, or of a trigger's body.
    ///
    /// # Panics
    /// If `statement` is none of these, or is not in the resolved tree.
    pub fn scope_of_statement(&self, statement: &Statement) -> ScopeId {
        self.nodes.statement_scopes[&address(statement)]
    }

    /// What `name` means at an UNLOCK ALL, which uses names without spelling them.
    pub fn look_up_at(&self, unlock_all: &Statement, name: &str) -> Lookup {
        let place = self.nodes.unlock_alls.get(&address(unlock_all));
        self.scopes
            .look_up(name, place.copied().unwrap_or_default())
    }

    pub fn local(&self, binding: BindingId) -> &Symbol<'ast> {
        &self.locals[binding.index()]
    }

    /// Every local, in the order of their first declarations.
    pub fn locals(&self) -> impl Iterator<Item = (BindingId, &Symbol<'ast>)> {
        (0..).map(BindingId).zip(&self.locals)
    }

    /// Every local and global.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol<'ast>> {
        self.locals.iter().chain(self.globals.values())
    }

    /// What this file defines that a use may mean, the likeliest first.
    pub fn symbols_for(&self, used: &Reference) -> impl Iterator<Item = &Symbol<'ast>> {
        // A global function or lock hides a local variable.
        let is_global_call =
            used.lookup.known_as.is_some() && used.lookup.callable.locals.is_empty();
        let global = self.globals.get(used.name.text.as_str());
        let (first, last) = match global {
            _ if is_global_call => (global, None),
            _ if used.may_be_global => (None, global),
            _ => (None, None),
        };
        let locals = used.locals().map(|binding| self.local(binding));
        first.into_iter().chain(locals).chain(last)
    }
}
