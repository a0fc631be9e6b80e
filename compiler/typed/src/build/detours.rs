//! Detours: the parts of a loop that only some passes take, and after which nothing is known.
//!
//! In `if i < 9 { print i. }`, the call would keep all that the loop reads from being hoisted. So a
//! pass that has made a call, or run an inner loop, goes back to the preheader. The other passes
//! form a loop of their own, the *straight* one. The blocks that follow a detour are built twice.

use kerbo_ir::analysis::Dominators;
use kerbo_ir::ir::{BlockId, Op, ValueId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Source;
use super::plan::Mode;

/// The most instructions of one loop that are built twice.
const LONGEST_TAIL: usize = 48;

pub(super) struct Detours {
    /// For each block of a straight loop, the header of that loop.
    headers: FxHashMap<BlockId, BlockId>,
}

impl Detours {
    pub fn find(source: &Source<'_>) -> Self {
        let graph = &source.graph;
        let nest = graph.loop_nest();
        let mut loops = FxHashMap::<BlockId, Vec<BlockId>>::default();
        for &block in &graph.order {
            if let Some(header) = nest.around(block).next()
                && !source.is_left_out(block)
            {
                loops.entry(header).or_default().push(block);
            }
        }
        let mut headers = FxHashMap::default();
        if !loops.is_empty() {
            let dominators = Dominators::new(graph);
            for (header, own) in loops {
                let straight = straight_blocks(source, &own);
                if is_worth_parting(source, &dominators, &straight) {
                    headers.extend(straight.into_iter().map(|block| (block, header)));
                }
            }
        }
        Self { headers }
    }

    /// Whether an edge ends a detour. `is_after_detour` tells which copy of `from` it leaves.
    pub fn is_ended_by(&self, from: BlockId, is_after_detour: bool, to: BlockId) -> bool {
        let header = self.headers.get(&to);
        header.is_some() && (is_after_detour || self.headers.get(&from) != header)
    }
}

/// Those of a loop's own blocks that a pass with no detour can run. Both lists are in the graph's
/// order, so the header is first.
fn straight_blocks(source: &Source<'_>, own: &[BlockId]) -> Vec<BlockId> {
    let header = own[0];
    let mut is_reached = FxHashSet::default();
    for &block in own {
        let mut sources = source.graph.forward_edges(block);
        let follows = block == header || sources.any(|from| is_reached.contains(&from));
        if follows && !calls(source, block) {
            is_reached.insert(block);
        }
    }
    let mut goes_round = FxHashSet::from_iter([header]);
    let mut straight = Vec::new();
    for &block in own.iter().rev().filter(|block| is_reached.contains(block)) {
        let mut targets = source.function[block].exit.successors();
        if targets.any(|target| goes_round.contains(&target)) {
            goes_round.insert(block);
            straight.push(block);
        }
    }
    straight.reverse();
    straight
}

fn calls(source: &Source<'_>, block: BlockId) -> bool {
    let is_call = |&value: &ValueId| match source.function[value].op {
        Op::CallSuffix(_) => source.plan(value, Mode::Fast).forms.is_empty(),
        op => op.runs_script(),
    };
    let first = if source.graph.is_loop_header(block) {
        source.loop_start(block)
    } else {
        0
    };
    source.function[block].instructions[first..]
        .iter()
        .any(is_call)
}

/// Whether little is built twice, and no code is run by every straight pass but not by every pass.
/// The guards of such code would be hoisted, and could then fail before each detour.
fn is_worth_parting(source: &Source<'_>, dominators: &Dominators, straight: &[BlockId]) -> bool {
    let graph = &source.graph;
    let Some(&header) = straight.first() else {
        return false;
    };
    let members: FxHashSet<BlockId> = straight.iter().copied().collect();
    let latches: Vec<BlockId> = graph
        .predecessors(header)
        .iter()
        .copied()
        .filter(|&from| graph.is_back_edge(from, header))
        .collect();
    let mut tail = FxHashSet::default();
    let mut tail_size = 0;
    // A block that no edge passes over lies on every straight pass.
    let mut furthest_target = 0;
    for &block in straight {
        let data = &source.function[block];
        let is_work = |&value: &ValueId| !matches!(source.function[value].op, Op::Charge(_));
        if furthest_target <= graph.position(block)
            && data.instructions.iter().any(is_work)
            && !latches
                .iter()
                .all(|&latch| dominators.dominates(block, latch))
        {
            return false;
        }
        for target in data.exit.successors() {
            if target == header {
                furthest_target = u32::MAX;
            } else if members.contains(&target) {
                furthest_target = furthest_target.max(graph.position(target));
            }
        }
        let is_after_detour = |from: BlockId| {
            tail.contains(&from) || !(members.contains(&from) || source.is_left_out(from))
        };
        if block != header && graph.forward_edges(block).any(is_after_detour) {
            tail.insert(block);
            tail_size += data.instructions.len();
        }
    }
    tail_size <= LONGEST_TAIL
}
