//! One script as the rules read it: its resolved names, and flat lists of its nodes, so that each
//! rule is a short loop.

pub mod flow;
pub mod signature;

use std::collections::HashSet;

use kerbo_grammar::ast::{Block, Expr, ExprKind, File, Statement};
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};
use kerbo_grammar::{ErrorNodes, Span, fold_case};
use kerbo_sema::names::Resolution;
use signature::Arity;

pub struct Script<'ast> {
    /// The statements at the top of the file.
    pub body: &'ast [Statement],
    /// Every statement, block and expression at any depth, in source order.
    pub statements: Vec<&'ast Statement>,
    pub blocks: Vec<&'ast Block>,
    pub exprs: Vec<&'ast Expr>,
    pub names: Resolution<'ast>,
    pub error_nodes: &'ast ErrorNodes,
    /// Every word in an error node. A local of such a name may be used or changed there.
    pub damaged_words: HashSet<String>,
    /// The arguments that the file itself takes.
    pub arity: Arity,
}

impl<'ast> Script<'ast> {
    pub fn new(file: &'ast File, text: &str, error_nodes: &'ast ErrorNodes) -> Self {
        let mut script = Self {
            body: &file.statements,
            names: Resolution::new(file),
            error_nodes,
            ..Self::unknown()
        };
        if error_nodes.spans().is_empty() {
            script.arity = Arity::of(&file.statements);
        }
        for node in error_nodes.spans() {
            let folded = fold_case(node.slice(text));
            script
                .damaged_words
                .extend(words(&folded).map(String::from));
        }
        walk_statements(&mut script, &file.statements);
        script
    }

    /// Stands for a file that has no tree.
    pub fn unknown() -> Self {
        Self {
            body: &[],
            statements: Vec::new(),
            blocks: Vec::new(),
            exprs: Vec::new(),
            names: Resolution::default(),
            error_nodes: ErrorNodes::NONE,
            damaged_words: HashSet::new(),
            arity: Arity::ANY,
        }
    }

    /// Whether a syntax error may hide something of the code at `span`.
    pub fn is_damaged(&self, span: Span) -> bool {
        self.error_nodes.overlaps(span)
    }

    /// The statements that start inside `span`.
    pub fn statements_within(&self, span: Span) -> &[&'ast Statement] {
        let before = |offset| {
            self.statements
                .partition_point(|statement| statement.span.start < offset)
        };
        &self.statements[before(span.start)..before(span.end)]
    }
}

impl<'ast> Visitor<'ast> for Script<'ast> {
    fn statement(&mut self, statement: &'ast Statement) {
        self.statements.push(statement);
        walk_statement(self, statement);
    }

    fn expr(&mut self, expr: &'ast Expr) {
        self.exprs.push(expr);
        walk_expr(self, expr);
    }

    fn block(&mut self, block: &'ast Block) {
        self.blocks.push(block);
        walk_statements(self, &block.statements);
    }
}

/// The pieces of `text` that could be names.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|character: char| !character.is_alphanumeric() && character != '_');
    pieces.filter(|word| !word.is_empty())
}

/// The name that `expr` is, if it is no more than that.
pub fn name_of(expr: &Expr) -> Option<&str> {
    if let ExprKind::Name(name) = &expr.kind {
        Some(&name.text)
    } else {
        None
    }
}

/// `expr` without any parentheses around it.
pub fn unwrapped(mut expr: &Expr) -> &Expr {
    while let ExprKind::Parenthesised(inner) = &expr.kind {
        expr = inner;
    }
    expr
}
