//! Expressions.

use kerbo_grammar::ast::{Expr, ExprKind, Name, PrefixOperator};
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::tables::api;
use kerbo_runtime::vm::value::Value;
use kerbo_sema::operations::{calls_before_index, operator_of, plain_chain_length};

use super::Lowering;
use super::operands::Operand;
use crate::ir::{Op, ValueId};
use crate::lower::cost::*;
use crate::lower::earlier::Fact;

impl<'a> Lowering<'a> {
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
                self.builder.charge(PUSH);
                self.builder.text(text)
            }
            ExprKind::Function(body) => self.anonymous_function(body),
            ExprKind::Binary {
                operator,
                operator_span,
                left,
                right,
            } => {
                let operands = self.consume_all(None, [&**left, right].into_iter(), OPERATOR);
                self.builder.emit_at(
                    *operator_span,
                    Op::Binary(operator_of(*operator)),
                    &operands,
                )
            }
            ExprKind::Prefix {
                operator: PrefixOperator::Minus,
                operand,
            } => {
                let operand = self.consume(operand, OPERATOR);
                self.builder.emit_at(expr.span, Op::Negate, &[operand])
            }
            ExprKind::Prefix {
                operator: PrefixOperator::Not,
                operand,
            } => {
                let truth = self.truth(operand, NOT);
                self.builder.emit(Op::Not, &[truth])
            }
            ExprKind::Prefix {
                operator: PrefixOperator::Defined,
                operand,
            } => self.defined(operand),
            ExprKind::Suffix { object, name } => {
                let object = self.consume(object, GET);
                self.builder.get_suffix(&mut self.locals, name, object)
            }
            ExprKind::Index { object, index } => {
                let is_known = |name: &Name| self.resolution.lookup(name).known_as.is_some();
                let empty_call = if calls_before_index(object, is_known) {
                    PUSH_MARKER + CALL
                } else {
                    NOTHING
                };
                let operands =
                    self.consume_all(None, [&**object, index].into_iter(), empty_call + GET);
                match self.key_cache(index) {
                    Some(cache) => {
                        self.builder
                            .emit_at(index.span, Op::GetKey(cache), &operands[..1])
                    }
                    None => self.builder.emit_at(index.span, Op::GetIndex, &operands),
                }
            }
            ExprKind::Call { callee, arguments } => self.call(callee, arguments),
            ExprKind::Delegate(operand) => self.delegate(operand),
        };
        Operand::Ready(value)
    }

    /// A cache for an index that is a constant string.
    pub(super) fn key_cache(&mut self, index: &Expr) -> Option<SlotId> {
        let ExprKind::String(key) = &index.kind else {
            return None;
        };
        Some(self.builder.cache(key))
    }

    fn literal(&mut self, value: Value) -> ValueId {
        self.builder.charge(PUSH);
        self.builder.constant(value)
    }

    /// A call if the name is known as a function or lock, else the variable.
    pub(super) fn bare_name(&mut self, name: &'a Name, is_last: bool) -> Operand<'a> {
        let meaning = |lowering: &mut Self, is_known| {
            if is_known {
                return Operand::Ready(lowering.call_name(name, &[], true));
            }
            lowering.builder.charge(PUSH);
            Operand::Unread(name)
        };
        match self.is_callable(name) {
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
        let result = self.locals.temporary();
        self.builder.store_constant(result, Value::FALSE);
        let test = |lowering: &mut Self, found| {
            let is_present = lowering.builder.emit(Op::IsPresent, &[found]);
            lowering.builder.store(result, is_present);
        };
        match &operand.kind {
            ExprKind::Parenthesised(inner) => return self.defined(inner),
            ExprKind::Name(name) => {
                let is_known = self.is_callable(name);
                self.depending_on(is_known, |lowering, is_known| {
                    if is_known {
                        lowering.call_name(name, &[], true);
                        return lowering.builder.charge(EXISTS);
                    }
                    lowering.builder.charge(PUSH + EXISTS);
                    if api::variable(&name.text).is_some() {
                        lowering.builder.store_constant(result, Value::TRUE);
                    } else {
                        let found = lowering.variables().find(name);
                        test(lowering, found);
                    }
                });
            }
            ExprKind::Delegate(inner) if let ExprKind::Name(name) = &inner.kind => {
                self.builder.charge(PUSH + EXISTS);
                let found = self.variables().find_callable(name);
                test(self, found);
            }
            // The specification promises False even where kOS fails on a missing name or suffix.
            ExprKind::Suffix { .. } if let Some(length) = plain_chain_length(operand) => {
                self.builder.charge(PUSH + GET * (length - 1) + EXISTS)
            }
            _ => {
                self.consume(operand, EXISTS);
            }
        }
        self.builder.load(result)
    }
}
