//! Gives each IR value a register: constants first, then one each, shared with a parameter where that saves a move.

use std::collections::HashMap;

use kerbo_ir::ir::{Block, Exit, Function, Op, ValueId};
use kerbo_runtime::abi::Context;
use kerbo_runtime::value::Value;

use crate::bytecode::Register;

const UNASSIGNED: Register = Register::MAX;

pub struct Assignment {
    pub registers: Vec<Register>,
    pub constants: Vec<Value>,
    pub count: u32,
}

pub fn assign(function: &Function, use_counts: &[u32], context: &Context) -> Assignment {
    let mut registers = vec![UNASSIGNED; function.values.len()];
    let mut constants = Vec::new();
    let mut constant_registers = HashMap::new();
    for value in function.uses() {
        let constant = match function[value].op {
            Op::Constant(constant) => constant,
            Op::Text(slot) => context.slot(slot).get(),
            _ => continue,
        };
        registers[value.index()] = *constant_registers.entry(constant).or_insert_with(|| {
            constants.push(constant);
            constants.len() as Register - 1
        });
    }

    let mut fresh = constants.len() as Register..;
    let mut give_fresh = |register: &mut Register| *register = fresh.next().unwrap_or(UNASSIGNED);
    for parameter in function.blocks.iter().flat_map(|block| &block.parameters) {
        give_fresh(&mut registers[parameter.index()]);
    }
    for block in &function.blocks {
        share_with_parameters(function, block, use_counts, &mut registers);
        for value in block.instructions.iter().filter(|&&value| function[value].op.has_result()) {
            if registers[value.index()] == UNASSIGNED {
                give_fresh(&mut registers[value.index()]);
            }
        }
    }
    Assignment { registers, constants, count: fresh.start }
}

/// An argument that is made only for the jump can be made in its parameter's register, if that is free by then.
fn share_with_parameters(function: &Function, block: &Block, use_counts: &[u32], registers: &mut [Register]) {
    let Exit::Jump(target, arguments) = &block.exit else { return };
    for (&argument, parameter) in arguments.iter().zip(&function[*target].parameters) {
        let Some(position) = block.instructions.iter().rposition(|&value| value == argument) else { continue };
        let uses = |value: &ValueId| function[*value].operands.contains(parameter);
        let is_still_needed = arguments.contains(parameter) || block.instructions[position + 1..].iter().any(uses);
        if use_counts[argument.index()] == 1 && !is_still_needed {
            registers[argument.index()] = registers[parameter.index()];
        }
    }
}
