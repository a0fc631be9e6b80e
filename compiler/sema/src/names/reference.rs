//! The uses of names and suffixes.

use kerbo_grammar::ast::{Expr, Name};

use super::scopes::{BindingId, Lookup};
use super::symbol::Meaning;

/// How a name or suffix is used.
#[derive(Clone, Copy)]
pub enum Role<'ast> {
    Read,
    Call(&'ast [Expr]),
    /// `name@`
    Delegate,
    Write(Meaning<'ast>),
    Toggle,
    /// Under DEFINED, or as the path of RUNPATH: a place where it need not exist.
    Probe,
    Unset,
    Unlock,
}

impl Role<'_> {
    /// Whether the use fails if the name does not exist.
    pub fn needs_value(self) -> bool {
        matches!(self, Role::Read | Role::Call(_) | Role::Delegate)
    }

    pub fn is_write(self) -> bool {
        matches!(self, Role::Write(_))
    }
}

/// A name anywhere but in its declaration.
pub struct Reference<'ast> {
    pub name: &'ast Name,
    pub role: Role<'ast>,
    pub lookup: Lookup,
    /// Whether the author can have meant a global or a built-in.
    ///
    /// This is narrower than what `lookup` allows. A function that is called before a local of its
    /// file is declared does reach the global, but nobody means it to.
    pub may_be_global: bool,
}

impl Reference<'_> {
    /// The locals that the use may touch: callables, which take precedence, and then variables.
    pub fn locals(&self) -> impl Iterator<Item = BindingId> {
        let Lookup {
            callable, variable, ..
        } = &self.lookup;
        let (callables, variables) = match self.role {
            Role::Unlock => (&callable.locals[..], &[][..]),
            Role::Unset => (&[][..], &variable.locals[..]),
            _ => (&callable.locals[..], &variable.locals[..]),
        };
        callables.iter().chain(variables).copied()
    }

    pub fn may_be_local(&self) -> bool {
        self.locals().next().is_some()
    }

    /// Whether kOS compiles the bare name as a call, going by this file alone.
    pub fn is_known_callable(&self) -> bool {
        self.lookup.known_as.is_some()
    }
}

/// `object:name`
pub struct Access<'ast> {
    pub object: &'ast Expr,
    pub name: &'ast Name,
    pub role: Role<'ast>,
}
