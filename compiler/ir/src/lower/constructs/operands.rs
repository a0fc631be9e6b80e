//! The late reading of bare variables.
//!
//! kOS pushes a variable's name and reads it only when the value is consumed, so `x + f()` sees
//! what `f` did to `x` (`evaluation/bare_variable_read_late.ks`). An [`Operand`] is an expression
//! in that state.

use kerbo_grammar::ast::{Expr, Name};
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::tables::api;
use kerbo_runtime::vm::value::Value;

use super::Lowering;
use crate::ir::{Op, Operands, ValueId};
use crate::lower::LocalId;
use crate::lower::builder::Branching;

pub(super) enum Operand<'a> {
    Ready(ValueId),
    Unread(&'a Name),
    Merged(Merge<'a>),
}

/// The operand that several paths give, some of which may leave a variable unread.
pub(super) struct Merge<'a> {
    value: LocalId,
    /// Which of `unread` is to be read, counting from 1. With 0, `value` is the result.
    choice: LocalId,
    unread: Vec<&'a Name>,
    /// Nothing happens before the operand is consumed, so each path can read at once.
    is_eager: bool,
}

impl<'a> Lowering<'a> {
    /// An expression whose value is consumed at once, by `cost` opcodes.
    pub(super) fn consume(&mut self, expr: &'a Expr, cost: u32) -> ValueId {
        let operand = self.operand(expr, true);
        self.builder.charge(cost);
        self.read(operand)
    }

    /// Evaluates `exprs` in order, and then consumes them together with what is `pending`.
    pub(super) fn consume_all(
        &mut self,
        pending: Option<Operand<'a>>,
        exprs: impl ExactSizeIterator<Item = &'a Expr>,
        cost: u32,
    ) -> Operands {
        let count = exprs.len();
        let mut operands = Vec::from_iter(pending);
        operands.extend(
            exprs
                .zip(1..)
                .map(|(expr, number)| self.operand(expr, number == count)),
        );
        self.builder.charge(cost);
        operands
            .into_iter()
            .map(|operand| self.read(operand))
            .collect()
    }

    pub(super) fn read(&mut self, operand: Operand<'a>) -> ValueId {
        match operand {
            Operand::Ready(value) => value,
            Operand::Unread(name) => self.variables().read(name),
            Operand::Merged(merge) => {
                for (name, number) in merge.unread.into_iter().zip(1..) {
                    let pair = [
                        self.builder.load(merge.choice),
                        self.builder.constant(Value::number(number.into())),
                    ];
                    let is_chosen =
                        self.builder
                            .emit_at(name.span, Op::Binary(Operator::Equal), &pair);
                    self.only_if(is_chosen, true, |lowering| {
                        let value = lowering.variables().read(name);
                        lowering.builder.store(merge.value, value);
                    });
                }
                self.builder.load(merge.value)
            }
        }
    }

    pub(super) fn begin_merge(&mut self, is_eager: bool) -> Merge<'a> {
        let value = self.locals.temporary();
        let choice = self.locals.temporary();
        self.builder.store_constant(choice, Value::ZERO);
        Merge {
            value,
            choice,
            unread: Vec::new(),
            is_eager,
        }
    }

    /// Makes `operand` the merge's result on the current path.
    pub(super) fn contribute(&mut self, merge: &mut Merge<'a>, operand: Operand<'a>) {
        let unread = |merge: &Merge<'a>| Value::number(merge.unread.len() as f64);
        match operand {
            // A built-in variable is a safepoint, which must come after the consumer's charge on
            // every engine.
            Operand::Unread(name) if !merge.is_eager || api::variable(&name.text).is_some() => {
                merge.unread.push(name);
                self.builder.store_constant(merge.value, Value::ZERO);
                self.builder.store_constant(merge.choice, unread(merge));
            }
            Operand::Merged(inner) if !inner.unread.is_empty() => {
                let value = self.builder.load(inner.value);
                let choice = self.builder.load(inner.choice);
                self.builder.store(merge.value, value);
                // The inner merge's variables are numbered after those that are here already.
                let is_unread = self.builder.emit(Op::Truth, &[choice]);
                let before = self.builder.constant(unread(merge));
                self.only_if(is_unread, true, |lowering| {
                    let choice = lowering.builder.emit(Op::Advance, &[choice, before]);
                    lowering.builder.store(merge.choice, choice);
                });
                merge.unread.extend(inner.unread);
            }
            operand => {
                let value = self.read(operand);
                self.builder.store(merge.value, value);
            }
        }
    }
}
