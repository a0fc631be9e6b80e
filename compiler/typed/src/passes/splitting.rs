//! Splits live ranges at the borders of loops that call nothing.
//!
//! The register allocator gives a value one home for all its life. A total that also lives across a
//! call would be added to in memory. A copy on the way in and on the way out lets it have a register.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::analysis::{Cfg, Dominators, Loop, deferred_values, innermost_loops};
use crate::ir::{Block, Function, Op, Type, Value};

pub fn split_live_ranges(function: &mut Function) {
    let cfg = Cfg::new(function);
    let mut loops = innermost_loops(function, &cfg);
    loops.retain(|found| !found.calls(function));
    if loops.is_empty() || !cfg.order.iter().any(|&block| function.calls(block)) {
        return;
    }
    let is_deferred = deferred_values(function);
    let mut owners = SecondaryMap::<Value, Option<usize>>::new();
    for (number, found) in loops.iter().enumerate() {
        for value in found.values(function) {
            owners[value] = Some(number);
        }
    }
    copy_out(function, &cfg, &loops, &owners);
    for (number, found) in loops.iter().enumerate() {
        copy_in(
            function,
            found,
            |value| owners[value] == Some(number),
            &is_deferred,
        );
    }
}

fn can_copy(function: &Function, value: Value) -> bool {
    !matches!(function[value].op, Op::Constant(_) | Op::Virtual(_))
        && !matches!(function[value].ty, Type::Bool | Type::State)
}

fn new_copy(function: &mut Function, value: Value) -> Value {
    function.add_value(Op::Copy, function[value].ty, &[value])
}

fn copy_in(
    function: &mut Function,
    found: &Loop,
    is_own: impl Fn(Value) -> bool,
    is_deferred: &SecondaryMap<Value, bool>,
) {
    let hot_blocks = found
        .blocks
        .iter()
        .map(|&block| &function[block])
        .filter(|block| !block.is_cold);
    let users = hot_blocks
        .flat_map(|block| &block.instructions)
        .filter(|&&user| !is_deferred[user]);
    let invariants: Vec<Value> = users
        .flat_map(|&user| function[user].operands.iter().copied())
        .filter(|&value| !is_own(value) && can_copy(function, value))
        .collect();
    let mut copies = FxHashMap::default();
    for value in invariants {
        copies.entry(value).or_insert_with(|| {
            let copy = new_copy(function, value);
            function[found.preheader].instructions.push(copy);
            copy
        });
    }
    for &block in &found.blocks {
        function.map_uses_in(block, |value| copies.get(&value).copied().unwrap_or(value));
    }
    for position in 0..function[found.header].parameters.len() {
        let first = function[found.preheader].exit.operands()[position];
        if can_copy(function, first) {
            let copy = new_copy(function, first);
            function[found.preheader].instructions.push(copy);
            function.arguments_mut(found.preheader)[position] = copy;
        }
    }
}

/// A use that no one usual way out dominates keeps the loop's own value.
fn copy_out(
    function: &mut Function,
    cfg: &Cfg,
    loops: &[Loop],
    owners: &SecondaryMap<Value, Option<usize>>,
) {
    let dominators = Dominators::new(cfg);
    let is_own_way =
        |block: &Block| cfg.predecessors(*block).len() == 1 && !function[*block].is_cold;
    let ways_out: Vec<Vec<Block>> = loops
        .iter()
        .map(|found| found.exits(function).filter(is_own_way).collect())
        .collect();
    let mut copies = FxHashMap::default();
    let mut placed = Vec::new();
    for &block in &cfg.order {
        let leaving: Vec<_> = function
            .uses_in(block)
            .filter(|&value| can_copy(function, value))
            .filter_map(|value| {
                let mut ways = ways_out[owners[value]?].iter();
                Some((value, *ways.find(|&&way| dominators.dominates(way, block))?))
            })
            .collect();
        let mut here = FxHashMap::default();
        for (value, way) in leaving {
            let copy = *copies.entry((value, way)).or_insert_with(|| {
                let copy = new_copy(function, value);
                placed.push((way, copy));
                copy
            });
            here.insert(value, copy);
        }
        function.map_uses_in(block, |value| here.get(&value).copied().unwrap_or(value));
    }
    for (way, copy) in placed {
        function[way].instructions.insert(0, copy);
    }
}
