//! What is known of memory at a place in a function. Value numbering carries it along the edges.

use crate::ir::{Op, Operands, Type, Value};

/// An operation on certain operands. Two instructions with one expression give one value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Expression {
    pub op: Op,
    pub ty: Type,
    pub operands: Operands,
}

impl Expression {
    pub fn new(op: Op, ty: Type, operands: &[Value]) -> Self {
        Self {
            op,
            ty,
            operands: Operands::from_slice(operands),
        }
    }

    /// Whether it loads a global or a captured variable.
    pub fn is_variable(&self) -> bool {
        matches!(self.op, Op::Load(field) if field.is_variable())
    }
}

/// The reads whose results still hold. A `New` stands for a cell that is still as it was made.
#[derive(Clone, Default)]
pub(super) struct Available(Vec<(Expression, Value)>);

impl Available {
    /// The list is short, so that copying it from block to block stays cheap.
    const CAPACITY: usize = 96;

    pub fn get(&self, expression: &Expression) -> Option<Value> {
        self.0
            .iter()
            .rev()
            .find(|(known, _)| known == expression)
            .map(|&(_, value)| value)
    }

    pub fn is_intact(&self, cell: Value) -> bool {
        self.0
            .iter()
            .rev()
            .any(|(known, value)| *value == cell && matches!(known.op, Op::New(_)))
    }

    pub fn insert(&mut self, expression: Expression, value: Value) {
        if self.0.len() == Self::CAPACITY {
            // Variables are read again most often, so they are the last to be forgotten.
            let oldest = self.0.iter().position(|(known, _)| !known.is_variable());
            self.0.remove(oldest.unwrap_or(0));
        }
        self.0.push((expression, value));
    }

    /// Forgets what `writer` may change.
    pub fn apply(&mut self, writer: Op) {
        self.0.retain(|(known, _)| !known.op.is_changed_by(writer));
    }

    /// Keeps the entries for which `update` gives a value, with that value.
    pub fn update(&mut self, mut update: impl FnMut(&Expression, Value) -> Option<Value>) {
        self.0.retain_mut(|(expression, value)| {
            update(expression, *value)
                .map(|updated| *value = updated)
                .is_some()
        });
    }
}
