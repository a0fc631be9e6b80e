//! Blocks, loops, declarations and assignments.

use kerbo_grammar::ast::{Block, Expr, ExprKind, Name, Statement, StatementKind};
use kerbo_sema::operations::last_parameter;

use super::{Generator, LoopExit};
use crate::program::{Constant, Label, Op, Storage};

impl<'a> Generator<'a> {
    pub(super) fn statements(&mut self, statements: &'a [Statement]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    /// Surplus arguments fail after the last statement that has a PARAMETER.
    pub(super) fn statements_with_parameters(&mut self, statements: &'a [Statement]) {
        let has_parameter = |statement| last_parameter(statement).is_some();
        let last = statements.iter().rposition(has_parameter);
        let (head, rest) = statements.split_at(last.map_or(0, |last| last + 1));
        self.statements(head);
        self.emit(Op::ArgBottom);
        self.statements(rest);
    }

    pub(super) fn statement(&mut self, statement: &'a Statement) {
        self.move_to(statement.span.start);
        let outer_payer = std::mem::replace(&mut self.payer, self.line);
        self.statement_of_its_kind(statement);
        self.payer = outer_payer;
    }

    fn statement_of_its_kind(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Empty
            | StatementKind::Directive { .. }
            | StatementKind::Function { .. } => {}
            StatementKind::Block(block) => {
                self.in_scope(self.resolution.scope_of_block(block), |this| {
                    this.statements(&block.statements);
                    this.move_to_end_of(block);
                });
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => self.if_statement(condition, then, otherwise.as_deref()),
            StatementKind::Until { condition, body } => {
                self.until(condition, |this| this.statement(body));
            }
            StatementKind::From {
                init,
                condition,
                step,
                body,
            } => self.in_scope(self.resolution.scope_of_statement(statement), |this| {
                this.statements(&init.statements);
                this.until(condition, |this| {
                    this.statement(body);
                    this.statements(&step.statements);
                    this.move_to_end_of(step);
                });
            }),
            StatementKind::For {
                variable,
                collection,
                body,
            } => self.in_scope(self.resolution.scope_of_statement(statement), |this| {
                this.for_loop(variable, collection, body);
            }),
            StatementKind::Break => self.break_statement(),
            StatementKind::When { condition, body } => self.when(statement, condition, body),
            StatementKind::On { watched, body } => self.on(statement, watched, body),
            StatementKind::Preserve => self.preserve(),
            StatementKind::Return(value) => self.return_statement(value.as_ref()),
            StatementKind::Parameter { parameters, .. } => {
                for (name, default) in parameters {
                    self.parameter(name, default.as_ref());
                }
            }
            StatementKind::Declare { variables, .. } => {
                for (name, value) in variables {
                    self.expr(value);
                    self.emit(Op::Store(self.storage_of(name), name.text.clone()));
                }
            }
            StatementKind::Set(pairs) => {
                for (target, value) in pairs {
                    self.assign(target, &|this| this.expr(value));
                }
            }
            StatementKind::Switch { target, on } => {
                self.assign(target, &|this| this.push(Constant::Boolean(*on)));
            }
            StatementKind::Toggle(target) => self.toggle(target),
            StatementKind::Unset(name) => {
                self.emit(match name {
                    Some(name) => Op::PushName(name.text.clone()),
                    None => Op::Push(Constant::Null),
                });
                self.emit(Op::Unset);
            }
            StatementKind::Lock { name, value, .. } => self.lock(name, value),
            StatementKind::Unlock(Some(name)) => self.unlock(name),
            StatementKind::Unlock(None) => self.unlock_all(statement),
            StatementKind::Expression(expr) => {
                self.expr(expr);
                self.emit(Op::Pop);
            }
            StatementKind::Wait(seconds) => {
                self.expr(seconds);
                self.emit(Op::Wait);
            }
            StatementKind::WaitUntil(condition) => self.wait_until(condition),
            StatementKind::Run {
                on_volume: Some(_), ..
            } => self.fail("run on a volume does not work in kos"),
            StatementKind::Run {
                path,
                arguments,
                once,
                ..
            } => self.run(path, arguments, *once),
            StatementKind::Compile { source, output } => self.compile(source, output.as_ref()),
            StatementKind::List { kind, into } => self.list(kind.as_ref(), into.as_ref()),
            StatementKind::Command { command, operands } => self.command(*command, operands),
        }
    }

    pub(super) fn move_to_end_of(&mut self, block: &Block) {
        self.move_to(block.span.end.saturating_sub(1));
    }

    /// Where the declaration of `name` stores.
    pub(super) fn storage_of(&self, name: &Name) -> Storage {
        match self.resolution.declared_by(name) {
            Some(_) => Storage::Local,
            None => Storage::Global,
        }
    }

    fn if_statement(
        &mut self,
        condition: &'a Expr,
        then: &'a Statement,
        otherwise: Option<&'a Statement>,
    ) {
        let skipped = self.new_label();
        self.expr(condition);
        self.emit(Op::Branch(false, skipped));
        self.statement(then);
        let Some(otherwise) = otherwise else {
            return self.emit(Op::Label(skipped));
        };
        let end = self.new_label();
        self.emit(Op::Jump(end));
        self.emit(Op::Label(skipped));
        self.statement(otherwise);
        self.emit(Op::Label(end));
    }

    /// `pass` is given the label that follows the loop.
    fn repeat(&mut self, pass: impl FnOnce(&mut Self, Label)) {
        let exit = LoopExit {
            label: self.new_label(),
            open_scopes: self.current.open_scopes,
        };
        let outer = self.current.innermost_loop.replace(exit);
        let head = self.label_here();
        pass(self, exit.label);
        self.emit(Op::Jump(head));
        self.emit(Op::Label(exit.label));
        self.current.innermost_loop = outer;
    }

    fn until(&mut self, condition: &'a Expr, body: impl FnOnce(&mut Self)) {
        self.repeat(|this, exit| {
            this.expr(condition);
            this.emit(Op::Not);
            this.emit(Op::Branch(false, exit));
            body(this);
        });
    }

    fn for_loop(&mut self, variable: &Name, collection: &'a Expr, body: &'a Statement) {
        let iterator = match &collection.kind {
            ExprKind::Name(name) => format!("{}-iterator", name.text),
            _ => "-iterator".to_owned(),
        };
        self.expr(collection);
        self.emit(Op::GetMember("iterator".to_owned()));
        self.emit(Op::Store(Storage::Local, iterator.clone()));
        self.repeat(|this, exit| {
            this.emit(Op::PushName(iterator.clone()));
            this.emit(Op::GetMember("next".to_owned()));
            this.emit(Op::Branch(false, exit));
            this.emit(Op::PushName(iterator));
            this.emit(Op::GetMember("value".to_owned()));
            this.emit(Op::Store(Storage::Local, variable.text.clone()));
            this.statement(body);
        });
        self.emit(Op::Nop);
    }

    fn break_statement(&mut self) {
        let Some(exit) = self.current.innermost_loop else {
            return self.fail("break cannot leave a loop that is outside its function");
        };
        self.emit(Op::PopScope(self.current.open_scopes - exit.open_scopes));
        self.emit(Op::Jump(exit.label));
    }

    /// Sleeps before every test, the first included.
    fn wait_until(&mut self, condition: &'a Expr) {
        let again = self.label_here();
        self.push(Constant::Number(0.0));
        self.emit(Op::Wait);
        self.expr(condition);
        self.emit(Op::Branch(false, again));
    }

    fn parameter(&mut self, name: &Name, default: Option<&'a Expr>) {
        if let Some(default) = default {
            let given = self.new_label();
            self.emit(Op::TestArgBottom);
            self.emit(Op::Branch(false, given));
            self.expr(default);
            self.emit(Op::Label(given));
        }
        self.emit(Op::Store(Storage::Local, name.text.clone()));
    }

    fn assign(&mut self, target: &'a Expr, value: &dyn Fn(&mut Self)) {
        let target = assigned(target);
        match &target.kind {
            ExprKind::Name(name) => {
                value(self);
                self.unlock(name);
                self.store(&name.text);
            }
            ExprKind::Suffix { object, name } => {
                self.expr(object);
                value(self);
                self.emit(Op::SetMember(name.text.clone()));
            }
            ExprKind::Index { object, index } => {
                self.expr(object);
                self.expr(index);
                value(self);
                self.emit(Op::SetIndex);
            }
            _ => self.fail("only a variable, a suffix or an indexed item can be set"),
        }
    }

    /// A lock is read, and stays locked.
    fn toggle(&mut self, target: &'a Expr) {
        let target = assigned(target);
        let flip = |this: &mut Self| {
            this.emit(Op::ToBoolean);
            this.emit(Op::Not);
        };
        match &target.kind {
            ExprKind::Name(name) => {
                self.expr(target);
                flip(self);
                self.store(&name.text);
            }
            ExprKind::Suffix { name, .. } => self.assign(target, &|this| {
                this.emit(Op::Dup);
                this.emit(Op::GetMember(name.text.clone()));
                flip(this);
            }),
            // The machine cannot copy two items, so the index waits in a variable.
            ExprKind::Index { object, index } => {
                let kept = "-index";
                self.expr(object);
                self.expr(index);
                self.emit(Op::Store(Storage::Local, kept.to_owned()));
                self.emit(Op::Dup);
                self.emit(Op::PushName(kept.to_owned()));
                self.emit(Op::GetIndex);
                flip(self);
                self.emit(Op::PushName(kept.to_owned()));
                self.emit(Op::Swap);
                self.emit(Op::SetIndex);
            }
            _ => self.assign(target, &flip),
        }
    }
}

/// The target of an assignment, without the parentheses that kOS ignores around or after it.
fn assigned(target: &Expr) -> &Expr {
    match &target.kind {
        ExprKind::Parenthesised(inner) => assigned(inner),
        ExprKind::Call { callee, .. }
            if matches!(callee.kind, ExprKind::Name(_) | ExprKind::Suffix { .. }) =>
        {
            callee
        }
        _ => target,
    }
}
