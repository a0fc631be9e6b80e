//! Each place where a file spells a name, with all that the name may mean there.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Name, Statement, StatementKind};
use kerbo_runtime::vm::machine::Control;
use kerbo_runtime::vm::tables::{self, api};
use kerbo_sema::names::{
    BindingId, CallableKind, Definition, Meaning, Reference, Resolution, Role, Symbol,
};

/// A declaration or a use of a name.
#[derive(Clone)]
pub struct Occurrence<'ast> {
    pub file: usize,
    pub name: &'ast Name,
    /// What it stores, if it is a declaration or an assignment.
    pub definition: Option<Definition<'ast>>,
    pub locals: Vec<BindingId>,
    pub may_be_global: bool,
    /// Renaming it would cut it off from a built-in that it may mean.
    pub may_be_builtin: bool,
}

/// What the scripts that may run with a file store under one global name.
#[derive(Clone, Copy, Default)]
pub struct Globals {
    pub has_variable: bool,
    pub has_callable: bool,
}

impl Globals {
    pub fn add(&mut self, symbol: &Symbol) {
        self.has_callable |= symbol.is_callable();
        self.has_variable |= symbol
            .definitions
            .iter()
            .any(|it| !it.meaning.is_callable());
    }
}

/// One name in one file.
pub struct Search<'a, 'ast> {
    pub file: usize,
    pub names: &'a Resolution<'ast>,
    /// The statements at the top of the file.
    pub body: &'a [Statement],
    pub name: &'a str,
    pub globals: Globals,
}

impl<'ast> Search<'_, 'ast> {
    /// In source order, without those that can only be built-ins.
    pub fn occurrences(&self) -> Vec<Occurrence<'ast>> {
        let mut found = Vec::new();
        let locals = self.names.locals().map(|(id, symbol)| (Some(id), symbol));
        let global = self.names.globals.get(self.name).map(|it| (None, it));
        for (local, symbol) in locals.chain(global) {
            let declarations = symbol.definitions.iter().take_while(|it| it.is_declaration);
            let named = declarations.take_while(|it| it.name.text == self.name);
            found.extend(named.map(|declaration| self.declaration(local, *declaration)));
        }
        let uses = self.names.references.iter();
        let named = uses.filter(|used| used.name.text == self.name);
        found.extend(named.filter_map(|used| self.reference(used)));
        found.sort_by_key(|occurrence| occurrence.name.span);
        found
    }

    fn declaration(&self, local: Option<BindingId>, made: Definition<'ast>) -> Occurrence<'ast> {
        let may_be_builtin = match made.meaning {
            Meaning::Lock(_) => Control::named(self.name).is_some(),
            Meaning::Function(_) => false,
            // The value goes to the built-in, or nowhere if that cannot be set.
            Meaning::Value(_) | Meaning::SomeValue => local.is_none() && self.is_builtin_variable(),
        };
        Occurrence {
            file: self.file,
            name: made.name,
            definition: Some(made),
            locals: Vec::from_iter(local),
            may_be_global: local.is_none(),
            may_be_builtin,
        }
    }

    fn reference(&self, used: &Reference<'ast>) -> Option<Occurrence<'ast>> {
        let lookup = &used.lookup;
        let is_call = matches!(used.role, Role::Call(_) | Role::Delegate);
        // A variable never hides a built-in function from a call.
        let calls_builtin_name = is_call && api::is_function(self.name);
        let is_function =
            lookup.known_as == Some(CallableKind::Function) && used.role.needs_value();
        let sees_variables = !calls_builtin_name && !matches!(used.role, Role::Unlock);
        let sees_callables = !matches!(used.role, Role::Unset);

        let mut locals = Vec::new();
        if sees_callables {
            locals.extend(&lookup.callable.locals);
        }
        if sees_variables {
            locals.extend(&lookup.variable.locals);
        }
        let misses_locals = sees_variables && !is_function && self.may_miss_local_variables(used);
        let may_be_global = (misses_locals && self.globals.has_variable)
            || (sees_callables && !lookup.callable.is_certain && self.globals.has_callable);
        if locals.is_empty() && !may_be_global {
            return None;
        }
        let may_be_builtin = if calls_builtin_name {
            // Which one another file calls depends on the order of loading.
            let has_arguments = matches!(used.role, Role::Call([_, ..]));
            lookup.known_as.is_none() || (!is_function && has_arguments)
        } else if self.is_builtin_variable() {
            misses_locals && !self.is_surely_locked(used)
        } else {
            let needs_no_arguments = tables::function(self.name).is_some_and(|it| it.accepts(0));
            misses_locals && !may_be_global && lookup.known_as.is_none() && needs_no_arguments
        };
        let definition = match used.role {
            Role::Write(meaning) => Some(Definition {
                name: used.name,
                meaning,
                is_declaration: false,
            }),
            _ => None,
        };
        Some(Occurrence {
            file: self.file,
            name: used.name,
            definition,
            locals,
            may_be_global,
            may_be_builtin,
        })
    }

    fn is_builtin_variable(&self) -> bool {
        api::variable(self.name).is_some()
    }

    /// Whether the use can run while none of its local variables exists.
    ///
    /// The resolution must allow for a function that is called before the locals around it are
    /// declared. That takes a call above the declaration, which is seldom there.
    fn may_miss_local_variables(&self, used: &Reference) -> bool {
        let variable = &used.lookup.variable;
        if variable.is_certain {
            return false;
        }
        let follows_declaration = |&local: &BindingId| {
            self.names.scopes.is_unconditional(local) && self.is_declared_before(local, used)
        };
        !variable.locals.iter().any(follows_declaration)
    }

    /// Whether a local's declaration runs before a use in a named function of its scope can.
    fn is_declared_before(&self, local: BindingId, used: &Reference) -> bool {
        let scope = &self.names.scopes[self.names.scopes[local].scope];
        let declaration = self.names.local(local).definitions[0];
        let end = match declaration.meaning {
            Meaning::Value(value) | Meaning::Lock(value) => value.span.end,
            Meaning::Function(_) | Meaning::SomeValue => declaration.name.span.end,
        };
        let is_in_function = |name: &Name| {
            let functions = &scope.functions;
            let next = functions.partition_point(|it| it.body.span.end <= name.span.start);
            functions
                .get(next)
                .is_some_and(|it| it.body.span.start < name.span.start)
        };
        let calls_function = |earlier: &Reference| {
            earlier.lookup.known_as == Some(CallableKind::Function) && !is_in_function(earlier.name)
        };
        let above = Span { end, ..scope.span };
        is_in_function(used.name)
            && !self
                .names
                .references_within(above)
                .iter()
                .any(calls_function)
    }

    /// Before its LOCK has run, and after an UNLOCK, the name of a lock reads the built-in.
    fn is_surely_locked(&self, used: &Reference) -> bool {
        let releases = |other: &Reference| {
            other.name.text == self.name && matches!(other.role, Role::Unlock | Role::Write(_))
        };
        // A LOCK of the file's own body has run by the time that the code below it does.
        let locks_above = |statement: &Statement| {
            statement.span.end <= used.name.span.start
                && matches!(&statement.kind, StatementKind::Lock { name, .. } if name.text == self.name)
        };
        used.lookup.known_as == Some(CallableKind::Lock)
            && (used.lookup.callable.is_certain || self.body.iter().any(locks_above))
            && !self.names.has_unlock_all()
            && !self.names.references.iter().any(releases)
    }
}
