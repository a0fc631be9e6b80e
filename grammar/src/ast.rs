//! The syntax tree. It keeps whatever changes kOS's opcode costs or order of evaluation:
//! parentheses, prefix `+`, flat AND and OR chains, and braces.

use crate::source::Span;

/// A whole script.
#[derive(Clone, Debug, PartialEq)]
pub struct File {
    pub statements: Vec<Statement>,
}

/// An identifier, folded to lower case. Its spelling is in the source, at `span`.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// Statements in braces. The span includes the braces.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// The scope word of a declaration. A lone DECLARE is `Unstated`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeWord {
    Unstated,
    Local,
    Global,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    LazyGlobal,
    ClobberBuiltins,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    /// A lone period.
    Empty,
    Block(Block),
    Directive {
        directive: Directive,
        on: bool,
    },
    If {
        condition: Expr,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    Until {
        condition: Expr,
        body: Box<Statement>,
    },
    For {
        variable: Name,
        collection: Expr,
        body: Box<Statement>,
    },
    From {
        init: Block,
        condition: Expr,
        step: Block,
        body: Box<Statement>,
    },
    When {
        condition: Expr,
        body: Box<Statement>,
    },
    On {
        watched: Expr,
        body: Box<Statement>,
    },
    Function {
        scope: ScopeWord,
        name: Name,
        body: Block,
    },
    Declare {
        scope: ScopeWord,
        variables: Vec<(Name, Expr)>,
    },
    /// Each parameter with its default, if it has one.
    Parameter {
        scope: ScopeWord,
        parameters: Vec<(Name, Option<Expr>)>,
    },
    Lock {
        scope: ScopeWord,
        name: Name,
        value: Expr,
    },
    /// `None` is ALL.
    Unlock(Option<Name>),
    /// `None` is ALL.
    Unset(Option<Name>),
    /// Pairs of target and value.
    Set(Vec<(Expr, Expr)>),
    Toggle(Expr),
    /// `target ON.` and `target OFF.`
    Switch {
        target: Expr,
        on: bool,
    },
    Expression(Expr),
    Return(Option<Expr>),
    Break,
    Preserve,
    Wait(Expr),
    WaitUntil(Expr),
    /// RUN, RUNPATH and RUNONCEPATH. RUN's file name is an `ExprKind::String`.
    Run {
        path: Expr,
        arguments: Vec<Expr>,
        once: bool,
        on_volume: Option<Expr>,
    },
    Compile {
        source: Expr,
        output: Option<Expr>,
    },
    /// `LIST.`, `LIST kind.` and `LIST kind IN variable.`
    List {
        kind: Option<Name>,
        into: Option<Name>,
    },
    /// A statement that only hands its operands, in source order, to the library.
    Command {
        command: Command,
        operands: Vec<Expr>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Print,
    /// Text, column, row.
    PrintAt,
    /// Value, file.
    Log,
    SwitchVolume,
    Add,
    Remove,
    Edit,
    Stage,
    ClearScreen,
    Reboot,
    Shutdown,
    /// File, the string `from` or `to`, volume. Retired in kOS 1.0, like the three below: they run
    /// with a warning.
    Copy,
    RenameFile,
    RenameVolume,
    Delete,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// Always finite.
    Number(f64),
    String(String),
    Boolean(bool),
    Name(Name),
    /// `a.b`, which is its own lower-cased text.
    Dotted(String),
    Parenthesised(Box<Expr>),
    /// An anonymous function.
    Function(Block),
    Choose {
        then: Box<Expr>,
        condition: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Two or more operands.
    And(Vec<Expr>),
    /// Two or more operands.
    Or(Vec<Expr>),
    Binary {
        operator: BinaryOperator,
        operator_span: Span,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Prefix {
        operator: PrefixOperator,
        operand: Box<Expr>,
    },
    Suffix {
        object: Box<Expr>,
        name: Name,
    },
    /// `a:b(c)` is a call whose callee is a suffix.
    Call {
        callee: Box<Expr>,
        arguments: Vec<Expr>,
    },
    /// `object[index]` and `object#index`.
    Index {
        object: Box<Expr>,
        index: Box<Expr>,
    },
    /// `operand@`
    Delegate(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrefixOperator {
    Plus,
    Minus,
    Not,
    Defined,
}
