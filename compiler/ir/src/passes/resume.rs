//! The rest of a function from the head of a loop, so that native code can take over from the interpreter.

use kerbo_runtime::program::Program;

use super::{Replacements, simplify};
use crate::analysis::{FlowGraph, live_into, proven_kinds};
use crate::ir::{Block, BlockId, Exit, Function, Op, Origin};

/// The rest is given values in place of arguments, so it must have no PARAMETER left to run.
pub fn can_resume(function: &Function, header: BlockId) -> bool {
    let rest = FlowGraph::from(function, header).order;
    let mut instructions = rest.iter().flat_map(|&block| &function[block].instructions);
    !instructions.any(|&value| matches!(function[value].op, Op::HasArgument | Op::Argument))
}

/// A function that starts at `header`, which is of an outermost loop. It takes the values of [`live_into`].
pub fn rest_from(function: &Function, header: BlockId, program: &Program) -> Function {
    let kinds = proven_kinds(function, &FlowGraph::new(function));
    let mut rest = function.clone();
    rest[BlockId::ENTRY] = Block::default();
    let mut resumed = Vec::new();
    let live = live_into(function, header);
    for (&value, position) in live.iter().zip(0..) {
        let handed_over =
            rest.append(BlockId::ENTRY, Op::Resumed(position, kinds[value.index()]), &[], Origin::default());
        resumed.push(handed_over);
    }
    let parameter_count = function[header].parameters.len();
    let mut replacements = Replacements::default();
    live.iter().zip(&resumed).skip(parameter_count).for_each(|(&old, &new)| replacements.insert(old, new));
    replacements.apply(&mut rest);
    rest[BlockId::ENTRY].exit = Exit::Jump(header, resumed[..parameter_count].into());
    simplify(&mut rest, program);
    rest
}
