//! Builds a [`Resolution`]. This part holds the rules for declarations, and [`walk`] applies them
//! to the tree. Uses are looked up last, since a function sees declarations that stand after it.

mod walk;

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Block, File, Name, ScopeWord};
use kerbo_grammar::visit::walk_statements;
use rustc_hash::{FxHashMap, FxHashSet};

use super::scopes::{Certainty, Place, Timing};
use super::{
    Binding, BindingId, CallableKind, Definition, FunctionDefinition, Key, Meaning, Reference,
    Resolution, Role, Scope, ScopeId, Symbol, address,
};

pub(super) fn resolve(file: &File) -> Resolution<'_> {
    let mut resolver = Resolver::default();
    let whole_file = Span {
        start: 0,
        end: u32::MAX,
    };
    resolver.add_scope(None, whole_file, Timing::InPlace);
    walk_statements(&mut resolver, &file.statements);
    resolver.finish()
}

#[derive(Default)]
struct Resolver<'ast> {
    resolution: Resolution<'ast>,
    current: OpenScope,
    /// The position of the next use.
    position: u32,
    uses: Vec<(&'ast Name, Role<'ast>, Place)>,
    /// The names that an UNSET anywhere in the file removes.
    unset: FxHashSet<&'ast str>,
}

/// Where the walk is in the innermost scope. An unbraced body is no scope of its own.
#[derive(Clone, Copy, Default)]
struct OpenScope {
    id: ScopeId,
    /// The walk is in a body that may not run.
    is_conditional: bool,
    /// The position at which the outermost loop that the walk is in starts again.
    loop_start: Option<u32>,
}

impl<'ast> Resolver<'ast> {
    fn add_scope(&mut self, parent: Option<ScopeId>, span: Span, timing: Timing) -> ScopeId {
        let scopes = &mut self.resolution.scopes.scopes;
        scopes.push(Scope {
            parent,
            span,
            timing,
            bindings: Vec::new(),
            functions: Vec::new(),
            by_key: FxHashMap::default(),
        });
        ScopeId(scopes.len() as u32 - 1)
    }

    fn current_scope(&mut self) -> &mut Scope<'ast> {
        &mut self.resolution.scopes.scopes[self.current.id.0 as usize]
    }

    fn in_scope(&mut self, span: Span, timing: Timing, walk: impl FnOnce(&mut Self)) -> ScopeId {
        let id = self.add_scope(Some(self.current.id), span, timing);
        let outer = std::mem::replace(
            &mut self.current,
            OpenScope {
                id,
                ..OpenScope::default()
            },
        );
        walk(self);
        self.current = outer;
        id
    }

    fn in_branch(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.current;
        self.current.is_conditional = true;
        walk(self);
        self.current = outer;
    }

    /// What one pass declares in the current scope is still there at the start of the next.
    fn in_loop(&mut self, walk: impl FnOnce(&mut Self)) {
        self.in_branch(|resolver| {
            resolver.current.loop_start.get_or_insert(resolver.position);
            walk(resolver);
        });
    }

    fn next_place(&mut self) -> Place {
        let place = Place {
            scope: self.current.id,
            position: self.position,
        };
        self.position += 1;
        place
    }

    fn note_use(&mut self, name: &'ast Name, role: Role<'ast>) {
        let place = self.next_place();
        self.uses.push((name, role, place));
    }

    fn declare_function(&mut self, scope: ScopeWord, name: &'ast Name, body: &'ast Block) {
        let is_global = match scope {
            ScopeWord::Global => true,
            ScopeWord::Local => false,
            ScopeWord::Unstated => self.current.id == ScopeId::FILE,
        };
        let is_ignored = if is_global {
            let earlier = self
                .resolution
                .scopes
                .global_callables
                .get(name.text.as_str());
            earlier == Some(&CallableKind::Function)
        } else {
            let earlier = self
                .current_scope()
                .by_key
                .get(&Key::Callable(&name.text))
                .copied();
            earlier.is_some_and(|earlier| self.resolution.local(earlier).is_function())
        };
        self.current_scope().functions.push(FunctionDefinition {
            name,
            body,
            is_global,
            is_ignored,
        });
        self.declare(name, Meaning::Function(body), is_global);
    }

    /// The walk must have passed the value that the declaration stores.
    fn declare(&mut self, name: &'ast Name, meaning: Meaning<'ast>, is_global: bool) {
        let definition = Definition {
            name,
            meaning,
            is_declaration: true,
        };
        let callable = match meaning {
            Meaning::Function(_) => Some(CallableKind::Function),
            Meaning::Lock(_) => Some(CallableKind::Lock),
            Meaning::Value(_) | Meaning::SomeValue => None,
        };
        if is_global {
            if let Some(kind) = callable {
                self.resolution
                    .scopes
                    .global_callables
                    .entry(&name.text)
                    .or_insert(kind);
            }
            return self
                .resolution
                .globals
                .entry(&name.text)
                .or_default()
                .add(definition);
        }
        let id = self.binding_for(name, callable);
        self.resolution.nodes.declarations.insert(address(name), id);
        self.resolution.locals[id.index()].add(definition);

        let certainty = &mut self.resolution.scopes.bindings[id.index()].certainty;
        if callable == Some(CallableKind::Function) {
            *certainty = Certainty::Throughout;
        } else if *certainty == Certainty::Nowhere && !self.current.is_conditional {
            *certainty = Certainty::From(self.position);
        }
    }

    /// The current scope's binding for a name, which is made by its first declaration.
    fn binding_for(&mut self, name: &'ast Name, callable: Option<CallableKind>) -> BindingId {
        // A callable changes the meaning of its name in all of its scope.
        let (key, possible_from) = match callable {
            Some(_) => (Key::Callable(&name.text), 0),
            None => (
                Key::Variable(&name.text),
                self.current.loop_start.unwrap_or(self.position),
            ),
        };
        let fresh = BindingId(self.resolution.locals.len() as u32);
        let id = *self.current_scope().by_key.entry(key).or_insert(fresh);
        if id == fresh {
            self.current_scope().bindings.push(id);
            self.resolution.locals.push(Symbol::default());
            self.resolution.scopes.bindings.push(Binding {
                key,
                scope: self.current.id,
                callable,
                possible_from,
                certainty: Certainty::Nowhere,
            });
        }
        id
    }

    fn finish(self) -> Resolution<'ast> {
        let mut resolution = self.resolution;
        for binding in &mut resolution.scopes.bindings {
            if matches!(binding.key, Key::Variable(name) if self.unset.contains(name)) {
                binding.certainty = Certainty::Nowhere;
            }
        }
        resolution.references.reserve_exact(self.uses.len());
        resolution.nodes.references.reserve(self.uses.len());
        for (name, role, place) in self.uses {
            resolution.add_reference(name, role, place);
        }
        resolution
    }
}

impl<'ast> Resolution<'ast> {
    fn add_reference(&mut self, name: &'ast Name, role: Role<'ast>, place: Place) {
        let lookup = self.scopes.look_up(&name.text, place);
        let mut reference = Reference {
            name,
            role,
            lookup,
            may_be_global: true,
        };
        let is_unconditional = |binding| self.scopes.is_unconditional(binding);
        if let Role::Write(meaning) = role {
            // SET releases a lock of the name, but stores in a variable.
            let variables = &reference.lookup.variable.locals;
            reference.may_be_global = !variables.iter().copied().any(is_unconditional);
            let definition = Definition {
                name,
                meaning,
                is_declaration: false,
            };
            for variable in variables {
                self.locals[variable.index()].add(definition);
            }
            if reference.may_be_global {
                self.globals.entry(&name.text).or_default().add(definition);
            }
        } else {
            let is_local = reference.locals().any(is_unconditional);
            reference.may_be_global = !is_local;
            for binding in reference.locals() {
                self.locals[binding.index()].is_used = true;
            }
        }
        self.nodes
            .references
            .insert(address(name), self.references.len());
        self.references.push(reference);
    }
}
