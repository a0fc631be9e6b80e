//! Sinks cheap instructions to their uses, repeating them on each path that needs them.
//!
//! A conversion that only one branch needs then costs the others nothing, and a counter's old value
//! dies where its next one is made. Nothing sinks into a loop.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::analysis::{Cfg, Dominators, is_cheap, preheaders};
use crate::ir::{Block, Function, Op, Value};

/// Only this many earlier copies of a value are tried, which keeps the time linear.
const MOST_CANDIDATES: usize = 4;

/// A longer chain of cheap instructions keeps its start where it is.
const LONGEST_CHAIN: u32 = 6;

pub fn sink_to_uses(function: &mut Function) {
    let cfg = Cfg::new(function);
    let preheaders = preheaders(function, &cfg);
    let mut pass = Sinking {
        function,
        dominators: Dominators::new(&cfg),
        preheaders,
        loops: SecondaryMap::new(),
        copies: SecondaryMap::new(),
        block: cfg.order[0],
    };
    for &block in &cfg.order {
        pass.block(block);
    }
}

struct Sinking<'a> {
    function: &'a mut Function,
    dominators: Dominators,
    /// The preheader of the innermost loop that each block is in.
    preheaders: SecondaryMap<Block, Option<Block>>,
    /// The same for the place where each value was defined.
    loops: SecondaryMap<Value, Option<Block>>,
    copies: SecondaryMap<Value, SmallVec<[(Block, Value); 1]>>,
    block: Block,
}

impl Sinking<'_> {
    /// The originals stay, and are dead unless a loop or a checkpoint still uses them.
    fn block(&mut self, block: Block) {
        self.block = block;
        for value in std::mem::take(&mut self.function[block].instructions) {
            self.loops[value] = self.preheaders[block];
            if !is_cheap(self.function, value) {
                let is_for_exit = self.function[value].op.is_for_exit();
                for position in 0..self.function[value].operands.len() {
                    let operand = self.function[value].operands[position];
                    self.function[value].operands[position] = if is_for_exit {
                        self.for_exit(operand, LONGEST_CHAIN)
                    } else {
                        self.for_use(operand, LONGEST_CHAIN)
                    };
                }
            }
            self.function[block].instructions.push(value);
        }
        for position in 0..self.function[block].exit.operands().len() {
            let operand = self.function[block].exit.operands()[position];
            self.function[block].exit.operands_mut()[position] =
                self.for_use(operand, LONGEST_CHAIN);
        }
    }

    fn copy_at_hand(&self, value: Value) -> Option<Value> {
        let mut candidates = self.copies[value].iter().rev().take(MOST_CANDIDATES);
        candidates
            .find(|&&(home, _)| self.dominators.dominates(home, self.block))
            .map(|&(_, copy)| copy)
    }

    fn is_from_elsewhere(&self, value: Value) -> bool {
        self.loops[value] != self.preheaders[self.block]
    }

    fn repeat(&mut self, value: Value, first: Value) -> Value {
        let mut instruction = self.function[value].clone();
        instruction.operands[0] = first;
        self.function.append(
            self.block,
            instruction.op,
            instruction.ty,
            &instruction.operands,
        )
    }

    fn for_use(&mut self, value: Value, chain: u32) -> Value {
        if chain == 0 || !is_cheap(self.function, value) {
            return value;
        }
        if let Some(copy) = self.copy_at_hand(value) {
            return copy;
        }
        let is_in_hot_loop =
            self.preheaders[self.block].is_some() && !self.function[self.block].is_cold;
        if is_in_hot_loop && self.is_from_elsewhere(value) {
            return value;
        }
        let first = self.for_use(self.function[value].operands[0], chain - 1);
        let copy = self.repeat(value, first);
        self.copies[value].push((self.block, copy));
        copy
    }

    /// A side exit boxes and converts for itself, so that only the unboxed form needs a register.
    fn for_exit(&mut self, value: Value, chain: u32) -> Value {
        if chain == 0 || !is_cheap(self.function, value) {
            return value;
        }
        let is_conversion = matches!(self.function[value].op, Op::Box | Op::ToFloat);
        if !is_conversion && let Some(copy) = self.copy_at_hand(value) {
            return copy;
        }
        let operand = self.function[value].operands[0];
        let first = self.for_exit(operand, chain - 1);
        if first == operand && !self.is_from_elsewhere(value) {
            return value;
        }
        self.repeat(value, first)
    }
}
