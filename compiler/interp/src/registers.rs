//! Gives each IR value a register.
//!
//! Constants come first. A value shares a parameter's register where that saves a move, and one
//! that is used only in its own block gives its register up after its last use, which keeps the
//! frames of long functions small.

use std::collections::HashMap;

use kerbo_ir::ir::{Block, BlockId, Exit, Function, Op, ValueId};
use kerbo_runtime::vm::abi::Context;
use kerbo_runtime::vm::value::Value;

use crate::bytecode::Register;

const UNASSIGNED: Register = Register::MAX;

pub struct Assignment {
    pub registers: Vec<Register>,
    pub constants: Vec<Value>,
    pub count: u32,
}

/// `order` is a reverse postorder, so no block that has had a register can run between a later
/// value and its uses.
pub fn assign(
    function: &Function,
    order: &[BlockId],
    use_counts: &[u32],
    context: &Context,
) -> Assignment {
    let mut registers = vec![UNASSIGNED; function.values.len()];
    let mut constants = Vec::new();
    let mut constant_registers = HashMap::new();
    for value in function.uses() {
        let constant = match function[value].op {
            Op::Constant(constant) => constant,
            Op::Text(slot) => context.read_slot(slot),
            _ => continue,
        };
        registers[value.index()] = *constant_registers.entry(constant).or_insert_with(|| {
            constants.push(constant);
            constants.len() as Register - 1
        });
    }

    let mut pool = Pool {
        free: Vec::new(),
        count: constants.len() as u32,
    };
    for parameter in function.blocks.iter().flat_map(|block| &block.parameters) {
        registers[parameter.index()] = pool.take();
    }
    // Counts down only within the block that defines a value, so it reaches zero only if all uses
    // are there.
    let mut uses_left = vec![0; function.values.len()];
    for block in order.iter().map(|&block| &function[block]) {
        share_with_parameters(function, block, use_counts, &mut registers);
        for &value in &block.instructions {
            for operand in &function[value].operands {
                if uses_left[operand.index()] == 1 {
                    pool.free.push(registers[operand.index()]);
                }
                uses_left[operand.index()] = u32::saturating_sub(uses_left[operand.index()], 1);
            }
            if function[value].op.has_result() && registers[value.index()] == UNASSIGNED {
                registers[value.index()] = pool.take();
                uses_left[value.index()] = use_counts[value.index()];
            }
        }
        for value in &block.instructions {
            uses_left[value.index()] = 0;
        }
    }
    Assignment {
        registers,
        constants,
        count: pool.count,
    }
}

struct Pool {
    free: Vec<Register>,
    count: u32,
}

impl Pool {
    fn take(&mut self) -> Register {
        self.free.pop().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }
}

/// An argument that is made only for the jump can be made in its parameter's register, if that is
/// free by then.
fn share_with_parameters(
    function: &Function,
    block: &Block,
    use_counts: &[u32],
    registers: &mut [Register],
) {
    let Exit::Jump(target, arguments) = &block.exit else {
        return;
    };
    for (&argument, parameter) in arguments.iter().zip(&function[*target].parameters) {
        let Some(position) = block
            .instructions
            .iter()
            .rposition(|&value| value == argument)
        else {
            continue;
        };
        let uses = |value: &ValueId| function[*value].operands.contains(parameter);
        let is_still_needed =
            arguments.contains(parameter) || block.instructions[position + 1..].iter().any(uses);
        if use_counts[argument.index()] == 1 && !is_still_needed {
            registers[argument.index()] = registers[parameter.index()];
        }
    }
}
