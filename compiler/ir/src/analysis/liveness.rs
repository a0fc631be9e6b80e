//! What the rest of a function needs from its beginning.

use super::FlowGraph;
use crate::ir::{BlockId, Function, ValueId};

/// The values that code from `header` on uses and does not define, after the header's own parameters.
/// `header` must be that of an outermost loop, so that nothing before it can be reached again.
pub fn live_into(function: &Function, header: BlockId) -> Vec<ValueId> {
    let rest = FlowGraph::from(function, header).order;
    let mut is_covered = vec![false; function.values.len()];
    for &block in &rest {
        let defined = function[block]
            .parameters
            .iter()
            .chain(&function[block].instructions);
        defined.for_each(|value| is_covered[value.index()] = true);
    }
    let mut live = function[header].parameters.clone();
    for &block in &rest {
        let by_instructions = function[block]
            .instructions
            .iter()
            .flat_map(|&value| &function[value].operands);
        for &used in by_instructions.chain(function[block].exit.operands()) {
            if !function[used].op.is_constant()
                && !std::mem::replace(&mut is_covered[used.index()], true)
            {
                live.push(used);
            }
        }
    }
    live
}
