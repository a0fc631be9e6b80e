//! Expressions, and the late reading of bare variables.
//!
//! kOS pushes a variable's name and reads it only when the value is consumed, so `x + f()` sees what `f` did to
//! `x` (`evaluation/bare_variable_read_late.ks`). An [`Operand`] is an expression in that state.

use kerbo_grammar::ast::{BinaryOperator, Expr, ExprKind, Name, PrefixOperator};
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::Slot;
use kerbo_runtime::vm::tables::api;
use kerbo_runtime::vm::value::Value;

use super::earlier::Fact;
use super::scopes::Key;
use super::{LocalId, Lowering, Question};
use crate::ir::{Op, Operands, ValueId};

pub(super) enum Operand<'a> {
    Ready(ValueId),
    Unread(&'a Name),
    Merged(Merge<'a>),
}

/// The operand that several paths give, some of which may leave a variable unread.
pub(super) struct Merge<'a> {
    value: LocalId,
    /// Which of `unread` is to be read, counting from 1.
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
            Operand::Unread(name) => self.read_variable(name),
            Operand::Merged(merge) => {
                for (name, number) in merge.unread.into_iter().zip(1..) {
                    let pair = [
                        self.builder.load(merge.choice),
                        self.builder.constant(Value::number(number.into())),
                    ];
                    let is_chosen = self.emit_at(name.span, Op::Binary(Operator::Equal), &pair);
                    self.only_if(is_chosen, true, |lowering| {
                        let value = lowering.read_variable(name);
                        lowering.builder.store(merge.value, value);
                    });
                }
                self.builder.load(merge.value)
            }
        }
    }

    pub(super) fn begin_merge(&mut self, is_eager: bool) -> Merge<'a> {
        let (value, choice) = (self.scopes.temporary(), self.scopes.temporary());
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
            // A built-in variable is a safepoint, which must come after the consumer's charge on every engine.
            Operand::Unread(name) if !merge.is_eager || api::variable(&name.text).is_some() => {
                merge.unread.push(name);
                self.builder.store_constant(merge.value, Value::ZERO);
                self.builder.store_constant(merge.choice, unread(merge));
            }
            Operand::Merged(inner) if !inner.unread.is_empty() => {
                let (value, choice) = (
                    self.builder.load(inner.value),
                    self.builder.load(inner.choice),
                );
                self.builder.store(merge.value, value);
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

    /// `is_last` says that nothing else is evaluated before the operand is consumed.
    pub(super) fn operand(&mut self, expr: &'a Expr, is_last: bool) -> Operand<'a> {
        let value = match &expr.kind {
            ExprKind::Name(name) => return self.bare_name(name, is_last),
            ExprKind::Parenthesised(inner)
            | ExprKind::Prefix {
                operator: PrefixOperator::Plus,
                operand: inner,
            } => {
                return self.operand(inner, is_last);
            }
            ExprKind::Choose {
                then,
                condition,
                otherwise,
            } => {
                return self.choose(condition, [then, otherwise], is_last);
            }
            ExprKind::And(operands) => return self.logic(operands, false, is_last),
            ExprKind::Or(operands) => return self.logic(operands, true, is_last),
            ExprKind::Number(number) => self.literal(Value::number(*number)),
            ExprKind::Boolean(truth) => self.literal(Value::boolean(*truth)),
            ExprKind::String(text) | ExprKind::Dotted(text) => {
                self.builder.charge(1);
                self.text(text)
            }
            ExprKind::Function(body) => self.anonymous_function(body),
            ExprKind::Binary {
                operator,
                operator_span,
                left,
                right,
            } => {
                let operands = self.consume_all(None, [&**left, right].into_iter(), 1);
                self.emit_at(
                    *operator_span,
                    Op::Binary(operator_of(*operator)),
                    &operands,
                )
            }
            ExprKind::Prefix {
                operator: PrefixOperator::Minus,
                operand,
            } => {
                let operand = self.consume(operand, 1);
                self.emit_at(expr.span, Op::Negate, &[operand])
            }
            ExprKind::Prefix {
                operator: PrefixOperator::Not,
                operand,
            } => {
                let truth = self.truth(operand, 1);
                self.builder.emit(Op::Not, &[truth])
            }
            ExprKind::Prefix {
                operator: PrefixOperator::Defined,
                operand,
            } => self.defined(operand),
            ExprKind::Suffix { object, name } if name.text == "call" => {
                self.call_without_parentheses(object, name)
            }
            ExprKind::Suffix { object, name } => {
                let object = self.consume(object, 1);
                let cache = self.program.slot(Slot::Cache(name.text.clone()));
                self.emit_at(name.span, Op::GetSuffix(cache), &[object])
            }
            ExprKind::Index { object, index } => {
                let operands = self.consume_all(None, [&**object, index].into_iter(), 1);
                match self.key_cache(index) {
                    Some(cache) => self.emit_at(index.span, Op::GetKey(cache), &operands[..1]),
                    None => self.emit_at(index.span, Op::GetIndex, &operands),
                }
            }
            ExprKind::Call { callee, arguments } => self.call(callee, arguments),
            ExprKind::Delegate(operand) => self.delegate(operand),
        };
        Operand::Ready(value)
    }

    /// A cache for an index that is a constant string.
    pub(super) fn key_cache(&mut self, index: &Expr) -> Option<kerbo_runtime::vm::program::SlotId> {
        let ExprKind::String(key) = &index.kind else {
            return None;
        };
        Some(self.program.slot(Slot::Cache(key.clone())))
    }

    fn literal(&mut self, value: Value) -> ValueId {
        self.builder.charge(1);
        self.builder.constant(value)
    }

    /// A call if the name is known as a function or lock, else the variable.
    pub(super) fn bare_name(&mut self, name: &'a Name, is_last: bool) -> Operand<'a> {
        let meaning = |lowering: &mut Self, is_known| match is_known {
            true => Operand::Ready(lowering.call_name(name, &[], true)),
            false => {
                lowering.builder.charge(1);
                Operand::Unread(name)
            }
        };
        match self.is_known(&name.text, Question::Callable) {
            Fact::Holds(is_known) => meaning(self, is_known),
            flag => {
                let mut merge = self.begin_merge(is_last);
                self.depending_on(flag, |lowering, is_known| {
                    let operand = meaning(lowering, is_known);
                    lowering.contribute(&mut merge, operand);
                });
                Operand::Merged(merge)
            }
        }
    }

    fn defined(&mut self, operand: &'a Expr) -> ValueId {
        let result = self.scopes.temporary();
        self.builder.store_constant(result, Value::FALSE);
        let test = |lowering: &mut Self, key| {
            lowering.builder.charge(2);
            let found = lowering.look_up(key);
            let is_present = lowering.builder.emit(Op::IsPresent, &[found]);
            lowering.builder.store(result, is_present);
        };
        match &operand.kind {
            ExprKind::Parenthesised(inner) => return self.defined(inner),
            ExprKind::Name(name) => {
                let is_known = self.is_known(&name.text, Question::Callable);
                self.depending_on(is_known, |lowering, is_known| match is_known {
                    true => {
                        lowering.call_name(name, &[], true);
                        lowering.builder.charge(1);
                    }
                    false if api::variable(&name.text).is_some() => {
                        lowering.builder.charge(2);
                        lowering.builder.store_constant(result, Value::TRUE);
                    }
                    false => test(lowering, Key::Variable(&name.text)),
                });
            }
            ExprKind::Delegate(inner) if let ExprKind::Name(name) = &inner.kind => {
                test(self, Key::Callable(&name.text))
            }
            // The specification promises False even where kOS fails on a missing name or suffix.
            ExprKind::Suffix { .. } if let Some(length) = plain_chain_length(operand) => {
                self.builder.charge(length + 1)
            }
            _ => {
                self.consume(operand, 1);
            }
        }
        self.builder.load(result)
    }
}

/// The number of names in `a:b:c`.
fn plain_chain_length(expr: &Expr) -> Option<u32> {
    match &expr.kind {
        ExprKind::Name(_) => Some(1),
        ExprKind::Suffix { object, .. } => Some(plain_chain_length(object)? + 1),
        _ => None,
    }
}

fn operator_of(operator: BinaryOperator) -> Operator {
    match operator {
        BinaryOperator::Add => Operator::Add,
        BinaryOperator::Subtract => Operator::Subtract,
        BinaryOperator::Multiply => Operator::Multiply,
        BinaryOperator::Divide => Operator::Divide,
        BinaryOperator::Power => Operator::Power,
        BinaryOperator::Equal => Operator::Equal,
        BinaryOperator::NotEqual => Operator::NotEqual,
        BinaryOperator::Less => Operator::Less,
        BinaryOperator::Greater => Operator::Greater,
        BinaryOperator::LessOrEqual => Operator::LessOrEqual,
        BinaryOperator::GreaterOrEqual => Operator::GreaterOrEqual,
    }
}
