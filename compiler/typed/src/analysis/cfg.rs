//! The control-flow graph of the blocks that can be reached.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::ir::{Block, Function};

pub struct Cfg {
    /// Reverse postorder: each block follows its predecessors, except along a loop's back edges.
    pub order: Vec<Block>,
    positions: SecondaryMap<Block, Option<u32>>,
    predecessors: SecondaryMap<Block, SmallVec<[Block; 2]>>,
}

impl Cfg {
    pub fn new(function: &Function) -> Self {
        let mut is_seen = SecondaryMap::<Block, bool>::with_capacity(function.blocks.len());
        let mut order = Vec::with_capacity(function.blocks.len());
        // The search begins at the start, so the edges of the other entries are never back edges.
        for root in function.roots() {
            let mut path = vec![(root, function[root].exit.successors())];
            while let Some((block, successors)) = path.last_mut() {
                match successors.next_back() {
                    Some(next) if is_seen[next] => {}
                    Some(next) => {
                        is_seen[next] = true;
                        path.push((next, function[next].exit.successors()));
                    }
                    None => {
                        order.push(*block);
                        path.pop();
                    }
                }
            }
        }
        order.reverse();

        let mut positions = SecondaryMap::with_capacity(function.blocks.len());
        let mut predecessors =
            SecondaryMap::<Block, SmallVec<_>>::with_capacity(function.blocks.len());
        for (&block, position) in order.iter().zip(0..) {
            positions[block] = Some(position);
            for next in function[block].exit.successors() {
                predecessors[next].push(block);
            }
        }
        Self {
            order,
            positions,
            predecessors,
        }
    }

    /// In the order of the blocks.
    pub fn predecessors(&self, block: Block) -> &[Block] {
        &self.predecessors[block]
    }

    /// `None` for a block that cannot be reached.
    pub fn position(&self, block: Block) -> Option<u32> {
        self.positions[block]
    }

    pub fn is_back_edge(&self, from: Block, to: Block) -> bool {
        self.position(from) >= self.position(to)
    }

    pub fn is_loop_header(&self, block: Block) -> bool {
        self.predecessors(block)
            .iter()
            .any(|&from| self.is_back_edge(from, block))
    }
}
