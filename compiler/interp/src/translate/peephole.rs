//! The last steps of translation, which work on the bytecode itself.

use crate::bytecode::Instruction::{self, *};
use crate::bytecode::{Edge, Entry};

/// Turns the targets from blocks into indexes, given where each block starts.
pub fn resolve_blocks(instructions: &mut [Instruction], starts: &[i32]) {
    for instruction in instructions {
        let skips_head = matches!(instruction, Repeat { work: 1.., .. });
        for edge in instruction.edges_mut() {
            edge.target = starts[edge.target as usize] + i32::from(skips_head);
        }
    }
}

/// Makes an edge that leads to a jump lead to that jump's target.
pub fn thread_jumps(instructions: &mut [Instruction]) {
    // Most jumps go forwards, so this order shortens whole chains.
    for position in (0..instructions.len()).rev() {
        let mut instruction = instructions[position];
        for edge in instruction.edges_mut() {
            if let Jump(onward) = instructions[edge.target as usize] {
                edge.cost += onward.cost;
                edge.target = onward.target;
            }
        }
        instructions[position] = instruction;
    }
}

/// Puts in the superinstructions.
pub fn combine(instructions: &mut [Instruction]) {
    for position in 0..instructions.len() {
        if let [ForItem(item, operands), IfPresent(tested, _), ..] = instructions[position..]
            && item == tested
        {
            instructions[position] = NextItem(item, operands);
        }
    }
    for position in 0..instructions.len() {
        let [step, Repeat { edge, .. }, ..] = instructions[position..] else {
            continue;
        };
        match (step, instructions[edge.target as usize + 1]) {
            (Successor(operands), NextItem(..)) => instructions[position] = RepeatItems(operands),
            (Advance(operands), IfInRange(..)) => instructions[position] = RepeatRange(operands),
            _ => {}
        }
    }
}

/// Runs a function's first instructions, for as long as the number of arguments decides them.
pub fn entry(instructions: &[Instruction], argument_count: u32) -> Entry {
    let mut entry = Entry::default();
    loop {
        let onward = Edge {
            cost: 0,
            target: entry.start as i32 + 1,
        };
        let edge = match instructions[entry.start as usize] {
            CheckDepth => onward,
            Safepoint { cost: 0 } if entry.cost == 0 => {
                entry.is_safepoint = true;
                onward
            }
            IfArgument(position, branch) if position < argument_count => branch.then,
            IfArgument(_, branch) => branch.otherwise,
            Jump(edge) => edge,
            _ => return entry,
        };
        // An edge that leads back may belong to a loop.
        if edge.target as u32 <= entry.start {
            return entry;
        }
        entry.start = edge.target as u32;
        entry.cost += edge.cost;
    }
}

/// Turns the targets from indexes into distances.
pub fn make_relative(instructions: &mut [Instruction]) {
    for (position, instruction) in (0..).zip(instructions) {
        for edge in instruction.edges_mut() {
            edge.target = (edge.target - position) * size_of::<Instruction>() as i32;
        }
    }
}
