//! Escape analysis and scalar replacement.
//!
//! A new cell escapes if anything but a read or a checkpoint uses it. One that does not can never
//! change, so its reads are answered from what it was made of, across any calls. It is then made
//! only if the function leaves by a checkpoint that holds it.

use cranelift_entity::SecondaryMap;

use super::contents::initial_result;
use super::flow::Replacements;
use crate::ir::{Function, Op, Value};

pub fn replace_scalars(function: &mut Function) {
    let mut reads = Vec::new();
    let escapes = find_escapes(function, &mut reads);
    let is_virtual = |function: &Function, value: Value| {
        matches!(function[value].op, Op::New(_)) && !escapes[value]
    };

    let mut replacements = Replacements::default();
    for (read, cell, result) in reads {
        if !escapes[cell] {
            replacements.insert(read, result);
        }
    }
    // The cell's box takes its place, so the cell itself is left with no use.
    let boxes: Vec<_> = function
        .instructions()
        .filter_map(|value| Some((value, function.operand_of(value, Op::Box)?)))
        .collect();
    let mut cells = Vec::new();
    for (boxed, cell) in boxes {
        if is_virtual(function, cell) {
            replacements.insert(boxed, cell);
            cells.push(cell);
        }
    }
    for block in function.blocks.values_mut() {
        block
            .instructions
            .retain(|&value| replacements.resolve(value) == value);
    }
    replacements.apply(function);
    for cell in cells {
        if let Op::New(kind) = function[cell].op {
            function[cell].op = Op::Virtual(kind);
            function[cell].ty = crate::ir::Type::Value;
        }
    }
}

/// Also lists the reads that a cell's contents answer, each with its cell and its result.
fn find_escapes(
    function: &mut Function,
    reads: &mut Vec<(Value, Value, Value)>,
) -> SecondaryMap<Value, bool> {
    let mut pending: Vec<Value> = function
        .blocks
        .values()
        .flat_map(|block| block.exit.operands())
        .copied()
        .collect();
    for value in function.instructions().collect::<Vec<_>>() {
        let initial = initial_result(function, value)
            .filter(|initial| initial.cell == function[value].operands[0]);
        match (function[value].op, initial) {
            (Op::Box | Op::New(_) | Op::Checkpoint(_), _) => {}
            (_, Some(initial)) => {
                reads.push((value, initial.cell, initial.result));
                pending.push(initial.result);
            }
            _ => pending.extend(&function[value].operands),
        }
    }
    let mut escapes = SecondaryMap::<Value, bool>::new();
    while let Some(value) = pending.pop() {
        if matches!(function[value].op, Op::Box | Op::New(_))
            && !std::mem::replace(&mut escapes[value], true)
        {
            pending.extend(&function[value].operands);
        }
    }
    escapes
}
