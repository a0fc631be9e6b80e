//! Statements and blocks.

use kerbo_grammar::ast::{Block, Expr, ScopeWord, Statement, StatementKind};
use kerbo_runtime::vm::value::Value;

use super::assignments::Source;
use super::declarations::{in_same_scope, is_global_function};
use super::scopes::Key;
use super::{CallableKind, Lowering};
use crate::ir::{Exit, Op};

impl<'a> Lowering<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        self.probed(statement, |lowering| lowering.unprobed_statement(statement));
    }

    fn unprobed_statement(&mut self, statement: &'a Statement) {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Empty
            | StatementKind::Directive { .. }
            | StatementKind::Function { .. } => {}
            StatementKind::Block(block) => self.block(block),
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => self.if_statement(condition, then, otherwise.as_deref()),
            StatementKind::Until { condition, body } => {
                self.until(condition, |lowering| lowering.body(body))
            }
            StatementKind::For {
                variable,
                collection,
                body,
            } => self.for_loop(variable, collection, body),
            StatementKind::From {
                init,
                condition,
                step,
                body,
            } => self.stepped_loop(init, condition, step, body),
            StatementKind::Break => self.break_statement(span),
            StatementKind::When { condition, body } => self.when(span, condition, body),
            StatementKind::On { watched, body } => self.on(span, watched, body),
            StatementKind::Preserve => self.preserve(),
            StatementKind::Parameter { parameters, .. } => {
                parameters
                    .iter()
                    .for_each(|(name, default)| self.parameter(name, default.as_ref()));
            }
            StatementKind::Return(value) => self.return_statement(value.as_ref()),
            StatementKind::Declare { scope, variables } => {
                variables
                    .iter()
                    .for_each(|(name, value)| self.declaration(*scope, name, value));
            }
            StatementKind::Set(pairs) => pairs
                .iter()
                .for_each(|(target, value)| self.assign(target, Source::Expr(value))),
            StatementKind::Switch { target, on } => self.assign(target, Source::Switch(*on)),
            StatementKind::Toggle(target) => self.assign(target, Source::Opposite),
            StatementKind::Unset(Some(name)) => {
                self.builder.charge(2);
                self.unset(name);
            }
            StatementKind::Unset(None) => self.fail(
                span,
                "UNSET ALL does not work in kOS",
                "unset each variable by name",
            ),
            StatementKind::Lock { scope, name, value } => self.lock(span, *scope, name, value),
            StatementKind::Unlock(Some(name)) => self.unlock(&name.text, name.span),
            StatementKind::Unlock(None) => self.unlock_all(span),
            StatementKind::Expression(expr) => {
                self.consume(expr, 1);
            }
            StatementKind::Wait(seconds) => self.wait(span, seconds),
            StatementKind::WaitUntil(condition) => self.wait_until(span, condition),
            StatementKind::Run {
                path,
                arguments,
                once,
                on_volume,
            } => self.run(span, path, arguments, *once, on_volume.as_ref()),
            StatementKind::Compile { source, output } => {
                self.compile(span, source, output.as_ref())
            }
            StatementKind::List { kind, into } => self.list(span, kind.as_ref(), into.as_ref()),
            StatementKind::Command { command, operands } => self.command(span, *command, operands),
        }
    }

    pub(super) fn statements(&mut self, statements: &'a [Statement]) {
        statements
            .iter()
            .for_each(|statement| self.statement(statement));
    }

    /// A statement that may not run.
    pub(super) fn body(&mut self, body: &'a Statement) {
        self.scopes.adjust_conditions(1);
        self.statement(body);
        self.scopes.adjust_conditions(-1);
    }

    pub(super) fn block(&mut self, block: &'a Block) {
        self.builder.charge(1);
        self.enter_scope(&block.statements);
        self.statements(&block.statements);
        self.scopes.exit();
        self.builder.charge(1);
    }

    /// Opens the scope that `statements` run in, and defines their functions.
    pub(super) fn enter_scope(&mut self, statements: impl IntoIterator<Item = &'a Statement>) {
        let scope = self.scopes.enter();
        self.builder.emit(Op::EnterScope(scope), &[]);
        let mut functions = Vec::new();
        for statement in statements {
            in_same_scope(statement, &mut |statement| {
                self.provide_locals(statement);
                if let StatementKind::Function { scope, name, body } = &statement.kind {
                    functions.push((
                        is_global_function(*scope, self.scopes.is_at_file_level()),
                        name,
                        body,
                    ));
                }
            });
        }
        self.define_functions(&functions);
    }

    fn provide_locals(&mut self, statement: &'a Statement) {
        let is_at_file_level = self.scopes.is_at_file_level();
        let mut provide = |key, callable| {
            self.scopes.provide(key, callable);
        };
        match &statement.kind {
            StatementKind::Declare {
                scope: ScopeWord::Local | ScopeWord::Unstated,
                variables,
            } => {
                variables
                    .iter()
                    .for_each(|(name, _)| provide(Key::Variable(&name.text), None));
            }
            StatementKind::Parameter { parameters, .. } => {
                parameters
                    .iter()
                    .for_each(|(name, _)| provide(Key::Variable(&name.text), None));
            }
            StatementKind::Lock {
                scope: ScopeWord::Local,
                name,
                ..
            } => provide(Key::Callable(&name.text), Some(CallableKind::Lock)),
            StatementKind::Function { scope, name, .. }
                if !is_global_function(*scope, is_at_file_level) =>
            {
                provide(Key::Callable(&name.text), Some(CallableKind::Function));
                self.scopes.declared(Key::Callable(&name.text));
            }
            _ => {}
        }
    }

    fn if_statement(
        &mut self,
        condition: &'a Expr,
        then: &'a Statement,
        otherwise: Option<&'a Statement>,
    ) {
        let (skipped, end) = (self.builder.new_block(), self.builder.new_block());
        self.expect(condition, 1, true, skipped);
        self.body(then);
        self.builder.charge(u32::from(otherwise.is_some()));
        self.builder.jump(end, skipped);
        if let Some(otherwise) = otherwise {
            self.body(otherwise);
        }
        self.builder.jump(end, end);
    }

    fn return_statement(&mut self, value: Option<&'a Expr>) {
        let value = match value {
            Some(value) => self.consume(value, 1),
            None => {
                self.builder.charge(2);
                self.builder.constant(Value::ZERO)
            }
        };
        self.builder.leave(Exit::Return(value));
    }
}
