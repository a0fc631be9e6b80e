//! Statements that hand their operands to the library.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{Command, Expr, ExprKind, Name};
use kerbo_runtime::vm::value::Value;

use super::scopes::Key;
use super::{Lowering, Question};
use crate::ir::{Op, ValueId, intrinsic};

impl<'a> Lowering<'a> {
    pub(super) fn command(&mut self, span: Span, command: Command, operands: &'a [Expr]) {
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
        self.builder.charge(1);
        let mut arguments = self.consume_all(None, values.iter(), 1);
        arguments.extend(names.iter().map(|name| self.file_name(name)));
        self.call_builtin(span, function, &arguments);
        self.builder.charge(1);
    }

    /// Where a file or volume is named, a bare name that is no variable stands for itself.
    fn file_name(&mut self, expr: &'a Expr) -> ValueId {
        let ExprKind::Name(name) = &expr.kind else {
            return self.consume(expr, 0);
        };
        if kerbo_runtime::vm::tables::api::variable(&name.text).is_some() {
            return self.consume(expr, 0);
        }
        let (result, is_known) = (
            self.scopes.temporary(),
            self.is_known(&name.text, Question::Callable),
        );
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
        self.builder.charge(1);
        let pair = [
            self.look_up(Key::Variable(&name.text)),
            self.text(&name.text),
        ];
        self.builder.emit(Op::Coalesce, &pair)
    }

    pub(super) fn wait(&mut self, span: Span, seconds: &'a Expr) {
        let seconds = self.consume(seconds, 1);
        self.call_builtin(span, intrinsic::WAIT, &[seconds]);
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
            return self.fail(
                volume.span,
                "RUN … ON does not work in kOS",
                "send the other processor a message",
            );
        }
        let path = self.file_name(path);
        let mut operands = self.consume_all(None, arguments.iter().rev(), 24);
        let once = self.builder.constant(Value::boolean(once));
        let body = self.call_builtin(span, intrinsic::LOAD, &[path, once]);
        operands.push(body);
        operands.reverse();
        let is_run = self.builder.emit(Op::IsPresent, &[body]);
        self.both_ways(is_run, |lowering, is_run| {
            lowering.builder.charge(if is_run {
                2
            } else {
                4 * arguments.len() as u32
            });
            if is_run {
                lowering.emit_at(span, Op::CallValue, &operands);
            }
        });
    }

    pub(super) fn compile(&mut self, span: Span, source: &'a Expr, output: Option<&'a Expr>) {
        let names: Vec<_> = [Some(source), output]
            .into_iter()
            .flatten()
            .map(|name| self.file_name(name))
            .collect();
        self.builder.charge(6 - names.len() as u32);
        self.call_builtin(span, intrinsic::COMPILE, &names);
    }

    pub(super) fn list(&mut self, span: Span, kind: Option<&Name>, into: Option<&Name>) {
        self.builder.charge(4);
        let kind = self.text(kind.map_or("files", |kind| &kind.text));
        let list = self.call_builtin(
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
