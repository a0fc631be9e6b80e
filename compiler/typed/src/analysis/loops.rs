//! The loops that hold no others.
//!
//! The general version can enter at the preheader of any loop, so nothing known before a preheader
//! holds after it. Only a loop with no other preheader inside it can keep facts from pass to pass.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::Cfg;
use crate::ir::{Block, Exit, Function, Op, Value};

pub struct Loop {
    /// The only way in. It ends in a jump to the header.
    pub preheader: Block,
    pub header: Block,
    /// The only block that jumps back to the header.
    pub latch: Block,
    /// In the graph's order, so the header is first.
    pub blocks: Vec<Block>,
}

impl Loop {
    /// Whether a pass is expected to make a call, which takes most registers.
    pub fn calls(&self, function: &Function) -> bool {
        self.blocks.iter().any(|&block| function.calls(block))
    }

    pub fn values(&self, function: &Function) -> impl Iterator<Item = Value> {
        self.blocks
            .iter()
            .flat_map(|&block| function[block].values())
    }

    /// The blocks outside the loop that it leads to.
    pub fn exits(&self, function: &Function) -> impl Iterator<Item = Block> {
        let members: FxHashSet<Block> = self.blocks.iter().copied().collect();
        let targets = self
            .blocks
            .iter()
            .flat_map(|&block| function[block].exit.successors());
        targets.filter(move |target| !members.contains(target))
    }

    /// The operations in the loop that write to memory.
    pub fn writers(&self, function: &Function) -> Vec<Op> {
        let instructions = self
            .blocks
            .iter()
            .flat_map(|&block| &function[block].instructions);
        let all = instructions.map(|&value| function[value].op);
        let distinct: FxHashSet<_> = all.filter(|op| !op.writes().is_empty()).collect();
        distinct.into_iter().collect()
    }
}

pub fn innermost_loops(function: &Function, cfg: &Cfg) -> Vec<Loop> {
    cfg.order
        .iter()
        .filter_map(|&header| loop_at(function, cfg, header))
        .collect()
}

/// For each block of an innermost loop, that loop's preheader.
pub fn preheaders(function: &Function, cfg: &Cfg) -> SecondaryMap<Block, Option<Block>> {
    let mut preheaders = SecondaryMap::new();
    for found in innermost_loops(function, cfg) {
        for &block in &found.blocks {
            preheaders[block] = Some(found.preheader);
        }
    }
    preheaders
}

fn loop_at(function: &Function, cfg: &Cfg, header: Block) -> Option<Loop> {
    let &[preheader, latch] = cfg.predecessors(header) else {
        return None;
    };
    let is_jump = |block: Block| matches!(function[block].exit, Exit::Jump(..));
    if !cfg.is_back_edge(latch, header) || !is_jump(preheader) || !is_jump(latch) {
        return None;
    }
    let mut members = FxHashSet::from_iter([header]);
    let mut pending = vec![latch];
    while let Some(block) = pending.pop() {
        if members.insert(block) {
            if cfg.is_loop_header(block) || cfg.position(block) < cfg.position(header) {
                return None;
            }
            pending.extend(cfg.predecessors(block));
        }
    }
    let mut blocks = Vec::from_iter(members);
    blocks.sort_unstable_by_key(|&block| cfg.position(block));
    Some(Loop {
        preheader,
        header,
        latch,
        blocks,
    })
}
