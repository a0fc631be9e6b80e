//! The control-flow graph of the blocks that can be reached.

use smallvec::SmallVec;

use crate::ir::{BlockId, Function};

pub struct FlowGraph {
    /// Reverse postorder: each block after its dominators, and a branch's `then` before its `otherwise`.
    pub order: Vec<BlockId>,
    positions: Vec<u32>,
    predecessors: Vec<SmallVec<[BlockId; 2]>>,
}

impl FlowGraph {
    const UNREACHED: u32 = u32::MAX;

    pub fn new(function: &Function) -> Self {
        Self::from(function, BlockId::ENTRY)
    }

    pub fn from(function: &Function, start: BlockId) -> Self {
        let count = function.blocks.len();
        let mut is_seen = vec![false; count];
        let mut order = Vec::with_capacity(count);
        let mut path = vec![(start, function[start].exit.successors())];
        is_seen[start.index()] = true;
        while let Some((block, successors)) = path.last_mut() {
            match successors.next_back() {
                Some(next) if std::mem::replace(&mut is_seen[next.index()], true) => {}
                Some(next) => path.push((next, function[next].exit.successors())),
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();

        let mut positions = vec![Self::UNREACHED; count];
        let mut predecessors = vec![SmallVec::new(); count];
        for (&block, position) in order.iter().zip(0..) {
            positions[block.index()] = position;
            for next in function[block].exit.successors() {
                predecessors[next.index()].push(block);
            }
        }
        Self {
            order,
            positions,
            predecessors,
        }
    }

    pub fn block_count(&self) -> usize {
        self.positions.len()
    }

    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        &self.predecessors[block.index()]
    }

    pub fn is_reached(&self, block: BlockId) -> bool {
        self.position(block) != Self::UNREACHED
    }

    pub fn position(&self, block: BlockId) -> u32 {
        self.positions[block.index()]
    }

    pub fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.position(from) >= self.position(to)
    }

    fn back_edges(&self, header: BlockId) -> impl Iterator<Item = BlockId> {
        self.predecessors(header)
            .iter()
            .copied()
            .filter(move |&from| self.is_back_edge(from, header))
    }

    /// The predecessors that come before `block`.
    pub fn forward_edges(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        self.predecessors(block)
            .iter()
            .copied()
            .filter(move |&from| !self.is_back_edge(from, block))
    }

    pub fn is_loop_header(&self, block: BlockId) -> bool {
        self.back_edges(block).next().is_some()
    }

    pub fn has_nested_loops(&self) -> bool {
        let outermost = self.outermost_loops();
        self.order
            .iter()
            .any(|&block| self.is_loop_header(block) && outermost[block.index()] != Some(block))
    }

    /// For each block, the header of the outermost loop around it.
    pub fn outermost_loops(&self) -> Vec<Option<BlockId>> {
        let mut loops = vec![None; self.block_count()];
        for &header in &self.order {
            if loops[header.index()].is_some() || !self.is_loop_header(header) {
                continue;
            }
            loops[header.index()] = Some(header);
            let mut pending: Vec<_> = self.back_edges(header).collect();
            while let Some(block) = pending.pop() {
                if loops[block.index()].replace(header).is_none() {
                    pending.extend(self.predecessors(block));
                }
            }
        }
        loops
    }
}

/// Which loops lie around each block.
pub struct LoopNest {
    /// For each block, the header of the innermost loop that holds it. A header holds itself.
    innermost: Vec<Option<BlockId>>,
    /// For each header, that of the loop around its own.
    parents: Vec<Option<BlockId>>,
}

impl LoopNest {
    /// The headers of the loops that hold `block`, from the innermost out.
    pub fn around(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(self.innermost[block.index()], |header| {
            self.parents[header.index()]
        })
    }
}

impl FlowGraph {
    #[doc(hidden)]
    pub fn loop_nest(&self) -> LoopNest {
        let mut nest = LoopNest {
            innermost: vec![None; self.block_count()],
            parents: vec![None; self.block_count()],
        };
        // Inner loops come later in the order. Going backwards, each is whole when its parent meets it.
        for &header in self
            .order
            .iter()
            .rev()
            .filter(|&&block| self.is_loop_header(block))
        {
            nest.innermost[header.index()] = Some(header);
            let mut pending: Vec<_> = self.back_edges(header).collect();
            while let Some(block) = pending.pop() {
                match nest.around(block).last() {
                    Some(outermost) if outermost == header => {}
                    Some(inner) => {
                        nest.parents[inner.index()] = Some(header);
                        pending.extend(self.forward_edges(inner));
                    }
                    None => {
                        nest.innermost[block.index()] = Some(header);
                        pending.extend(self.predecessors(block));
                    }
                }
            }
        }
        nest
    }
}
