//! Statements that hand their operands to the library.

use kerbo_grammar::ast::{Command, Expr, Name};
use kerbo_sema::operations::function_of;

use super::Generator;
use crate::program::{Callee, Constant, DEFAULT_OUTPUT, Op};

impl<'a> Generator<'a> {
    pub(super) fn command(&mut self, command: Command, operands: &'a [Expr]) {
        self.call_builtin(function_of(command), |this| {
            // The retired commands take more than is written.
            match command {
                Command::RenameFile => this.push_text("file"),
                Command::RenameVolume => this.push_text("volume"),
                _ => {}
            }
            for operand in operands {
                this.expr(operand);
            }
            if command == Command::Delete && operands.len() == 1 {
                this.push(Constant::Null);
            }
        });
        self.emit(Op::Pop);
    }

    /// One marker is the loader's and the other the file's, whose arguments pass through both.
    pub(super) fn run(&mut self, path: &'a Expr, arguments: &'a [Expr], once: bool) {
        self.push(Constant::Marker);
        self.push(Constant::Marker);
        self.push(Constant::Boolean(once));
        self.expr(path);
        self.emit(Op::Eval);
        for argument in arguments.iter().rev() {
            self.expr(argument);
        }
        self.emit(Op::Call(Callee::Loader));
        self.emit(Op::Pop);
    }

    pub(super) fn compile(&mut self, source: &'a Expr, output: Option<&'a Expr>) {
        self.call_builtin("load", |this| {
            this.expr(source);
            this.push(Constant::Boolean(false));
            match output {
                Some(output) => this.expr(output),
                None => this.push_text(DEFAULT_OUTPUT),
            }
        });
        self.emit(Op::Pop);
    }

    pub(super) fn list(&mut self, kind: Option<&Name>, into: Option<&Name>) {
        let kind = |this: &mut Self| this.push_text(kind.map_or("files", |kind| &kind.text));
        match into {
            Some(variable) => {
                self.call_builtin("buildlist", kind);
                self.store(&variable.text);
            }
            None => {
                self.call_builtin("printlist", kind);
                self.emit(Op::Pop);
            }
        }
    }
}
