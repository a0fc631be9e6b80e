//! Statements and blocks.

use kerbo_grammar::ast::{Block, Expr, Statement, StatementKind};
use kerbo_runtime::vm::machine::Probe;
use kerbo_runtime::vm::value::Value;
use kerbo_sema::names;

use super::Lowering;
use super::assignments::Source;
use crate::ir::{Exit, Op};
use crate::lower::cost::*;
use crate::lower::is_coverable;

impl<'a> Lowering<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        let outer_payer = self.builder.current.payer;
        if let Some(probes) = self.probes {
            probes.begin_statement(&mut self.builder, statement);
        }
        if is_coverable(statement) {
            self.probe(Probe::Statement, statement.span);
        }
        self.unprobed_statement(statement);
        self.builder.current.payer = outer_payer;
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
                self.until(condition, |lowering| lowering.statement(body))
            }
            StatementKind::For {
                variable,
                collection,
                body,
            } => self.for_loop(statement, variable, collection, body),
            StatementKind::From {
                init,
                condition,
                step,
                body,
            } => self.stepped_loop(statement, init, condition, step, body),
            StatementKind::Break => self.break_statement(span),
            StatementKind::When { condition, body } => self.when(statement, condition, body),
            StatementKind::On { watched, body } => self.on(statement, watched, body),
            StatementKind::Preserve => self.preserve(),
            StatementKind::Parameter { parameters, .. } => {
                for (name, default) in parameters {
                    self.parameter(name, default.as_ref());
                }
            }
            StatementKind::Return(value) => self.return_statement(value.as_ref()),
            StatementKind::Declare { variables, .. } => {
                for (name, value) in variables {
                    self.declaration(name, value);
                }
            }
            StatementKind::Set(pairs) => {
                for (target, value) in pairs {
                    self.assign(target, Source::Expr(value));
                }
            }
            StatementKind::Switch { target, on } => self.assign(target, Source::Switch(*on)),
            StatementKind::Toggle(target) => self.assign(target, Source::Opposite),
            StatementKind::Unset(Some(name)) => {
                self.builder.charge(PUSH + UNSET);
                self.variables().unset(name);
            }
            StatementKind::Unset(None) => self.builder.fail(
                span,
                "UNSET ALL does not work in kOS",
                "unset each variable by name",
            ),
            StatementKind::Lock { name, value, .. } => self.lock(span, name, value),
            StatementKind::Unlock(Some(name)) => self.unlock(name),
            StatementKind::Unlock(None) => self.unlock_all(statement),
            StatementKind::Expression(expr) => {
                self.consume(expr, POP);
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
        for statement in statements {
            self.statement(statement);
        }
    }

    fn block(&mut self, block: &'a Block) {
        self.builder.charge(PUSH_SCOPE);
        self.in_scope(self.resolution.scope_of_block(block), |lowering| {
            lowering.statements(&block.statements)
        });
        self.builder.charge(POP_SCOPE);
    }

    /// Opens a scope, defines its functions, and lowers `body` in it.
    pub(super) fn in_scope(&mut self, scope: names::ScopeId, body: impl FnOnce(&mut Self)) {
        let scope = &self.resolution.scopes[scope];
        let storage = self.locals.enter_scope(&scope.bindings);
        self.builder.emit(Op::EnterScope(storage), &[]);
        self.name_locals(scope, storage);
        for function in &scope.functions {
            self.define_function(function);
        }
        body(self);
        self.locals.exit_scope();
    }

    fn if_statement(
        &mut self,
        condition: &'a Expr,
        then: &'a Statement,
        otherwise: Option<&'a Statement>,
    ) {
        let skipped = self.builder.new_block();
        let end = self.builder.new_block();
        self.branch_unless(condition, BRANCH, true, skipped);
        self.statement(then);
        self.builder.charge(otherwise.map_or(NOTHING, |_| JUMP));
        self.builder.jump(end, skipped);
        if let Some(otherwise) = otherwise {
            self.statement(otherwise);
        }
        self.builder.jump(end, end);
    }

    fn return_statement(&mut self, value: Option<&'a Expr>) {
        let value = match value {
            Some(value) => self.consume(value, RETURN),
            None => {
                self.builder.charge(PUSH + RETURN);
                self.builder.constant(Value::ZERO)
            }
        };
        self.builder.leave(Exit::Return(value));
    }
}
