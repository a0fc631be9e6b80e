//! What a new cell holds for as long as nothing has written to it.

use crate::ir::{Cell, Field, Function, Key, Op, Value};

/// A read of a cell that the function has made itself.
pub(super) struct Initial {
    pub cell: Value,
    pub result: Value,
}

/// What `read` gives if the cell that it reads is still as it was made.
pub(super) fn initial_result(function: &mut Function, read: Value) -> Option<Initial> {
    let operands = function[read].operands.clone();
    let first = *operands.first()?;
    let cell = match function[read].op {
        Op::Load(Field::Item) => function.operand_of(first, Op::Load(Field::Items))?,
        Op::Load(Field::Entry(_)) | Op::IsNull | Op::CheckNotNull => searched(function, first)?.0,
        _ => first,
    };
    let Op::New(kind) = function[cell].op else {
        return None;
    };
    let contents = function[cell].operands.clone();
    let result = match (function[read].op, kind) {
        (Op::Load(Field::Component(axis)), Cell::Vector) => contents[usize::from(axis)],
        (Op::Load(Field::Length), Cell::List(_)) => function.integer(contents.len() as i64),
        (Op::Load(Field::Changes), Cell::List(_)) => function.integer(0),
        (Op::Load(Field::Item), Cell::List(_)) => {
            *contents.get(usize::try_from(function.as_integer(operands[1])?).ok()?)?
        }
        (Op::Load(Field::ParentFrame), Cell::Frame(_))
        | (Op::Load(Field::Environment), Cell::Delegate(_)) => contents[0],
        (Op::Load(Field::Function), Cell::Delegate(slot)) => function.integer(slot.0.into()),
        (op @ (Op::Load(Field::Entry(_)) | Op::IsNull | Op::CheckNotNull), Cell::Lexicon) => {
            let (_, key) = searched(function, first)?;
            let is_wanted = |pair: &&[Value]| matches!(function[pair[0]].op, Op::Load(Field::Text(_, own)) if own == key);
            let value = contents.chunks_exact(2).find(is_wanted)?[1];
            match op {
                Op::IsNull => function.boolean(false),
                Op::CheckNotNull => first,
                _ => value,
            }
        }
        _ => return None,
    };
    Some(Initial { cell, result })
}

/// The lexicon and the key whose entry is at `address`.
fn searched(function: &Function, address: Value) -> Option<(Value, Key)> {
    let instruction = &function[address];
    match instruction.op {
        Op::FindKey(_, key) => Some((instruction.operands[0], key)),
        Op::Assume | Op::CheckNotNull => searched(function, instruction.operands[0]),
        _ => None,
    }
}
