//! The released items of `kerbo-grammar`.

use std::fmt::Debug;
use std::hash::Hash;

use kerbo_grammar::ast::{
    BinaryOperator, Directive, Expr, ExprKind, File, Name, PrefixOperator, ScopeWord, Statement,
    StatementKind,
};
use kerbo_grammar::{Diagnostic, LineIndex, Position, Severity, Span};

paths! {
    kerbo_grammar {
        Diagnostic, LineIndex, Position, Severity, Span, fold_case, is_incomplete, nearest, parse,
        parse_expression,
    }
    kerbo_grammar::ast {
        BinaryOperator, Block, Command, Directive, Expr, ExprKind, File, Name, PrefixOperator,
        ScopeWord, Statement, StatementKind,
    }
    kerbo_grammar::diagnostic { Diagnostic, Severity }
    kerbo_grammar::limits { MAX_EXPRESSION_LENGTH, MAX_NESTING, MAX_SOURCE_BYTES }
    kerbo_grammar::source { LineIndex, Position, Span }
    kerbo_grammar::visit { Visitor, walk_expr, walk_statement, walk_statements }
}

values! {
    kerbo_grammar {
        fold_case: fn(&str) -> String, is_incomplete: fn(&str) -> bool,
        nearest: fn(&str, Vec<&'a str>) -> Option<&'a str>,
        parse: fn(&str) -> Result<File, Vec<Diagnostic>>,
        parse_expression: fn(&str) -> Result<Expr, Vec<Diagnostic>>,
    }
    kerbo_grammar::limits {
        MAX_EXPRESSION_LENGTH: usize, MAX_NESTING: usize, MAX_SOURCE_BYTES: usize,
    }
}

literals! {
    Diagnostic {
        severity: Severity, code: &'static str, message: String, span: Span, help: Option<String>,
    }
    Position { line: u32, column: u32 }
    Span { start: u32, end: u32 }
    kerbo_grammar::ast::Block { statements: Vec<Statement>, span: Span }
    Expr { kind: ExprKind, span: Span }
    File { statements: Vec<Statement> }
    Name { text: String, span: Span }
    Statement { kind: StatementKind, span: Span }
}

variants! {
    Severity { Error, Warning }
    BinaryOperator {
        Add, Subtract, Multiply, Divide, Power, Equal, NotEqual, Less, Greater, LessOrEqual,
        GreaterOrEqual,
    }
    kerbo_grammar::ast::Command {
        Print, PrintAt, Log, SwitchVolume, Add, Remove, Edit, Stage, ClearScreen, Reboot, Shutdown,
        Copy, RenameFile, RenameVolume, Delete,
    }
    Directive { LazyGlobal, ClobberBuiltins }
    ExprKind {
        Number { 0: f64 }, String { 0: String }, Boolean { 0: bool }, Name { 0: Name },
        Dotted { 0: String }, Parenthesised { 0: Box<Expr> },
        Function { 0: kerbo_grammar::ast::Block },
        Choose { then: Box<Expr>, condition: Box<Expr>, otherwise: Box<Expr> },
        And { 0: Vec<Expr> }, Or { 0: Vec<Expr> },
        Binary { operator: BinaryOperator, operator_span: Span, left: Box<Expr>, right: Box<Expr> },
        Prefix { operator: PrefixOperator, operand: Box<Expr> },
        Suffix { object: Box<Expr>, name: Name }, Call { callee: Box<Expr>, arguments: Vec<Expr> },
        Index { object: Box<Expr>, index: Box<Expr> }, Delegate { 0: Box<Expr> },
    }
    PrefixOperator { Plus, Minus, Not, Defined }
    ScopeWord { Unstated, Local, Global }
    StatementKind {
        Empty, Block { 0: kerbo_grammar::ast::Block }, Directive { directive: Directive, on: bool },
        If { condition: Expr, then: Box<Statement>, otherwise: Option<Box<Statement>> },
        Until { condition: Expr, body: Box<Statement> },
        For { variable: Name, collection: Expr, body: Box<Statement> },
        From { init: kerbo_grammar::ast::Block, condition: Expr, step: kerbo_grammar::ast::Block,
            body: Box<Statement> },
        When { condition: Expr, body: Box<Statement> }, On { watched: Expr, body: Box<Statement> },
        Function { scope: ScopeWord, name: Name, body: kerbo_grammar::ast::Block },
        Declare { scope: ScopeWord, variables: Vec<(Name, Expr)> },
        Parameter { scope: ScopeWord, parameters: Vec<(Name, Option<Expr>)> },
        Lock { scope: ScopeWord, name: Name, value: Expr }, Unlock { 0: Option<Name> },
        Unset { 0: Option<Name> }, Set { 0: Vec<(Expr, Expr)> }, Toggle { 0: Expr },
        Switch { target: Expr, on: bool }, Expression { 0: Expr }, Return { 0: Option<Expr> },
        Break, Preserve, Wait { 0: Expr }, WaitUntil { 0: Expr },
        Run { path: Expr, arguments: Vec<Expr>, once: bool, on_volume: Option<Expr> },
        Compile { source: Expr, output: Option<Expr> },
        List { kind: Option<Name>, into: Option<Name> },
        Command { command: kerbo_grammar::ast::Command, operands: Vec<Expr> },
    }
}

members! {
    Diagnostic {
        error: fn(&'static str, Span, String) -> Self,
        warning: fn(&'static str, Span, String) -> Self, help: fn(Self, String) -> Self,
        render: fn(&Self, &str, &str) -> String,
        render_with: fn(&Self, &str, &str, &LineIndex) -> String,
    }
    LineIndex {
        new: fn(&str) -> Self, line: fn(&Self, u32) -> u32,
        position: fn(&Self, &str, u32) -> Position,
        line_text: fn(&'a Self, &'a str, u32) -> &'a str,
    }
    Span {
        new: fn(usize, usize) -> Self, to: fn(Self, Span) -> Self,
        slice: fn(Self, &'a str) -> &'a str,
    }
}

traits! {
    Diagnostic { Clone, Debug, PartialEq, Send, Sync }
    LineIndex { Clone, Debug, Send, Sync }
    Position { Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd, Send, Sync }
    Severity { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Span { Clone, Copy, Debug, Default, Eq, Hash, Ord, PartialEq, PartialOrd, Send, Sync }
    BinaryOperator { Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync }
    kerbo_grammar::ast::Block { Clone, Debug, PartialEq, Send, Sync }
    kerbo_grammar::ast::Command { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Directive { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Expr { Clone, Debug, PartialEq, Send, Sync }
    ExprKind { Clone, Debug, PartialEq, Send, Sync }
    File { Clone, Debug, PartialEq, Send, Sync }
    Name { Clone, Debug, PartialEq, Send, Sync }
    PrefixOperator { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    ScopeWord { Clone, Copy, Debug, Eq, PartialEq, Send, Sync }
    Statement { Clone, Debug, PartialEq, Send, Sync }
    StatementKind { Clone, Debug, PartialEq, Send, Sync }
}
