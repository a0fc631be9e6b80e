//! Removes instructions and parameters whose results nothing needs.

use super::flow::remove_parameters;
use super::fold::gives_constants;
use crate::analysis::FlowGraph;
use crate::ir::{Exit, Function, ValueId};

pub fn remove_dead_code(function: &mut Function) {
    let graph = FlowGraph::new(function);
    let mut homes = vec![None; function.values.len()];
    let mut pending: Vec<ValueId> = Vec::new();
    for &id in &graph.order {
        let block = &function[id];
        for (position, parameter) in block.parameters.iter().enumerate() {
            homes[parameter.index()] = Some((id, position));
        }
        pending.extend(block.instructions.iter().filter(|&&value| {
            !function[value].op.is_removable() && !gives_constants(&function[value])
        }));
        if !matches!(block.exit, Exit::Jump(..)) {
            pending.extend(block.exit.operands());
        }
    }

    let mut is_live = vec![false; function.values.len()];
    while let Some(value) = pending.pop() {
        if std::mem::replace(&mut is_live[value.index()], true) {
            continue;
        }
        pending.extend(&function[value].operands);
        if let Some((block, position)) = homes[value.index()] {
            pending.extend(
                graph
                    .predecessors(block)
                    .iter()
                    .map(|&from| function[from].exit.operands()[position]),
            );
        }
    }

    for &block in &graph.order {
        function[block]
            .instructions
            .retain(|value| is_live[value.index()]);
        let is_dead: Vec<_> = function[block]
            .parameters
            .iter()
            .map(|parameter| !is_live[parameter.index()])
            .collect();
        remove_parameters(function, &graph, block, &is_dead);
    }
}
