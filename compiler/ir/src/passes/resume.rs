//! The rest of a function from the head of a loop, so that native code can take over from the interpreter.

use kerbo_runtime::vm::program::Program;

use super::{Replacements, simplify};
use crate::analysis::{FlowGraph, live_into, proven_kinds};
use crate::ir::{Block, BlockId, Exit, Function, Op, Origin};

/// The heads of the outermost loops from which no PARAMETER can be reached: the rest has no arguments to read.
pub fn resumable_loops(function: &Function, graph: &FlowGraph) -> Vec<BlockId> {
    let reads_arguments = |block: &BlockId| {
        function[*block]
            .instructions
            .iter()
            .any(|&value| matches!(function[value].op, Op::HasArgument | Op::Argument))
    };
    let mut pending: Vec<_> = graph
        .order
        .iter()
        .copied()
        .filter(reads_arguments)
        .collect();
    let mut needs_arguments = vec![false; graph.block_count()];
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut needs_arguments[block.index()], true) {
            pending.extend(graph.predecessors(block));
        }
    }
    let outermost = graph.outermost_loops();
    let is_resumable = |block: &BlockId| {
        outermost[block.index()] == Some(*block) && !needs_arguments[block.index()]
    };
    graph.order.iter().copied().filter(is_resumable).collect()
}

/// A function that starts at `header`, which is of an outermost loop. It takes the values of [`live_into`].
pub fn rest_from(function: &Function, header: BlockId, program: &Program) -> Function {
    let kinds = proven_kinds(function, &FlowGraph::new(function));
    let mut rest = function.clone();
    rest[BlockId::ENTRY] = Block::default();
    let mut resumed = Vec::new();
    let live = live_into(function, header);
    for (&value, position) in live.iter().zip(0..) {
        let handed_over = rest.append(
            BlockId::ENTRY,
            Op::Resumed(position, kinds[value.index()]),
            &[],
            Origin::default(),
        );
        resumed.push(handed_over);
    }
    let parameter_count = function[header].parameters.len();
    let mut replacements = Replacements::default();
    for (&old, &new) in live.iter().zip(&resumed).skip(parameter_count) {
        replacements.insert(old, new);
    }
    replacements.apply(&mut rest);
    rest[BlockId::ENTRY].exit = Exit::Jump(header, resumed[..parameter_count].into());
    simplify(&mut rest, program);
    rest
}
