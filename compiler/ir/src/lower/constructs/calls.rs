//! Calls and delegates.

use kerbo_grammar::ast::{Expr, ExprKind, Name};
use kerbo_sema::operations::is_builtin_function;

use super::Lowering;
use super::operands::Operand;
use crate::ir::{Op, ValueId, intrinsic};
use crate::lower::cost::*;
use crate::lower::earlier::Fact;

impl<'a> Lowering<'a> {
    pub(super) fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr]) -> ValueId {
        match &callee.kind {
            ExprKind::Name(name) if is_builtin_function(&name.text) => {
                self.call_builtin_name(name, arguments)
            }
            ExprKind::Name(name) => {
                let is_known = self.resolution.lookup(name).known_as.is_some();
                self.call_name(name, arguments, is_known)
            }
            ExprKind::Suffix { object, name } => {
                let object = self.consume(object, GET);
                self.builder.charge(PUSH_MARKER);
                let operands =
                    self.consume_all(Some(Operand::Ready(object)), arguments.iter(), CALL);
                self.builder.call_suffix(name, &operands)
            }
            _ => {
                let called = self.operand(callee, arguments.is_empty());
                self.builder.charge(PUSH_MARKER);
                let operands = self.consume_all(Some(called), arguments.iter(), CALL);
                self.builder.emit_at(callee.span, Op::CallValue, &operands)
            }
        }
    }

    /// The built-in function, unless a script's function or lock of that name is known.
    fn call_builtin_name(&mut self, name: &'a Name, arguments: &'a [Expr]) -> ValueId {
        self.builder.charge(PUSH_MARKER);
        let arguments = self.consume_all(None, arguments.iter(), CALL);
        self.known_or_not(name, |lowering, is_known| {
            if is_known {
                lowering.variables().call(name, &arguments, true)
            } else {
                lowering
                    .builder
                    .call_builtin(name.span, &name.text, &arguments)
            }
        })
    }

    /// The value that `case` gives, told whether the name is known as a function or lock.
    fn known_or_not(
        &mut self,
        name: &Name,
        mut case: impl FnMut(&mut Self, bool) -> ValueId,
    ) -> ValueId {
        let fact = self.is_callable(name);
        if let Fact::Holds(is_known) = fact {
            return case(self, is_known);
        }
        let result = self.locals.temporary();
        self.depending_on(fact, |lowering, is_known| {
            let value = case(lowering, is_known);
            lowering.builder.store(result, value);
        });
        self.builder.load(result)
    }

    /// Calls a script's function or lock, or else the delegate in a variable.
    pub(super) fn call_name(
        &mut self,
        name: &Name,
        arguments: &'a [Expr],
        expects_callable: bool,
    ) -> ValueId {
        self.builder.charge(PUSH_MARKER);
        let arguments = self.consume_all(None, arguments.iter(), CALL);
        self.variables().call(name, &arguments, expects_callable)
    }

    /// `operand@`
    pub(super) fn delegate(&mut self, operand: &'a Expr) -> ValueId {
        let ExprKind::Name(name) = &operand.kind else {
            return self.consume(operand, NOTHING);
        };
        if !is_builtin_function(&name.text) {
            return self.user_delegate(name);
        }
        self.known_or_not(name, |lowering, is_known| {
            if is_known {
                return lowering.user_delegate(name);
            }
            // kOS calls a built-in that makes the delegate from the name.
            lowering.builder.charge(PUSH_MARKER + PUSH + CALL);
            let spelling = lowering.builder.text(&name.text);
            lowering
                .builder
                .call_builtin(name.span, intrinsic::BUILTIN_DELEGATE, &[spelling])
        })
    }

    fn user_delegate(&mut self, name: &Name) -> ValueId {
        self.builder.charge(PUSH);
        self.variables().delegate(name)
    }
}
