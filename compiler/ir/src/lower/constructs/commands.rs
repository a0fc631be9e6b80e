//! Statements that hand their operands to the library.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Command, Expr, ExprKind, Name};
use kerbo_runtime::vm::tables::api;
use kerbo_runtime::vm::value::Value;

use super::Lowering;
use crate::ir::{Op, ValueId, intrinsic};
use crate::lower::builder::Branching;
use crate::lower::cost::*;

impl<'a> Lowering<'a> {
    pub(super) fn command(&mut self, span: Span, command: Command, operands: &'a [Expr]) {
        // The operands from `names_from` on are the names of files or volumes.
        let (function, names_from) = match command {
            Command::Print => ("print", None),
            Command::PrintAt => ("printat", None),
            Command::Log => ("logfile", Some(1)),
            Command::SwitchVolume => ("switch", Some(0)),
            Command::Add => ("add", None),
            Command::Remove => ("remove", None),
            Command::Edit => ("edit", Some(0)),
            Command::Stage => ("stage", None),
            Command::ClearScreen => ("clearscreen", None),
            Command::Reboot => ("reboot", None),
            Command::Shutdown => ("shutdown", None),
            Command::Copy => ("copy_deprecated", Some(0)),
            Command::RenameFile => ("rename_file_deprecated", Some(0)),
            Command::RenameVolume => ("rename_volume_deprecated", Some(0)),
            Command::Delete => ("delete_deprecated", Some(0)),
        };
        let (values, names) =
            operands.split_at(names_from.unwrap_or(operands.len()).min(operands.len()));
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
        let pair = [self.variables().find(name), self.builder.text(&name.text)];
        self.builder.emit(Op::Coalesce, &pair)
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
        let mut operands = self.consume_all(None, arguments.iter().rev(), RUN_SKIPPED);
        let once = self.builder.constant(Value::boolean(once));
        let body = self
            .builder
            .call_builtin(span, intrinsic::LOAD, &[path, once]);
        operands.push(body);
        operands.reverse();
        let is_run = self.builder.emit(Op::IsPresent, &[body]);
        self.both_ways(is_run, |lowering, is_run| {
            if is_run {
                lowering.builder.charge(RUN - RUN_SKIPPED);
                lowering.builder.emit_at(span, Op::CallValue, &operands);
            } else {
                lowering
                    .builder
                    .charge(DROP_ARGUMENT * arguments.len() as u32);
            }
        });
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
            self.set(variable, list);
        }
    }
}
