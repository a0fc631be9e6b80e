//! SET, TOGGLE, ON and OFF, and declarations.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Expr, ExprKind, Name};
use kerbo_runtime::vm::value::Value;

use super::Lowering;
use super::operands::Operand;
use crate::ir::{Op, ValueId};
use crate::lower::cost::*;

/// What is assigned.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Expr(&'a Expr),
    /// ON or OFF.
    Switch(bool),
    /// TOGGLE stores the opposite of the target's value.
    Opposite,
}

impl<'a> Lowering<'a> {
    pub(super) fn assign(&mut self, target: &'a Expr, source: Source<'a>) {
        match &target.kind {
            ExprKind::Parenthesised(inner) => self.assign(inner, source),
            ExprKind::Name(name) => self.assign_name(name, source),
            // kOS ignores the parentheses.
            ExprKind::Call { callee, .. }
                if matches!(callee.kind, ExprKind::Name(_) | ExprKind::Suffix { .. }) =>
            {
                self.assign(callee, source);
            }
            ExprKind::Suffix { object, name } => {
                let object = self.operand(object, false);
                let get = Op::GetSuffix(self.builder.cache(&name.text));
                let operands = self.with_source(target, vec![object], source, get);
                let cache = self.builder.cache(&name.text);
                self.builder
                    .emit_at(name.span, Op::SetSuffix(cache), &operands);
            }
            ExprKind::Index { object, index } => {
                let parts = vec![self.operand(object, false), self.operand(index, false)];
                let operands = self.with_source(target, parts, source, Op::GetIndex);
                match self.key_cache(index) {
                    Some(cache) => self.builder.emit_at(
                        index.span,
                        Op::SetKey(cache),
                        &[operands[0], operands[2]],
                    ),
                    None => self.builder.emit_at(index.span, Op::SetIndex, &operands),
                };
            }
            _ => self.builder.fail(
                target.span,
                "this cannot be set",
                "only a variable, a suffix or an indexed item can",
            ),
        }
    }

    /// The parts of a target, then the value for it. `get` reads the target from its parts.
    fn with_source(
        &mut self,
        target: &Expr,
        parts: Vec<Operand<'a>>,
        source: Source<'a>,
        get: Op,
    ) -> Vec<ValueId> {
        let value = self.source(source);
        self.builder.charge(SET);
        let mut operands: Vec<_> = parts.into_iter().map(|part| self.read(part)).collect();
        let value = match value {
            Some(value) => self.read(value),
            None => {
                self.builder.charge(GET + TO_BOOLEAN + NOT);
                let old = self.builder.emit_at(target.span, get, &operands);
                self.opposite(target.span, old)
            }
        };
        operands.push(value);
        operands
    }

    fn source(&mut self, source: Source<'a>) -> Option<Operand<'a>> {
        match source {
            Source::Expr(expr) => Some(self.operand(expr, true)),
            Source::Switch(on) => {
                self.builder.charge(PUSH);
                Some(Operand::Ready(self.builder.constant(Value::boolean(on))))
            }
            Source::Opposite => None,
        }
    }

    fn opposite(&mut self, span: Span, value: ValueId) -> ValueId {
        let truth = self.builder.emit_at(span, Op::Truth, &[value]);
        self.builder.emit(Op::Not, &[truth])
    }

    fn assign_name(&mut self, name: &'a Name, source: Source<'a>) {
        let Some(value) = self.source(source) else {
            return self.toggle(name);
        };
        self.builder.charge(STORE);
        let value = self.read(value);
        self.unlock(name);
        self.variables().write(name, value);
    }

    /// A lock is read, and stays locked.
    fn toggle(&mut self, name: &'a Name) {
        let is_known = self.is_callable(name);
        self.depending_on(is_known, |lowering, is_known| {
            let read = if is_known { NOTHING } else { PUSH };
            lowering.builder.charge(read + TO_BOOLEAN + NOT + STORE);
            let old = if is_known {
                lowering.call_name(name, &[], true)
            } else {
                lowering.variables().read_for_toggle(name)
            };
            let new = lowering.opposite(name.span, old);
            lowering.variables().write(name, new);
        });
    }

    pub(super) fn declaration(&mut self, name: &'a Name, value: &'a Expr) {
        let value = self.consume(value, STORE);
        self.variables().declare(name, value);
    }
}
