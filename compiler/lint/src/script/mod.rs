//! What one script says, gathered in a single walk so that each rule is a short loop over it.

pub mod flow;
mod gather;
mod scopes;
pub mod signature;

use std::collections::BTreeMap;

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Block, Expr, ExprKind, File, Name, Statement};
use signature::Arity;

#[derive(Default)]
pub struct Script<'ast> {
    /// The statements at the top of the file.
    pub body: &'ast [Statement],
    /// Every statement, block and expression at any depth, in source order.
    pub statements: Vec<&'ast Statement>,
    pub blocks: Vec<&'ast Block>,
    pub exprs: Vec<&'ast Expr>,
    /// In source order.
    pub uses: Vec<Use<'ast>>,
    pub accesses: Vec<Access<'ast>>,
    pub locals: Vec<Symbol<'ast>>,
    pub globals: BTreeMap<&'ast str, Symbol<'ast>>,
    pub forbids_lazy_globals: bool,
    /// Of the file itself, if it parses.
    pub arity: Option<Arity>,
}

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
}

/// A name anywhere but in its declaration.
pub struct Use<'ast> {
    pub name: &'ast Name,
    pub role: Role<'ast>,
    /// Its index in [`Script::locals`]; `None` for a global or built-in.
    pub local: Option<usize>,
}

/// `object:name`
pub struct Access<'ast> {
    pub object: &'ast Expr,
    pub name: &'ast Name,
    pub role: Role<'ast>,
}

/// One name in one scope, with everything that this script stores under it.
#[derive(Default)]
pub struct Symbol<'ast> {
    pub definitions: Vec<Definition<'ast>>,
    /// Tracked for locals only.
    pub is_used: bool,
    is_function: bool,
    is_lock: bool,
}

#[derive(Clone, Copy)]
pub struct Definition<'ast> {
    pub name: &'ast Name,
    pub meaning: Meaning<'ast>,
    /// False for SET and its kin.
    pub is_declaration: bool,
}

#[derive(Clone, Copy)]
pub enum Meaning<'ast> {
    Value(&'ast Expr),
    /// A parameter, a FOR variable, or the target of ON, OFF, TOGGLE or LIST.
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
    fn add(&mut self, definition: Definition<'ast>) {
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

impl<'ast> Script<'ast> {
    pub fn new(file: &'ast File) -> Self {
        gather::gather(file)
    }

    /// What this script itself defines for a use.
    pub fn symbol(&self, used: &Use) -> Option<&Symbol<'ast>> {
        match used.local {
            Some(index) => self.locals.get(index),
            None => self.globals.get(used.name.text.as_str()),
        }
    }

    pub fn use_of(&self, name: &Name) -> Option<&Use<'ast>> {
        self.uses_within(name.span).first()
    }

    pub fn uses_within(&self, span: Span) -> &[Use<'ast>] {
        within(&self.uses, span, |used| used.name.span)
    }

    pub fn statements_within(&self, span: Span) -> &[&'ast Statement] {
        within(&self.statements, span, |statement| statement.span)
    }

    /// Every local and global name, each at least once.
    pub fn names(&self) -> impl Iterator<Item = &'ast str> {
        self.symbols()
            .filter_map(|symbol| symbol.definitions.first())
            .map(|first| first.name.text.as_str())
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol<'ast>> {
        self.locals.iter().chain(self.globals.values())
    }
}

/// The items that start inside `span`, of a list in source order.
fn within<T>(items: &[T], span: Span, span_of: impl Fn(&T) -> Span) -> &[T] {
    let before = |offset| items.partition_point(|item| span_of(item).start < offset);
    &items[before(span.start)..before(span.end)]
}

/// The name that `expr` is, if it is no more than that.
pub fn name_of(expr: &Expr) -> Option<&str> {
    if let ExprKind::Name(name) = &expr.kind {
        Some(&name.text)
    } else {
        None
    }
}

/// `expr` without any parentheses around it.
pub fn unwrapped(mut expr: &Expr) -> &Expr {
    while let ExprKind::Parenthesised(inner) = &expr.kind {
        expr = inner;
    }
    expr
}
