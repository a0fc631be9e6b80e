//! The scopes that each construct opens, and the names that it declares and uses.

use kerbo_grammar::ast::{
    Block, Directive, Expr, ExprKind, PrefixOperator, ScopeWord, Statement, StatementKind,
};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};

use super::Resolver;
use crate::names::scopes::Timing;
use crate::names::{Access, Meaning, Role, ScopeId, address};

impl<'ast> Visitor<'ast> for Resolver<'ast> {
    fn statement(&mut self, statement: &'ast Statement) {
        match &statement.kind {
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                self.expr(condition);
                for body in [then].into_iter().chain(otherwise) {
                    self.in_branch(|resolver| resolver.statement(body));
                }
            }
            StatementKind::Until { .. } => {
                self.in_loop(|resolver| walk_statement(resolver, statement))
            }
            StatementKind::For {
                variable,
                collection,
                body,
            } => {
                self.expr(collection);
                let scope = self.in_scope(body.span, Timing::InPlace, |resolver| {
                    resolver.declare(variable, Meaning::SomeValue, false);
                    resolver.in_loop(|resolver| resolver.statement(body));
                });
                self.note_scope(statement, scope);
            }
            // The braces of FROM and STEP are no scopes (`control/from_step_scope.ks`).
            StatementKind::From {
                init,
                condition,
                step,
                body,
            } => {
                let scope = self.in_scope(statement.span, Timing::InPlace, |resolver| {
                    walk_statements(resolver, &init.statements);
                    resolver.in_loop(|resolver| {
                        resolver.expr(condition);
                        walk_statements(resolver, &step.statements);
                        resolver.statement(body);
                    });
                });
                self.note_scope(statement, scope);
            }
            StatementKind::When {
                condition: check,
                body,
            }
            | StatementKind::On {
                watched: check,
                body,
            } => {
                self.deferred_expr(check);
                let scope = self.in_scope(body.span, Timing::Later, |resolver| match &body.kind {
                    StatementKind::Block(block) => walk_statements(resolver, &block.statements),
                    _ => resolver.statement(body),
                });
                self.note_scope(statement, scope);
            }
            _ => self.declaration(statement),
        }
    }

    fn expr(&mut self, expr: &'ast Expr) {
        self.expr_as(expr, Role::Read);
    }

    fn block(&mut self, block: &'ast Block) {
        self.block_as(block, Timing::InPlace);
    }
}

impl<'ast> Resolver<'ast> {
    fn note_scope(&mut self, statement: &Statement, scope: ScopeId) {
        self.resolution
            .nodes
            .statement_scopes
            .insert(address(statement), scope);
    }

    fn block_as(&mut self, block: &'ast Block, timing: Timing) {
        let scope = self.in_scope(block.span, timing, |resolver| {
            walk_statements(resolver, &block.statements)
        });
        self.resolution
            .nodes
            .block_scopes
            .insert(address(block), scope);
    }

    fn deferred_expr(&mut self, expr: &'ast Expr) {
        self.in_scope(expr.span, Timing::Later, |resolver| resolver.expr(expr));
    }

    fn declaration(&mut self, statement: &'ast Statement) {
        match &statement.kind {
            StatementKind::Directive {
                directive: Directive::LazyGlobal,
                on,
            } => {
                self.resolution.forbids_lazy_globals = !on;
            }
            StatementKind::Function { scope, name, body } => {
                self.declare_function(*scope, name, body);
                self.block_as(body, Timing::Hoisted);
            }
            StatementKind::Lock { scope, name, value } => {
                let is_global = *scope != ScopeWord::Local;
                *self.resolution.locks.entry(&name.text).or_default() |= is_global;
                // The value runs only through the lock, so by then the lock exists.
                self.declare(name, Meaning::Lock(value), is_global);
                self.deferred_expr(value);
            }
            StatementKind::Declare { scope, variables } => {
                for (name, value) in variables {
                    self.expr(value);
                    self.declare(name, Meaning::Value(value), *scope == ScopeWord::Global);
                }
            }
            StatementKind::Parameter { parameters, .. } => {
                for (name, default) in parameters {
                    if let Some(default) = default {
                        self.expr(default);
                    }
                    self.declare(name, Meaning::SomeValue, false);
                }
            }
            _ => self.simple_statement(statement),
        }
    }

    fn simple_statement(&mut self, statement: &'ast Statement) {
        match &statement.kind {
            StatementKind::Set(pairs) => {
                for (target, value) in pairs {
                    self.expr_as(target, Role::Write(Meaning::Value(value)));
                    self.expr(value);
                }
            }
            StatementKind::Switch { target, .. } => {
                self.expr_as(target, Role::Write(Meaning::SomeValue))
            }
            StatementKind::Toggle(target) => self.expr_as(target, Role::Toggle),
            StatementKind::List {
                into: Some(name), ..
            } => self.note_use(name, Role::Write(Meaning::SomeValue)),
            StatementKind::Unset(Some(name)) => {
                self.unset.insert(&name.text);
                self.note_use(name, Role::Unset);
            }
            StatementKind::Unlock(Some(name)) => self.note_use(name, Role::Unlock),
            StatementKind::Unlock(None) => {
                let place = self.next_place();
                self.resolution
                    .nodes
                    .unlock_alls
                    .insert(address(statement), place);
            }
            StatementKind::Run {
                path,
                arguments,
                on_volume,
                ..
            } if matches!(path.kind, ExprKind::Name(_)) => {
                self.expr_as(path, Role::Probe);
                for operand in arguments.iter().chain(on_volume) {
                    self.expr(operand);
                }
            }
            _ => walk_statement(self, statement),
        }
    }

    fn expr_as(&mut self, expr: &'ast Expr, role: Role<'ast>) {
        // DEFINED covers a whole chain of suffixes.
        let unless_probed = |inner| {
            if matches!(role, Role::Probe) {
                role
            } else {
                inner
            }
        };
        match &expr.kind {
            ExprKind::Name(name) => self.note_use(name, role),
            ExprKind::Suffix { object, name } => {
                self.expr_as(object, unless_probed(Role::Read));
                self.resolution.accesses.push(Access { object, name, role });
            }
            ExprKind::Call { callee, arguments } => {
                self.expr_as(callee, Role::Call(arguments));
                for argument in arguments {
                    self.expr(argument);
                }
            }
            ExprKind::Delegate(operand) => self.expr_as(operand, unless_probed(Role::Delegate)),
            ExprKind::Parenthesised(operand) => match role {
                Role::Call(_) | Role::Delegate => self.expr(operand),
                _ => self.expr_as(operand, role),
            },
            ExprKind::Prefix {
                operator: PrefixOperator::Defined,
                operand,
            } => self.expr_as(operand, Role::Probe),
            ExprKind::Function(body) => self.block_as(body, Timing::Later),
            _ => walk_expr(self, expr),
        }
    }
}
