//! Calls and delegates.

use kerbo_grammar::ast::{Expr, ExprKind, Name};
use kerbo_runtime::builtins::structures::lexicon::LEXICON;
use kerbo_runtime::vm::program::Slot;
use kerbo_runtime::vm::tables::{self, api};

use super::earlier::Fact;
use super::expressions::Operand;
use super::scopes::Key;
use super::{Lowering, Question};
use crate::ir::{Op, ValueId, intrinsic};

pub(super) fn is_builtin_function(name: &str) -> bool {
    api::is_function(name) || tables::function(name).is_some()
}

impl<'a> Lowering<'a> {
    pub(super) fn call(&mut self, callee: &'a Expr, arguments: &'a [Expr]) -> ValueId {
        match &callee.kind {
            ExprKind::Name(name) if is_builtin_function(&name.text) => {
                self.call_builtin_name(name, arguments)
            }
            ExprKind::Name(name) => {
                let is_known = self.scopes.callable_kind(&name.text).is_some()
                    || self.names.globals.contains_key(name.text.as_str());
                self.call_name(name, arguments, is_known)
            }
            ExprKind::Suffix { object, name } => {
                let object = self.consume(object, 1);
                self.builder.charge(1);
                let operands = self.consume_all(Some(Operand::Ready(object)), arguments.iter(), 1);
                let cache = self.program.slot(Slot::Cache(name.text.clone()));
                let op = if LEXICON.has_suffix(&name.text) {
                    Op::CallMethod(cache)
                } else {
                    Op::CallSuffix(cache)
                };
                self.emit_at(name.span, op, &operands)
            }
            _ => {
                let called = self.operand(callee, arguments.is_empty());
                self.builder.charge(1);
                let operands = self.consume_all(Some(called), arguments.iter(), 1);
                self.emit_at(callee.span, Op::CallValue, &operands)
            }
        }
    }

    /// `object:call` calls a delegate, but only reads a lexicon's key.
    pub(super) fn call_without_parentheses(&mut self, object: &'a Expr, name: &Name) -> ValueId {
        let (object, result) = (self.consume(object, 1), self.scopes.temporary());
        let is_delegate = self.call_builtin(name.span, intrinsic::IS_DELEGATE, &[object]);
        let get = Op::GetSuffix(self.program.slot(Slot::Cache(name.text.clone())));
        self.both_ways(is_delegate, |lowering, is_delegate| {
            let value = lowering.emit_at(
                name.span,
                if is_delegate { Op::CallValue } else { get },
                &[object],
            );
            lowering.builder.store(result, value);
        });
        self.builder.load(result)
    }

    /// The built-in function, unless a script's function or lock of that name is known.
    fn call_builtin_name(&mut self, name: &'a Name, arguments: &'a [Expr]) -> ValueId {
        self.builder.charge(1);
        let arguments = self.consume_all(None, arguments.iter(), 1);
        self.known_or_not(name, |lowering, is_known| match is_known {
            true => lowering.finish_call(name, &arguments, true),
            false => lowering.call_builtin(name.span, &name.text, &arguments),
        })
    }

    fn known_or_not(
        &mut self,
        name: &Name,
        mut case: impl FnMut(&mut Self, bool) -> ValueId,
    ) -> ValueId {
        let fact = self.is_known(&name.text, Question::Callable);
        if let Fact::Holds(is_known) = fact {
            return case(self, is_known);
        }
        let result = self.scopes.temporary();
        self.depending_on(fact, |lowering, is_known| {
            let value = case(lowering, is_known);
            lowering.builder.store(result, value);
        });
        self.builder.load(result)
    }

    /// `expects_callable` only spares the usual path from loading a global variable that it will not need.
    pub(super) fn call_name(
        &mut self,
        name: &Name,
        arguments: &'a [Expr],
        expects_callable: bool,
    ) -> ValueId {
        self.builder.charge(1);
        let arguments = self.consume_all(None, arguments.iter(), 1);
        self.finish_call(name, &arguments, expects_callable)
    }

    fn finish_call(
        &mut self,
        name: &Name,
        arguments: &[ValueId],
        expects_callable: bool,
    ) -> ValueId {
        let variable = Key::Variable(&name.text);
        let callable = self.look_up(Key::Callable(&name.text));
        let held = if expects_callable {
            self.look_up_local(variable)
        } else {
            self.look_up(variable)
        };
        let global = self.global(variable);
        self.emit_at(
            name.span,
            Op::CallName(global),
            &[&[callable, held], arguments].concat(),
        )
    }

    /// `operand@`
    pub(super) fn delegate(&mut self, operand: &'a Expr) -> ValueId {
        let ExprKind::Name(name) = &operand.kind else {
            return self.consume(operand, 0);
        };
        if !is_builtin_function(&name.text) {
            return self.user_delegate(name);
        }
        self.known_or_not(name, |lowering, is_known| {
            if is_known {
                return lowering.user_delegate(name);
            }
            lowering.builder.charge(3);
            let spelling = lowering.text(&name.text);
            lowering.call_builtin(name.span, intrinsic::BUILTIN_DELEGATE, &[spelling])
        })
    }

    fn user_delegate(&mut self, name: &Name) -> ValueId {
        self.builder.charge(1);
        let (callable, held) = (
            self.look_up(Key::Callable(&name.text)),
            self.look_up(Key::Variable(&name.text)),
        );
        let spelling = self.text(&name.text);
        self.call_builtin(name.span, intrinsic::DELEGATE, &[callable, held, spelling])
    }
}
