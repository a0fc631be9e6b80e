//! Globals that are read before anything can have given them a value.

use std::collections::{HashMap, HashSet};

use kerbo_grammar::ast::{Command, Expr, ExprKind, Name, PrefixOperator, Statement, StatementKind};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};
use kerbo_grammar::{Annotated, Diagnostic, Span};
use kerbo_sema::names::{Definition, Meaning, Role, Symbol};

use super::{Subject, Warnings};
use crate::script::name_of;
use crate::{builtins, code};

pub fn check(subject: &Subject, warnings: &mut Warnings) {
    let (archive, script) = (subject.archive, subject.script);
    if archive.is_partial || !script.error_nodes.spans().is_empty() {
        return;
    }
    let probes = script
        .names
        .references
        .iter()
        .filter(|used| matches!(used.role, Role::Probe | Role::Toggle));
    let probed: HashSet<&str> = probes.map(|used| used.name.text.as_str()).collect();
    let mut main_line = SureReads::new(subject);
    walk_statements(&mut main_line, script.body);
    let mut hoisted = Hoisted::default();
    walk_statements(&mut hoisted, script.body);
    for (&name, symbol) in &script.names.globals {
        let is_own = archive
            .definers
            .get(name)
            .is_some_and(|files| files.len() == 1)
            && !archive.mentions.may_define(name)
            && !builtins::is_name(name);
        if is_own && !symbol.is_callable() && !probed.contains(name) {
            warnings.extend(too_early(
                subject,
                symbol,
                main_line.first.get(name).copied(),
                &hoisted,
            ));
        }
    }
}

fn too_early(
    subject: &Subject,
    symbol: &Symbol,
    first_read: Option<&Name>,
    hoisted: &Hoisted,
) -> Option<Annotated> {
    let warning = |read: &Name, message: &str| {
        Diagnostic::warning(
            code::READ_BEFORE_SET,
            read.span,
            format!("`{}` {message}", read.text),
        )
    };
    let mut sources = symbol
        .definitions
        .iter()
        .filter(|it| own_read(subject, it).is_none())
        .peekable();
    if sources.peek().is_none() {
        let read = own_read(subject, symbol.definitions.first()?)?;
        return Some(
            warning(read, "is only ever set from itself")
                .help("give it a first value")
                .into(),
        );
    }
    let read = first_read?;
    let places = Vec::from_iter(sources.map(|source| source.name.span));
    let first = *places.iter().min()?;
    let is_later =
        first.start > read.span.start && !places.iter().any(|place| hoisted.holds(place.start));
    is_later.then(|| warning(read, "is read before it is set").label(first, "it is first set here"))
}

/// Where a definition surely reads the global that it sets.
fn own_read<'a>(subject: &'a Subject, definition: &Definition<'a>) -> Option<&'a Name> {
    let Meaning::Value(value) = definition.meaning else {
        return None;
    };
    let mut reads = SureReads::new(subject);
    reads.expr(value);
    reads.first.get(definition.name.text.as_str()).copied()
}

/// The first read of each global that no condition guards, but that of a loop.
struct SureReads<'a> {
    subject: &'a Subject<'a>,
    first: HashMap<&'a str, &'a Name>,
}

impl<'a> SureReads<'a> {
    fn new(subject: &'a Subject<'a>) -> Self {
        Self {
            subject,
            first: HashMap::new(),
        }
    }
}

impl<'a> Visitor<'a> for SureReads<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::If { condition, .. } => self.expr(condition),
            // A STEP block is written before the body, and runs after it.
            StatementKind::From {
                init,
                condition,
                body,
                ..
            } => {
                self.block(init);
                self.expr(condition);
                self.statement(body);
            }
            // These run later or not at all, or may take a bare word for a file's name.
            StatementKind::Function { .. }
            | StatementKind::Lock { .. }
            | StatementKind::Parameter { .. }
            | StatementKind::When { .. }
            | StatementKind::On { .. }
            | StatementKind::Run { .. }
            | StatementKind::Compile { .. } => {}
            StatementKind::Command { command, .. }
                if !matches!(command, Command::Print | Command::PrintAt) => {}
            _ => walk_statement(self, statement),
        }
    }

    fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Name(name) => {
                let used = self.subject.script.names.reference(name);
                if used.is_some_and(|used| used.role.needs_value() && !used.may_be_local()) {
                    self.first.entry(&name.text).or_insert(name);
                }
            }
            ExprKind::Choose { condition, .. } => self.expr(condition),
            ExprKind::And(operands) | ExprKind::Or(operands) => {
                operands.iter().take(1).for_each(|it| self.expr(it))
            }
            ExprKind::Call { callee, .. } if name_of(callee).is_some_and(builtins::takes_paths) => {
            }
            ExprKind::Function(_)
            | ExprKind::Prefix {
                operator: PrefixOperator::Defined,
                ..
            } => {}
            _ => walk_expr(self, expr),
        }
    }
}

/// The outermost named functions, in order. They can be called from above.
#[derive(Default)]
struct Hoisted(Vec<Span>);

impl Hoisted {
    fn holds(&self, offset: u32) -> bool {
        let next = self.0.partition_point(|span| span.end <= offset);
        self.0.get(next).is_some_and(|span| span.start <= offset)
    }
}

impl Visitor<'_> for Hoisted {
    fn statement(&mut self, statement: &Statement) {
        match statement.kind {
            StatementKind::Function { .. } => self.0.push(statement.span),
            _ => walk_statement(self, statement),
        }
    }
}
