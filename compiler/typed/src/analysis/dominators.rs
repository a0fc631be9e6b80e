//! Dominators, after Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm".
//!
//! A function has several entries, so they form a forest. A block that can be reached from two
//! entries with no block in common on the way has no dominator.

use std::ops::Range;

use cranelift_entity::SecondaryMap;

use super::Cfg;
use crate::ir::Block;

pub struct Dominators {
    /// For each block, the stretch of the forest's preorder that it dominates.
    spans: SecondaryMap<Block, Range<u32>>,
}

/// Nodes are positions in the reverse postorder plus one. This one stands above all the entries.
const TOP: usize = 0;

impl Dominators {
    pub fn new(cfg: &Cfg) -> Self {
        let parents = parents(cfg);
        let mut sizes = vec![1; parents.len()];
        for node in (1..parents.len()).rev() {
            sizes[parents[node]] += sizes[node];
        }
        let mut next_child = vec![1; parents.len()];
        let mut spans = SecondaryMap::with_capacity(cfg.order.len());
        for (&block, node) in cfg.order.iter().zip(1..) {
            let start = next_child[parents[node]];
            next_child[parents[node]] += sizes[node];
            next_child[node] = start + 1;
            spans[block] = start..start + sizes[node];
        }
        Self { spans }
    }

    /// A block dominates itself.
    pub fn dominates(&self, above: Block, below: Block) -> bool {
        self.spans[above].contains(&self.spans[below].start)
    }
}

fn parents(cfg: &Cfg) -> Vec<usize> {
    let node_of = |&block: &Block| {
        cfg.position(block)
            .map_or(TOP, |position| position as usize + 1)
    };
    let mut parents = vec![TOP; cfg.order.len() + 1];
    let mut is_first_round = true;
    let mut has_changed = true;
    while has_changed {
        has_changed = is_first_round;
        for (&block, node) in cfg.order.iter().zip(1..) {
            let predecessors = cfg.predecessors(block).iter().map(node_of);
            let known = predecessors.filter(|&from| from < node || !is_first_round);
            let parent = known
                .reduce(|a, b| common_ancestor(&parents, a, b))
                .unwrap_or(TOP);
            has_changed |= parents[node] != parent;
            parents[node] = parent;
        }
        is_first_round = false;
    }
    parents
}

fn common_ancestor(parents: &[usize], mut a: usize, mut b: usize) -> usize {
    while a != b {
        if a > b {
            a = parents[a];
        } else {
            b = parents[b];
        }
    }
    a
}
