//! The walk that builds a [`Script`].

use kerbo_grammar::ast::{
    Block, Directive, Expr, ExprKind, File, Name, PrefixOperator, ScopeWord, Statement,
    StatementKind,
};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};

use super::scopes::{Entry, FILE_SCOPE, Scopes};
use super::signature::Arity;
use super::{Access, Definition, Meaning, Role, Script, Symbol, Use};

pub fn gather(file: &File) -> Script<'_> {
    let script = Script {
        body: &file.statements,
        arity: Some(Arity::of(&file.statements)),
        ..Script::default()
    };
    let mut gatherer = Gatherer {
        script,
        scopes: Scopes::new(),
        unresolved: Vec::new(),
    };
    walk_statements(&mut gatherer, &file.statements);
    gatherer.resolve()
}

struct Gatherer<'ast> {
    script: Script<'ast>,
    scopes: Scopes<'ast>,
    /// Each use with its scope. They are resolved last, when every declaration is known.
    unresolved: Vec<(&'ast Name, Role<'ast>, usize)>,
}

impl<'ast> Visitor<'ast> for Gatherer<'ast> {
    fn statement(&mut self, statement: &'ast Statement) {
        self.script.statements.push(statement);
        match &statement.kind {
            StatementKind::Directive {
                directive: Directive::LazyGlobal,
                on,
            } => self.script.forbids_lazy_globals = !on,
            StatementKind::Function { scope, name, body } => {
                let is_global = *scope == ScopeWord::Global
                    || (*scope == ScopeWord::Unstated && self.scopes.current == FILE_SCOPE);
                self.declare(name, Meaning::Function(body), is_global, 0);
                self.in_scope(true, |this| this.block(body));
            }
            StatementKind::Lock { scope, name, value } => {
                self.declare(name, Meaning::Lock(value), *scope != ScopeWord::Local, 0);
                self.in_scope(true, |this| this.expr(value));
            }
            StatementKind::Declare { scope, variables } => {
                for (name, value) in variables {
                    self.expr(value);
                    self.declare(
                        name,
                        Meaning::Value(value),
                        *scope == ScopeWord::Global,
                        value.span.end,
                    );
                }
            }
            StatementKind::Parameter { parameters, .. } => {
                for (name, default) in parameters {
                    default.iter().for_each(|default| self.expr(default));
                    let end = default
                        .as_ref()
                        .map_or(name.span, |default| default.span)
                        .end;
                    self.declare(name, Meaning::SomeValue, false, end);
                }
            }
            StatementKind::For {
                variable,
                collection,
                body,
            } => {
                self.expr(collection);
                self.in_scope(false, |this| {
                    this.declare(variable, Meaning::SomeValue, false, 0);
                    this.statement(body);
                });
            }
            StatementKind::From {
                init,
                condition,
                step,
                body,
            } => self.in_scope(false, |this| {
                walk_statements(this, &init.statements);
                this.expr(condition);
                walk_statements(this, &step.statements);
                this.statement(body);
            }),
            StatementKind::When { .. } | StatementKind::On { .. } => {
                self.in_scope(true, |this| walk_statement(this, statement));
            }
            _ => self.statement_without_scope(statement),
        }
    }

    fn expr(&mut self, expr: &'ast Expr) {
        self.expr_as(expr, Role::Read);
    }

    fn block(&mut self, block: &'ast Block) {
        self.script.blocks.push(block);
        self.in_scope(false, |this| walk_statements(this, &block.statements));
    }
}

impl<'ast> Gatherer<'ast> {
    fn statement_without_scope(&mut self, statement: &'ast Statement) {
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
            StatementKind::Unset(Some(name)) => self.note_use(name, Role::Unset),
            StatementKind::Unlock(Some(name)) => self.note_use(name, Role::Unlock),
            StatementKind::Run {
                path:
                    path @ Expr {
                        kind: ExprKind::Name(_),
                        ..
                    },
                arguments,
                ..
            } => {
                self.expr_as(path, Role::Probe);
                arguments.iter().for_each(|argument| self.expr(argument));
            }
            _ => walk_statement(self, statement),
        }
    }

    fn expr_as(&mut self, expr: &'ast Expr, role: Role<'ast>) {
        self.script.exprs.push(expr);
        let is_probe = matches!(role, Role::Probe);
        let inner = |role| if is_probe { Role::Probe } else { role };
        match &expr.kind {
            ExprKind::Name(name) => self.note_use(name, role),
            ExprKind::Suffix { object, name } => {
                self.expr_as(object, inner(Role::Read));
                self.script.accesses.push(Access { object, name, role });
            }
            ExprKind::Call { callee, arguments } => {
                self.expr_as(callee, Role::Call(arguments));
                arguments.iter().for_each(|argument| self.expr(argument));
            }
            ExprKind::Delegate(operand) => self.expr_as(operand, inner(Role::Delegate)),
            ExprKind::Parenthesised(operand) => self.expr_as(operand, inner(Role::Read)),
            ExprKind::Prefix {
                operator: PrefixOperator::Defined,
                operand,
            } => self.expr_as(operand, Role::Probe),
            ExprKind::Function(body) => self.in_scope(true, |this| this.block(body)),
            _ => walk_expr(self, expr),
        }
    }

    fn in_scope(&mut self, runs_later: bool, walk: impl FnOnce(&mut Self)) {
        self.scopes.enter(runs_later);
        walk(self);
        self.scopes.leave();
    }

    fn note_use(&mut self, name: &'ast Name, role: Role<'ast>) {
        self.unresolved.push((name, role, self.scopes.current));
    }

    fn declare(
        &mut self,
        name: &'ast Name,
        meaning: Meaning<'ast>,
        is_global: bool,
        visible_from: u32,
    ) {
        let fresh = Entry {
            local: self.script.locals.len(),
            visible_from,
        };
        let local = (!is_global).then(|| self.scopes.declare(&name.text, fresh));
        if local == Some(fresh.local) {
            self.script.locals.push(Symbol::default());
        }
        self.define(
            local,
            Definition {
                name,
                meaning,
                is_declaration: true,
            },
        );
    }

    fn define(&mut self, local: Option<usize>, definition: Definition<'ast>) {
        let symbol = match local {
            Some(index) => &mut self.script.locals[index],
            None => self
                .script
                .globals
                .entry(&definition.name.text)
                .or_default(),
        };
        symbol.add(definition);
    }

    fn resolve(mut self) -> Script<'ast> {
        for (name, role, scope) in std::mem::take(&mut self.unresolved) {
            let candidates = self.scopes.candidates(scope, name);
            let local = candidates.first().copied();
            match role {
                Role::Write(meaning) => self.define(
                    local,
                    Definition {
                        name,
                        meaning,
                        is_declaration: false,
                    },
                ),
                _ => candidates
                    .iter()
                    .for_each(|&index| self.script.locals[index].is_used = true),
            }
            self.script.uses.push(Use { name, role, local });
        }
        self.script
    }
}
