//! Which values are live at the start of each block.

use crate::ir::{BlockId, FlowGraph, Function, Operands, ValueId};

pub struct Liveness {
    /// For each block, its parameters and then the other values that it needs from before.
    live_in: Vec<Vec<ValueId>>,
}

impl Liveness {
    /// What is built on the sets grows with their sum. This many for each value is far more than
    /// scripts need, and keeps the time linear.
    const MOST_PER_VALUE: usize = 64;

    /// `None` if too many values are live for too long.
    pub fn new(function: &Function, graph: &FlowGraph) -> Option<Self> {
        Self::with_inputs(function, graph, |value| function[value].operands.clone())
    }

    /// `inputs` may name values beyond the function's own. They are defined at its entry.
    pub fn with_inputs(
        function: &Function,
        graph: &FlowGraph,
        inputs: impl Fn(ValueId) -> Operands,
    ) -> Option<Self> {
        Self::within(
            function,
            graph,
            inputs,
            Self::MOST_PER_VALUE * function.values.len(),
        )
    }

    fn within(
        function: &Function,
        graph: &FlowGraph,
        inputs: impl Fn(ValueId) -> Operands,
        mut budget: usize,
    ) -> Option<Self> {
        let mut homes = vec![BlockId::ENTRY; function.values.len()];
        let mut uses = Vec::new();
        let mut live_in = vec![Vec::new(); function.blocks.len()];
        let is_constant = |value: &ValueId| {
            function
                .values
                .get(value.index())
                .is_some_and(|used| used.op.is_constant())
        };
        for &block in &graph.order {
            let data = &function[block];
            live_in[block.index()].clone_from(&data.parameters);
            for value in data.parameters.iter().chain(&data.instructions) {
                homes[value.index()] = block;
            }
            let by_instructions = data.instructions.iter().flat_map(|&value| inputs(value));
            let used = by_instructions.chain(data.exit.operands().iter().copied());
            uses.extend(
                used.filter(|value| !is_constant(value))
                    .map(|value| (value, block)),
            );
        }

        // With the uses of one value together, a block's last entry tells whether it has been seen.
        uses.sort_unstable();
        let mut pending = Vec::new();
        for (value, user) in uses {
            let home = homes.get(value.index()).copied().unwrap_or(BlockId::ENTRY);
            pending.push(user);
            while let Some(block) = pending.pop() {
                let live = &mut live_in[block.index()];
                if block != home && live.last() != Some(&value) {
                    budget = budget.checked_sub(1)?;
                    live.push(value);
                    pending.extend(graph.predecessors(block));
                }
            }
        }
        Some(Self { live_in })
    }

    /// For a function that is known to be small enough.
    pub(crate) fn unbounded(function: &Function, graph: &FlowGraph) -> Self {
        let inputs = |value: ValueId| function[value].operands.clone();
        Self::within(function, graph, inputs, usize::MAX).unwrap_or(Self {
            live_in: Vec::new(),
        })
    }

    pub fn live_in(&self, block: BlockId) -> &[ValueId] {
        &self.live_in[block.index()]
    }
}

/// The values that code from `header` on uses and does not define, after the header's own parameters.
pub fn live_into(function: &Function, header: BlockId) -> Vec<ValueId> {
    Liveness::unbounded(function, &FlowGraph::new(function))
        .live_in(header)
        .to_vec()
}
