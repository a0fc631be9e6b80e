//! Statements that hand their operands to the library.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Command, Expr, ExprKind, Name};
use kerbo_runtime::vm::tables::api;
use kerbo_runtime::vm::value::Value;
use kerbo_sema::operations::{function_of, operands_before_names};

use super::Lowering;
use crate::ir::{ValueId, intrinsic};
use crate::lower::cost::*;

impl<'a> Lowering<'a> {
    pub(super) fn command(&mut self, span: Span, command: Command, operands: &'a [Expr]) {
        let function = function_of(command);
        let (values, names) =
            operands.split_at(operands_before_names(function).min(operands.len()));
        self.builder.charge(PUSH_MARKER);
        let mut arguments = self.consume_all(None, values.iter(), CALL);
        arguments.extend(names.iter().map(|name| self.file_name(name)));
        self.builder.call_builtin(span, function, &arguments);
        self.builder.charge(POP);
    }

    /// Where a file or volume is named, a bare name that is no variable stands for itself.
    fn file_name(&mut self, expr: &'a Expr) -> ValueId {
        let ExprKind::Name(name) = &expr.kind else {
            return self.consume(expr, NOTHING);
        };
        if api::variable(&name.text).is_some() {
            return self.consume(expr, NOTHING);
        }
        let result = self.locals.temporary();
        let is_known = self.is_callable(name);
        self.depending_on(is_known, |lowering, is_known| {
            let value = if is_known {
                lowering.call_name(name, &[], true)
            } else {
                lowering.variable_or_text(name)
            };
            lowering.builder.store(result, value);
        });
        self.builder.load(result)
    }

    fn variable_or_text(&mut self, name: &Name) -> ValueId {
        self.builder.charge(PUSH);
        self.variables().find_or_spell(name)
    }

    pub(super) fn wait(&mut self, span: Span, seconds: &'a Expr) {
        let seconds = self.consume(seconds, WAIT);
        self.builder.call_builtin(span, intrinsic::WAIT, &[seconds]);
    }

    /// The path is evaluated first, then the arguments from right to left.
    pub(super) fn run(
        &mut self,
        span: Span,
        path: &'a Expr,
        arguments: &'a [Expr],
        once: bool,
        volume: Option<&Expr>,
    ) {
        if let Some(volume) = volume {
            return self.builder.fail(
                volume.span,
                "RUN … ON does not work in kOS",
                "send the other processor a message",
            );
        }
        let path = self.file_name(path);
        let arguments = self.consume_all(None, arguments.iter().rev(), RUN_SKIPPED);
        let once = self.builder.constant(Value::boolean(once));
        self.builder.run_file(span, [path, once], arguments);
    }

    pub(super) fn compile(&mut self, span: Span, source: &'a Expr, output: Option<&'a Expr>) {
        let names: Vec<_> = [Some(source), output]
            .into_iter()
            .flatten()
            .map(|name| self.file_name(name))
            .collect();
        // The built-in `load` also takes a flag, and a placeholder if no output is named.
        let placeholder = if output.is_none() { PUSH } else { NOTHING };
        self.builder
            .charge(PUSH_MARKER + PUSH + placeholder + CALL + POP);
        self.builder.call_builtin(span, intrinsic::COMPILE, &names);
    }

    pub(super) fn list(&mut self, span: Span, kind: Option<&Name>, into: Option<&Name>) {
        let result = if into.is_some() { STORE } else { POP };
        self.builder.charge(PUSH_MARKER + PUSH + CALL + result);
        let kind = self.builder.text(kind.map_or("files", |kind| &kind.text));
        let list = self.builder.call_builtin(
            span,
            if into.is_some() {
                "buildlist"
            } else {
                "printlist"
            },
            &[kind],
        );
        if let Some(variable) = into {
            self.variables().write(variable, list);
        }
    }
}
