//! On-stack replacement: the rest of a function from the head of a loop, so that native code can
//! take over from the interpreter.
//!
//! Entering an inner loop directly would leave the loops around it with two ways in. So what
//! remains of the current pass of each is a copy, which ends at the head of the loop around it.

use kerbo_runtime::vm::program::Program;
use rustc_hash::FxHashMap;

use super::simplify;
use crate::analysis::Liveness;
use crate::ir::{
    BlockId, Exit, FlowGraph, Function, Kinds, Op, Operands, Origin, ValueId, proven_kinds,
};

/// Each loop around the entry adds a copy of the code within it.
const DEEPEST_ENTRY: usize = 4;

/// The heads of the loops from which no PARAMETER can be reached, since the rest has no arguments
/// to read.
pub fn resumable_loops(function: &Function, graph: &FlowGraph) -> Vec<BlockId> {
    let reads_arguments = |block: &BlockId| {
        function[*block]
            .instructions
            .iter()
            .any(|&value| matches!(function[value].op, Op::HasArgument | Op::Argument))
    };
    let mut pending: Vec<_> = graph
        .order
        .iter()
        .copied()
        .filter(reads_arguments)
        .collect();
    let mut needs_arguments = vec![false; graph.block_count()];
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut needs_arguments[block.index()], true) {
            pending.extend(graph.predecessors(block));
        }
    }
    let nest = graph.loop_nest();
    let is_resumable = |&block: &BlockId| {
        graph.is_loop_header(block)
            && !needs_arguments[block.index()]
            && nest.around(block).nth(DEEPEST_ENTRY).is_none()
    };
    graph.order.iter().copied().filter(is_resumable).collect()
}

/// A function that starts at the loop with this header. It takes the values of `live_into`.
pub fn rest_from(function: &Function, header: BlockId, program: &Program) -> Function {
    let graph = FlowGraph::new(function);
    let nest = graph.loop_nest();
    let mut enclosing: Vec<_> = nest.around(header).skip(1).collect();
    enclosing.reverse();
    let level_of = |block: BlockId| {
        let is_within =
            |&&outer: &&BlockId| outer != block && nest.around(block).any(|around| around == outer);
        enclosing.iter().take_while(is_within).count()
    };
    let mut copier = Copier {
        source: function,
        liveness: Liveness::unbounded(function, &graph),
        level_of: &level_of,
        rest: Function::new(function.slot),
        copies: FxHashMap::default(),
        pending: Vec::new(),
        values: FxHashMap::default(),
    };
    copier.start(header, enclosing.len(), &proven_kinds(function, &graph));
    while let Some((block, level, copy)) = copier.pending.pop() {
        copier.block(block, level, copy);
    }
    let mut rest = copier.rest;
    simplify(&mut rest, program);
    rest
}

/// Copies blocks with all their live values as parameters, so that any may be copied twice.
struct Copier<'a> {
    source: &'a Function,
    liveness: Liveness,
    /// How many of the loops around the entry a block lies within, not counting as their header.
    level_of: &'a dyn Fn(BlockId) -> usize,
    rest: Function,
    /// By block and level. Level zero is the function proper, and each further one a remainder.
    copies: FxHashMap<(BlockId, usize), BlockId>,
    pending: Vec<(BlockId, usize, BlockId)>,
    /// What stands for each value in the block that is being copied.
    values: FxHashMap<ValueId, ValueId>,
}

impl Copier<'_> {
    fn start(&mut self, header: BlockId, level: usize, kinds: &[Kinds]) {
        let mut arguments = Operands::new();
        for (&value, position) in self.liveness.live_in(header).iter().zip(0..) {
            let op = Op::Resumed(position, kinds[value.index()]);
            arguments.push(self.rest.append(BlockId::ENTRY, op, &[], Origin::default()));
        }
        self.rest[BlockId::ENTRY].exit = Exit::Jump(self.copy_of(header, level), arguments);
    }

    fn copy_of(&mut self, block: BlockId, level: usize) -> BlockId {
        let level = level.min((self.level_of)(block));
        *self.copies.entry((block, level)).or_insert_with(|| {
            let copy = self.rest.add_block();
            self.pending.push((block, level, copy));
            copy
        })
    }

    fn value(&mut self, value: ValueId) -> ValueId {
        // What is not defined here must be a constant.
        *self.values.entry(value).or_insert_with(|| {
            self.rest
                .add_value(self.source[value].op, &[], Origin::default())
        })
    }

    fn all_values(&mut self, values: &[ValueId]) -> Operands {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn block(&mut self, block: BlockId, level: usize, copy: BlockId) {
        let data = &self.source[block];
        self.rest[copy].is_cold = data.is_cold;
        for &live in self.liveness.live_in(block) {
            self.values.insert(live, self.rest.add_parameter(copy));
        }
        for &value in &data.instructions {
            let instruction = &self.source[value];
            let operands = self.all_values(&instruction.operands);
            self.values.insert(
                value,
                self.rest
                    .append(copy, instruction.op, &operands, instruction.origin),
            );
        }
        self.rest[copy].exit = match data.exit {
            Exit::Jump(target, ref arguments) => self.jump(target, level, arguments),
            Exit::Branch {
                condition,
                then,
                otherwise,
            } => {
                let [then, otherwise] = [then, otherwise].map(|target| {
                    let edge = self.rest.add_block();
                    self.rest[edge].exit = self.jump(target, level, &[]);
                    edge
                });
                Exit::Branch {
                    condition: self.value(condition),
                    then,
                    otherwise,
                }
            }
            Exit::Return(result) => Exit::Return(self.value(result)),
            Exit::Unreachable => Exit::Unreachable,
        };
    }

    fn jump(&mut self, target: BlockId, level: usize, arguments: &[ValueId]) -> Exit {
        let passed = [arguments, &self.liveness.live_in(target)[arguments.len()..]].concat();
        Exit::Jump(self.copy_of(target, level), self.all_values(&passed))
    }
}
