//! The types that expressions surely have.
//!
//! A variable has a type only if everything ever stored in it has that type, so the order of statements plays no part.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{
    BinaryOperator, Block, Expr, ExprKind, Name, PrefixOperator, StatementKind,
};
use rustc_hash::FxHashMap;

use crate::archive::Archive;
use crate::builtins::{self, Builtin, Type};
use crate::script::flow::own_statements;
use crate::script::{Meaning, Script, Symbol, Use};

/// Each round lets a type pass through one more variable.
const ROUNDS: usize = 3;

pub struct Types<'a> {
    archive: &'a Archive<'a>,
    script: &'a Script<'a>,
    /// No two expressions have the same span.
    exprs: FxHashMap<Span, Type>,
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
            ExprKind::Name(name) => {
                builtins::function(&name.text).filter(|_| !self.may_be_callable(name))
            }
            ExprKind::Suffix { object, name } => self.of(object)?.suffix(&name.text),
            _ => None,
        }
    }

    /// The type of the variable that a use reaches, or of the result of the function or lock.
    pub fn of_use(&self, used: &Use) -> Option<Type> {
        let name = used.name.text.as_str();
        match used.local {
            // A function or lock of any scope beats a local variable.
            Some(_) if self.archive.is_callable(name) => None,
            Some(index) => *self.locals.get(index)?,
            None => match builtins::variable(name) {
                Some(builtin) => builtin
                    .result()
                    .filter(|_| !self.archive.definers.contains_key(name)),
                None => self.globals.get(name).copied(),
            },
        }
    }

    fn may_be_callable(&self, name: &Name) -> bool {
        let symbol = self
            .script
            .use_of(name)
            .and_then(|used| self.script.symbol(used));
        symbol.is_some_and(Symbol::is_callable) || self.archive.is_callable(&name.text)
    }

    fn type_variables(&mut self) {
        self.locals = self
            .script
            .locals
            .iter()
            .map(|symbol| self.of_symbol(symbol))
            .collect();
        let is_private = |name: &str| {
            self.archive
                .definers
                .get(name)
                .is_some_and(|files| files.len() == 1)
                && !self.archive.mentions.definitions.contains(name)
        };
        let globals = self
            .script
            .globals
            .iter()
            .filter(|(name, _)| is_private(name));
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
        body.statements
            .last()
            .filter(|last| matches!(last.kind, StatementKind::Return(_)))?;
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
            return builtin.result().filter(|_| builtin.is_method());
        }
        let ExprKind::Name(name) = &callee.kind else {
            return None;
        };
        let symbol = self.script.symbol(self.script.use_of(name)?)?;
        self.of(callee).filter(|_| {
            symbol
                .definitions
                .iter()
                .all(|definition| definition.meaning.is_callable())
        })
    }

    fn compute(&self, expr: &Expr) -> Option<Type> {
        match &expr.kind {
            ExprKind::Number(_) => Some(Type::SCALAR),
            ExprKind::String(_) => Some(Type::STRING),
            ExprKind::Boolean(_) => Some(Type::BOOLEAN),
            ExprKind::Function(_) | ExprKind::Delegate(_) => Some(Type::DELEGATE),
            ExprKind::Name(name) => self.of_use(self.script.use_of(name)?),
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
            // A dotted name is text, but it has its own warning, which one about its type would only repeat.
            ExprKind::Dotted(_) | ExprKind::And(_) | ExprKind::Or(_) | ExprKind::Index { .. } => {
                None
            }
        }
    }
}

/// The type that all have, if there is one.
fn common(mut types: impl Iterator<Item = Option<Type>>) -> Option<Type> {
    let first = types.next()?;
    first.filter(|_| types.all(|other| other == first))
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
