//! What the constructs of the tree ask of the runtime, for each back end alike.

use kerbo_grammar::Span;
use kerbo_grammar::ast::{
    BinaryOperator, Block, Command, Expr, ExprKind, Name, Statement, StatementKind,
};
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::tables::{self, api};

use crate::names::{Meaning, Resolution};

/// Whether kOS or kerbo has a function of this name.
pub fn is_builtin_function(name: &str) -> bool {
    api::is_function(name) || tables::function(name).is_some()
}

/// The built-in function that a command calls.
pub fn function_of(command: Command) -> &'static str {
    match command {
        Command::Print => "print",
        Command::PrintAt => "printat",
        Command::Log => "logfile",
        Command::SwitchVolume => "switch",
        Command::Add => "add",
        Command::Remove => "remove",
        Command::Edit => "edit",
        Command::Stage => "stage",
        Command::ClearScreen => "clearscreen",
        Command::Reboot => "reboot",
        Command::Shutdown => "shutdown",
        Command::Copy => "copy_deprecated",
        Command::RenameFile => "rename_file_deprecated",
        Command::RenameVolume => "rename_volume_deprecated",
        Command::Delete => "delete_deprecated",
    }
}

/// How many operands of a command's function come before those that name files or volumes. Among
/// the latter, a bare name that is no variable stands for itself.
pub fn operands_before_names(function: &str) -> usize {
    match function {
        "logfile" => 1,
        "switch" | "edit" => 0,
        _ if function.ends_with("_deprecated") => 0,
        _ => usize::MAX,
    }
}

/// The number of names in `a:b:c`.
pub fn plain_chain_length(expr: &Expr) -> Option<u32> {
    match &expr.kind {
        ExprKind::Name(_) => Some(1),
        ExprKind::Suffix { object, .. } => Some(plain_chain_length(object)? + 1),
        _ => None,
    }
}

pub fn operator_of(operator: BinaryOperator) -> Operator {
    match operator {
        BinaryOperator::Add => Operator::Add,
        BinaryOperator::Subtract => Operator::Subtract,
        BinaryOperator::Multiply => Operator::Multiply,
        BinaryOperator::Divide => Operator::Divide,
        BinaryOperator::Power => Operator::Power,
        BinaryOperator::Equal => Operator::Equal,
        BinaryOperator::NotEqual => Operator::NotEqual,
        BinaryOperator::Less => Operator::Less,
        BinaryOperator::Greater => Operator::Greater,
        BinaryOperator::LessOrEqual => Operator::LessOrEqual,
        BinaryOperator::GreaterOrEqual => Operator::GreaterOrEqual,
    }
}

/// The last PARAMETER that belongs to the body that `statement` is in.
pub fn last_parameter(statement: &Statement) -> Option<Span> {
    let last_in = |block: &Block| block.statements.iter().rev().find_map(last_parameter);
    match &statement.kind {
        StatementKind::Parameter { .. } => Some(statement.span),
        StatementKind::Block(block) => last_in(block),
        StatementKind::If {
            then, otherwise, ..
        } => otherwise
            .as_deref()
            .and_then(last_parameter)
            .or_else(|| last_parameter(then)),
        StatementKind::Until { body, .. } | StatementKind::For { body, .. } => last_parameter(body),
        StatementKind::From {
            init, step, body, ..
        } => last_parameter(body)
            .or_else(|| last_in(step))
            .or_else(|| last_in(init)),
        _ => None,
    }
}

/// Whether kOS spends a marker and an empty call before it indexes `object`. It does so for each
/// index after the call of a function or lock that it knows, up to the first suffix.
pub fn calls_before_index(object: &Expr, mut is_known: impl FnMut(&Name) -> bool) -> bool {
    let mut root = object;
    while let ExprKind::Call { callee: inner, .. } | ExprKind::Index { object: inner, .. } =
        &root.kind
    {
        root = inner;
    }
    !std::ptr::eq(root, object) && matches!(&root.kind, ExprKind::Name(name) if is_known(name))
}

/// kOS sets a lock up once for each scope that has it. This gives each name once less than that.
pub fn locks_set_up_again<'a>(resolution: &Resolution<'a>) -> Vec<&'a str> {
    let mut is_set_up = resolution.locks.clone();
    let mut again = Vec::new();
    for (_, symbol) in resolution.locals() {
        let mut definitions = symbol.definitions.iter();
        if let Some(lock) = definitions.find(|it| matches!(it.meaning, Meaning::Lock(_)))
            && is_set_up.insert(&lock.name.text, true) == Some(true)
        {
            again.push(lock.name.text.as_str());
        }
    }
    again
}
