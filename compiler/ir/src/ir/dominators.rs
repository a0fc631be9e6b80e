//! Dominators, after Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm".

use std::ops::Range;

use super::FlowGraph;
use crate::ir::BlockId;

pub struct Dominators {
    parents: Vec<BlockId>,
    /// The blocks in a preorder of the tree, and for each block the stretch of that order which it dominates.
    pub preorder: Vec<BlockId>,
    spans: Vec<Range<u32>>,
}

impl Dominators {
    pub fn new(graph: &FlowGraph) -> Self {
        // Structured code is reducible, so a back edge never changes a dominator and one pass is enough.
        let mut parents = vec![BlockId::ENTRY; graph.block_count()];
        for &block in &graph.order[1..] {
            let meet = |mut a: BlockId, mut b: BlockId| {
                while a != b {
                    let later = if graph.position(a) > graph.position(b) {
                        &mut a
                    } else {
                        &mut b
                    };
                    *later = parents[later.index()];
                }
                a
            };
            parents[block.index()] = graph
                .forward_edges(block)
                .reduce(meet)
                .unwrap_or(BlockId::ENTRY);
        }

        let mut sizes = vec![1; graph.block_count()];
        for &block in graph.order[1..].iter().rev() {
            sizes[parents[block.index()].index()] += sizes[block.index()];
        }
        let mut spans = vec![0..0; graph.block_count()];
        let mut preorder = graph.order.clone();
        spans[BlockId::ENTRY.index()] = 0..1;
        for &block in &graph.order[1..] {
            // While the tree is laid out, a span's end is where its next child starts.
            let parent_end = &mut spans[parents[block.index()].index()].end;
            let start = std::mem::replace(parent_end, *parent_end + sizes[block.index()]);
            spans[block.index()] = start..start + 1;
            preorder[start as usize] = block;
        }
        Self {
            parents,
            preorder,
            spans,
        }
    }

    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        self.spans[above.index()].contains(&self.spans[below.index()].start)
    }

    /// For each block, the merges at which its dominance ends.
    pub fn frontiers(&self, graph: &FlowGraph) -> Vec<Vec<BlockId>> {
        let mut frontiers = vec![Vec::new(); graph.block_count()];
        for &merge in graph
            .order
            .iter()
            .filter(|&&block| graph.predecessors(block).len() > 1)
        {
            for &from in graph.predecessors(merge) {
                let mut runner = from;
                while runner != self.parents[merge.index()]
                    && frontiers[runner.index()].last() != Some(&merge)
                {
                    frontiers[runner.index()].push(merge);
                    runner = self.parents[runner.index()];
                }
            }
        }
        frontiers
    }
}
