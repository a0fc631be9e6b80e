//! What a file stores under a name.

use kerbo_grammar::ast::{Block, Expr, ExprKind, Name};

/// A local or a global, with everything that this file may store in it.
#[derive(Default)]
pub struct Symbol<'ast> {
    /// The declarations in source order, and then the assignments.
    pub definitions: Vec<Definition<'ast>>,
    /// Whether any use but an assignment may mean it. This is tracked for locals only.
    pub is_used: bool,
    is_function: bool,
    is_lock: bool,
}

/// A place that gives a name a value.
#[derive(Clone, Copy)]
pub struct Definition<'ast> {
    pub name: &'ast Name,
    pub meaning: Meaning<'ast>,
    /// False for SET and its kin.
    pub is_declaration: bool,
}

/// What a definition stores.
#[derive(Clone, Copy)]
pub enum Meaning<'ast> {
    Value(&'ast Expr),
    /// A parameter, a FOR variable, or the target of ON, OFF or LIST.
    SomeValue,
    Function(&'ast Block),
    Lock(&'ast Expr),
}

impl<'ast> Meaning<'ast> {
    pub fn is_callable(self) -> bool {
        matches!(self, Meaning::Function(_) | Meaning::Lock(_))
    }

    /// The body of a named or anonymous function.
    pub fn function_body(self) -> Option<&'ast Block> {
        match self {
            Meaning::Function(body)
            | Meaning::Value(Expr {
                kind: ExprKind::Function(body),
                ..
            }) => Some(body),
            _ => None,
        }
    }
}

impl<'ast> Symbol<'ast> {
    pub(super) fn add(&mut self, definition: Definition<'ast>) {
        self.is_function |= matches!(definition.meaning, Meaning::Function(_));
        self.is_lock |= matches!(definition.meaning, Meaning::Lock(_));
        self.definitions.push(definition);
    }

    pub fn functions(&self) -> impl Iterator<Item = &Definition<'ast>> {
        self.definitions
            .iter()
            .filter(|definition| matches!(definition.meaning, Meaning::Function(_)))
    }

    pub fn is_function(&self) -> bool {
        self.is_function
    }

    /// Whether it is a function or a lock.
    pub fn is_callable(&self) -> bool {
        self.is_function || self.is_lock
    }
}
