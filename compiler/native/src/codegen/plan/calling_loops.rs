//! Finds the loops that make a call in every pass. Such a loop keeps nothing in the registers that a call may change.

use kerbo_ir::analysis::FlowGraph;
use kerbo_ir::ir::{BlockId, Function, Op, ValueId};
use rustc_hash::FxHashSet;

use super::{Fast, OnNumbers};

/// The safepoints at their heads.
pub fn safepoints(
    function: &Function,
    graph: &FlowGraph,
    fast: &[Option<Fast>],
) -> FxHashSet<ValueId> {
    let is_call = |value: &ValueId| match fast[value.index()] {
        Some(fast) => matches!(fast, Fast::Number(OnNumbers::Call(_))),
        None => !matches!(
            function[*value].op,
            Op::Charge(_) | Op::Safepoint | Op::CheckDepth
        ),
    };
    let calls = Vec::from_iter(
        function
            .blocks
            .iter()
            .map(|block| block.is_cold || block.instructions.iter().any(is_call)),
    );
    let headers = graph.order.iter().filter(|&&block| {
        graph.is_loop_header(block) && !can_pass_without_call(graph, block, &calls)
    });
    let firsts = headers.filter_map(|&header| function[header].instructions.first().copied());
    firsts
        .filter(|&first| function[first].op == Op::Safepoint)
        .collect()
}

/// Searches back from the loop's ends, which cannot lead out of it but through its header.
fn can_pass_without_call(graph: &FlowGraph, header: BlockId, calls: &[bool]) -> bool {
    let mut pending = Vec::from_iter(
        graph
            .predecessors(header)
            .iter()
            .filter(|&&from| graph.is_back_edge(from, header)),
    );
    let mut seen = FxHashSet::default();
    while let Some(&block) = pending.pop() {
        if calls[block.index()] || !seen.insert(block) {
            continue;
        }
        if block == header {
            return true;
        }
        pending.extend(graph.predecessors(block));
    }
    false
}
