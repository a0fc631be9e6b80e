//! Gives each IR value a register.
//!
//! What a call is given comes first. A value shares a parameter's register where that saves a move,
//! and one that is used only in its own block gives its register up after its last use, which keeps
//! the frames of long functions small.

use kerbo_ir::ir::{Block, BlockId, Exit, Function, Op, ValueId};
use kerbo_runtime::vm::abi::Context;
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashMap;

use crate::bytecode::{DELEGATE, ENVIRONMENT, FEWEST_CONSTANTS, FIRST_CONSTANT, Register};

const UNASSIGNED: Register = Register::MAX;

pub struct Assignment {
    pub registers: Vec<Register>,
    /// Those that each call starts with.
    pub constants: Vec<Value>,
    pub first_argument: Register,
    pub argument_count: u32,
    pub count: u32,
}

impl Assignment {
    /// Whether the call itself puts the value in its register.
    pub fn is_given(&self, value: ValueId) -> bool {
        self.registers[value.index()] < self.first_argument + self.argument_count
    }
}

/// `order` is a reverse postorder, so no block that has had a register can run between a later
/// value and its uses.
pub fn assign(
    function: &Function,
    order: &[BlockId],
    use_counts: &[u32],
    context: &Context,
) -> Assignment {
    let mut assignment = assign_given(function, order, context);
    let registers = &mut assignment.registers;
    let mut pool = Pool {
        free: Vec::new(),
        count: assignment.count,
    };
    for value in function.uses() {
        if function[value].op.is_constant() && registers[value.index()] == UNASSIGNED {
            registers[value.index()] = pool.take();
        }
    }
    for parameter in function.blocks.iter().flat_map(|block| &block.parameters) {
        registers[parameter.index()] = pool.take();
    }
    // Counts down only within the block that defines a value, so it reaches zero only if all uses
    // are there.
    let mut uses_left = vec![0; function.values.len()];
    for block in order.iter().map(|&block| &function[block]) {
        share_with_parameters(function, block, use_counts, registers);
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
    assignment.count = pool.count;
    assignment
}

/// Places the delegate, the constants that blocks other than cold ones use, and the arguments.
fn assign_given(function: &Function, order: &[BlockId], context: &Context) -> Assignment {
    let mut registers = vec![UNASSIGNED; function.values.len()];
    let mut constants = Vec::new();
    let mut known = FxHashMap::default();
    let blocks = || order.iter().map(|&block| &function[block]);
    for block in blocks().filter(|block| !block.is_cold) {
        let instructions = block.instructions.iter();
        let readers = instructions.filter(|&&value| argument_position(function, value).is_none());
        let operands = readers.flat_map(|&value| &function[value].operands);
        for &operand in operands.chain(block.exit.operands()) {
            if let Some(constant) = constant_of(function, operand, context) {
                registers[operand.index()] = *known.entry(constant).or_insert_with(|| {
                    constants.push(constant);
                    FIRST_CONSTANT + constants.len() as Register - 1
                });
            }
        }
    }
    constants.resize(constants.len().max(FEWEST_CONSTANTS), Value::ZERO);

    let first_argument = FIRST_CONSTANT + constants.len() as Register;
    let mut argument_count = 0;
    for &value in blocks().flat_map(|block| &block.instructions) {
        let operands = &function[value].operands;
        registers[value.index()] = match function[value].op {
            Op::Callee => DELEGATE,
            Op::Environment if function[operands[0]].op == Op::Callee => ENVIRONMENT,
            Op::Argument if let Some(position) = argument_position(function, value) => {
                argument_count = argument_count.max(position + 1);
                first_argument + position
            }
            _ => continue,
        };
    }
    Assignment {
        registers,
        constants,
        first_argument,
        argument_count,
        count: first_argument + argument_count,
    }
}

pub fn constant_of(function: &Function, value: ValueId, context: &Context) -> Option<Value> {
    match function[value].op {
        Op::Text(slot) => Some(context.read_slot(slot)),
        _ => function.as_constant(value),
    }
}

/// The position of the argument that an instruction reads or tests for, if it is constant.
pub fn argument_position(function: &Function, value: ValueId) -> Option<u32> {
    match (function[value].op, &function[value].operands[..]) {
        (Op::Argument | Op::HasArgument, &[position]) => {
            function.as_constant(position).map(Value::as_counter)
        }
        _ => None,
    }
}

/// Moves the step of each FOR loop to the end of the pass, where it can overwrite its variable.
pub fn sink_steps(function: &mut Function, use_counts: &[u32]) {
    let mut destinations = FxHashMap::default();
    for block in function.block_ids() {
        if let Exit::Jump(_, arguments) = &function[block].exit {
            for &value in arguments {
                if matches!(function[value].op, Op::Advance | Op::Successor)
                    && use_counts[value.index()] == 1
                {
                    destinations.insert(value, block);
                }
            }
        }
    }
    let mut steps = Vec::new();
    for block in &mut function.blocks {
        steps.extend(
            block
                .instructions
                .extract_if(.., |value| destinations.contains_key(value)),
        );
    }
    for step in steps {
        function[destinations[&step]].instructions.push(step);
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
        let is_free = registers[argument.index()] == UNASSIGNED;
        if is_free && use_counts[argument.index()] == 1 && !is_still_needed {
            registers[argument.index()] = registers[parameter.index()];
        }
    }
}
