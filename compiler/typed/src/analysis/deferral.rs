//! The values that only side exits need. They are worked out there, and cost nothing before.

use cranelift_entity::SecondaryMap;

use crate::ir::{Function, Op, Value};

/// Whether an instruction takes one value and about one cycle, so that repeating it beats keeping it.
pub fn is_cheap(function: &Function, value: Value) -> bool {
    let instruction = &function[value];
    match instruction.op {
        Op::Box | Op::Unbox | Op::Assume | Op::Reinterpret | Op::ToFloat => true,
        Op::Add => function.as_integer(instruction.operands[1]).is_some(),
        _ => false,
    }
}

/// The checkpoints, the virtual cells, and the cheap instructions that nothing else uses. The blocks
/// must be in an order in which each value is defined before it is used.
pub fn deferred_values(function: &Function) -> SecondaryMap<Value, bool> {
    let mut is_needed = SecondaryMap::<Value, bool>::with_capacity(function.values.len());
    let mut is_deferred = is_needed.clone();
    for block in function.blocks.values().rev() {
        for &operand in block.exit.operands() {
            is_needed[operand] = true;
        }
        for &value in block.instructions.iter().rev() {
            is_deferred[value] = function[value].op.is_for_exit()
                || (is_cheap(function, value) && !is_needed[value]);
            for &operand in &function[value].operands {
                is_needed[operand] |= !is_deferred[value];
            }
        }
    }
    is_deferred
}
