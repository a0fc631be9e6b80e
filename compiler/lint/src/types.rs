//! The types that expressions surely have.
//!
//! A variable has a type only if everything ever stored in it has that type, so the order of
//! statements plays no part.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{
    BinaryOperator, Block, Expr, ExprKind, Name, PrefixOperator, StatementKind,
};
use kerbo_sema::names::{Meaning, Reference, Symbol};
use rustc_hash::FxHashMap;

use crate::archive::Archive;
use crate::builtins::{self, Builtin, Type};
use crate::script::Script;
use crate::script::flow::own_statements;

/// Each round lets a type pass through one more variable.
const ROUNDS: usize = 3;

pub struct Types<'a> {
    archive: &'a Archive<'a>,
    script: &'a Script<'a>,
    /// No two expressions have the same span.
    exprs: FxHashMap<Span, Type>,
    /// By binding.
    locals: Vec<Option<Type>>,
    globals: FxHashMap<&'a str, Type>,
}

impl<'a> Types<'a> {
    pub fn infer(archive: &'a Archive<'a>, script: &'a Script<'a>) -> Self {
        let mut types = Types {
            archive,
            script,
            exprs: FxHashMap::default(),
            locals: Vec::new(),
            globals: FxHashMap::default(),
        };
        // In reverse source order, operands come before the expressions that hold them.
        let mut untyped: Vec<&Expr> = script.exprs.iter().rev().copied().collect();
        for _ in 0..ROUNDS {
            types.type_variables();
            untyped.retain(|expr| {
                types
                    .compute(expr)
                    .map(|found| types.exprs.insert(expr.span, found))
                    .is_none()
            });
        }
        types
    }

    pub fn of(&self, expr: &Expr) -> Option<Type> {
        self.exprs.get(&expr.span).copied()
    }

    /// The built-in function or suffix that `callee` stands for.
    pub fn builtin_callee(&self, callee: &Expr) -> Option<Builtin> {
        match &callee.kind {
            ExprKind::Name(name) if self.may_be_callable(name) => None,
            ExprKind::Name(name) => builtins::function(&name.text),
            ExprKind::Suffix { object, name } => self.of(object)?.suffix(&name.text),
            _ => None,
        }
    }

    /// The type of the variable that a use reaches, or of the result of the function or lock.
    fn of_reference(&self, used: &Reference) -> Option<Type> {
        let name = used.name.text.as_str();
        if !used.may_be_local() {
            return match builtins::variable(name) {
                Some(_) if self.archive.definers.contains_key(name) => None,
                Some(builtin) => builtin.result(),
                None => self.globals.get(name).copied(),
            };
        }
        let has_global = self.archive.may_define(name) || builtins::is_name(name);
        // A global function or lock beats a local variable.
        if self.archive.is_callable(name)
            || (used.may_be_global && has_global)
            || self.script.damaged_words.contains(name)
        {
            return None;
        }
        common(used.locals().map(|binding| self.locals[binding.index()]))
    }

    fn may_be_callable(&self, name: &Name) -> bool {
        self.script.names.lookup(name).known_as.is_some() || self.archive.is_callable(&name.text)
    }

    fn type_variables(&mut self) {
        let names = &self.script.names;
        self.locals = names
            .locals()
            .map(|(_, symbol)| self.of_symbol(symbol))
            .collect();
        let is_private = |name: &str| {
            let definers = self.archive.definers.get(name);
            definers.is_some_and(|files| files.len() == 1)
                && !self.archive.mentions.may_define(name)
        };
        let globals = names.globals.iter().filter(|(name, _)| is_private(name));
        self.globals = globals
            .filter_map(|(name, symbol)| Some((*name, self.of_symbol(symbol)?)))
            .collect();
    }

    fn of_symbol(&self, symbol: &Symbol) -> Option<Type> {
        let stored = symbol
            .definitions
            .iter()
            .map(|definition| match definition.meaning {
                Meaning::Value(value) | Meaning::Lock(value) => self.of(value),
                Meaning::Function(body) => self.result_of(body),
                Meaning::SomeValue => None,
            });
        common(stored)
    }

    fn result_of(&self, body: &Block) -> Option<Type> {
        let always_returns = matches!(body.statements.last()?.kind, StatementKind::Return(_));
        if !always_returns || self.script.is_damaged(body.span) {
            return None;
        }
        common(own_statements(&body.statements).iter().filter_map(
            |statement| match &statement.kind {
                StatementKind::Return(value) => {
                    Some(value.as_ref().and_then(|value| self.of(value)))
                }
                _ => None,
            },
        ))
    }

    fn of_call(&self, callee: &Expr) -> Option<Type> {
        if let Some(builtin) = self.builtin_callee(callee) {
            return if builtin.is_method() {
                builtin.result()
            } else {
                None
            };
        }
        let ExprKind::Name(name) = &callee.kind else {
            return None;
        };
        let names = &self.script.names;
        let mut definitions = names
            .symbols_for(names.reference(name)?)
            .flat_map(|symbol| &symbol.definitions);
        // The type of a variable is not that of a call of its delegate.
        let is_callable = definitions.next()?.meaning.is_callable()
            && definitions.all(|definition| definition.meaning.is_callable());
        if is_callable { self.of(callee) } else { None }
    }

    fn compute(&self, expr: &Expr) -> Option<Type> {
        match &expr.kind {
            ExprKind::Number(_) => Some(Type::SCALAR),
            ExprKind::String(_) => Some(Type::STRING),
            ExprKind::Boolean(_) => Some(Type::BOOLEAN),
            ExprKind::Function(_) | ExprKind::Delegate(_) => Some(Type::DELEGATE),
            ExprKind::Name(name) => self.of_reference(self.script.names.reference(name)?),
            ExprKind::Parenthesised(inner) => self.of(inner),
            ExprKind::Choose {
                then, otherwise, ..
            } => self
                .of(then)
                .filter(|&first| self.of(otherwise) == Some(first)),
            ExprKind::Prefix {
                operator: PrefixOperator::Not | PrefixOperator::Defined,
                ..
            } => Some(Type::BOOLEAN),
            ExprKind::Prefix { operand, .. } => self.of(operand),
            ExprKind::Binary {
                operator,
                left,
                right,
                ..
            } => binary(*operator, self.of(left), self.of(right)),
            ExprKind::Suffix { .. } => self.builtin_callee(expr)?.result(),
            ExprKind::Call { callee, .. } => self.of_call(callee),
            // A dotted name is text, but it has its own warning, which one about its type would
            // only repeat.
            ExprKind::Dotted(_) | ExprKind::And(_) | ExprKind::Or(_) | ExprKind::Index { .. } => {
                None
            }
        }
    }
}

/// The type that all have, if there is one.
fn common(mut types: impl Iterator<Item = Option<Type>>) -> Option<Type> {
    let first = types.next()??;
    types.all(|other| other == Some(first)).then_some(first)
}

fn binary(operator: BinaryOperator, left: Option<Type>, right: Option<Type>) -> Option<Type> {
    use BinaryOperator::*;
    match operator {
        Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual => {
            return Some(Type::BOOLEAN);
        }
        Add if [left, right].contains(&Some(Type::STRING)) => return Some(Type::STRING),
        _ => {}
    }
    match (left?, operator, right?) {
        (Type::SCALAR, _, Type::SCALAR) | (Type::VECTOR, Multiply, Type::VECTOR) => {
            Some(Type::SCALAR)
        }
        (Type::VECTOR, Add | Subtract, Type::VECTOR)
        | (Type::VECTOR, Multiply | Divide, Type::SCALAR)
        | (Type::SCALAR, Multiply, Type::VECTOR) => Some(Type::VECTOR),
        _ => None,
    }
}
