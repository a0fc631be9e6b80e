//! Tidies control flow: drops what cannot be reached, needless parameters and needless jumps.

use super::Replacements;
use crate::analysis::FlowGraph;
use crate::ir::{Block, BlockId, Exit, Function, ValueId};

/// Tells whether any parameter was replaced, which may leave more to fold.
pub fn tidy_flow(function: &mut Function) -> bool {
    let graph = FlowGraph::new(function);
    let has_replaced = replace_trivial_parameters(function, &graph);
    join_blocks(function, &graph);
    skip_empty_blocks(function);
    renumber(function);
    has_replaced
}

/// Removes the parameters of `block` for which `is_removed` holds, with their arguments.
pub(super) fn remove_parameters(
    function: &mut Function,
    graph: &FlowGraph,
    block: BlockId,
    is_removed: &[bool],
) {
    if !is_removed.contains(&true) {
        return;
    }
    for &from in graph.predecessors(block) {
        if let Exit::Jump(_, arguments) = &mut function[from].exit {
            let mut is_removed = is_removed.iter();
            arguments.retain(|_| is_removed.next() == Some(&false));
        }
    }
    let mut is_removed = is_removed.iter();
    function[block]
        .parameters
        .retain(|_| is_removed.next() == Some(&false));
}

/// A parameter that is only ever given one value, or itself, is that value.
fn replace_trivial_parameters(function: &mut Function, graph: &FlowGraph) -> bool {
    let mut replacements = Replacements::default();
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for &block in &graph.order {
            let mut is_trivial = Vec::new();
            for (position, &parameter) in function[block].parameters.iter().enumerate() {
                let given = graph
                    .predecessors(block)
                    .iter()
                    .map(|&from| function[from].exit.operands()[position]);
                let others = given
                    .map(|value| replacements.resolve(value))
                    .filter(|&value| value != parameter);
                let only = only_value(function, others);
                if let Some(only) = only {
                    replacements.insert(parameter, only);
                }
                is_trivial.push(only.is_some());
            }
            has_changed |= is_trivial.contains(&true);
            remove_parameters(function, graph, block, &is_trivial);
        }
    }
    replacements.apply(function);
    !replacements.is_empty()
}

fn only_value(function: &Function, mut values: impl Iterator<Item = ValueId>) -> Option<ValueId> {
    let first = values.next()?;
    let op = function[first].op;
    values
        .all(|value| value == first || op.is_constant() && function[value].op == op)
        .then_some(first)
}

/// Appends to each block the one that only it jumps to.
fn join_blocks(function: &mut Function, graph: &FlowGraph) {
    for &block in &graph.order {
        while let Exit::Jump(next, _) = function[block].exit
            && graph.predecessors(next).len() == 1
        {
            let Block {
                instructions,
                exit,
                is_cold,
                ..
            } = std::mem::take(&mut function[next]);
            let joined = &mut function[block];
            joined.instructions.extend(instructions);
            joined.exit = exit;
            joined.is_cold |= is_cold;
        }
    }
}

/// Lets a jump go straight through a block that only jumps on.
fn skip_empty_blocks(function: &mut Function) {
    for block in function.block_ids().rev() {
        if let Exit::Jump(next, _) = function[block].exit
            && let Block {
                parameters,
                instructions,
                exit: exit @ Exit::Jump(..),
                ..
            } = &function[next]
            && parameters.is_empty()
            && instructions.is_empty()
        {
            function[block].exit = exit.clone();
        }
    }
}

/// Keeps the blocks that can be reached, in reverse postorder. What only cold blocks lead to is cold, up to a loop.
fn renumber(function: &mut Function) {
    let graph = FlowGraph::new(function);
    for &block in graph.order[1..]
        .iter()
        .filter(|&&block| !graph.is_loop_header(block))
    {
        function[block].is_cold |= graph
            .predecessors(block)
            .iter()
            .all(|&from| function[from].is_cold);
    }
    function.blocks = graph
        .order
        .iter()
        .map(|&block| std::mem::take(&mut function[block]))
        .collect();
    for block in &mut function.blocks {
        block
            .exit
            .map_successors(|next| BlockId(graph.position(next)));
    }
}
