//! Turns calls into direct ones or inlines them, behind a test that the name still means the likely function.

use kerbo_runtime::vm::program::{Program, SlotId};
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashSet;

use super::Functions;
use super::devirtualise::devirtualise;
use super::hoist_guards::Hoister;
use super::splice::{can_splice, splice};
use super::split::split_at;
use crate::analysis::{FlowGraph, TypeInference, likely_callee};
use crate::ir::{BlockId, Function, Instruction, Op, ValueId};

/// Sizes are counts of instructions.
const LARGEST_CALLEE: usize = 90;
const LARGEST_CALLER: usize = 900;
/// Each round inlines the calls that the one before has brought in.
const ROUNDS: u16 = 6;
/// Inlining a function into itself at least doubles its size.
const ROUNDS_OF_RECURSION: u16 = 2;

pub fn inline(
    function: &mut Function,
    others: &Functions,
    inference: &TypeInference,
    program: &mut Program,
) {
    let size = function.instructions().count();
    let mut inliner = Inliner {
        others,
        inference,
        program,
        size,
        assured: FxHashSet::default(),
    };
    // A function with loops spends its time in them.
    let only_in_loops = FlowGraph::new(function)
        .outermost_loops()
        .iter()
        .any(Option::is_some);
    for round in 0..=ROUNDS {
        let before = inliner.size;
        inliner.round(function, round, only_in_loops);
        if inliner.size == before {
            break;
        }
    }
}

struct Inliner<'a> {
    others: &'a Functions,
    inference: &'a TypeInference,
    program: &'a mut Program,
    size: usize,
    /// The calls whose guards have been hoisted.
    assured: FxHashSet<ValueId>,
}

impl Inliner<'_> {
    fn round(&mut self, function: &mut Function, round: u16, only_in_loops: bool) {
        let hot_blocks = |function: &Function| {
            let graph = FlowGraph::new(function);
            let loops = graph.outermost_loops();
            let is_hot = |block: &BlockId| {
                !function[*block].is_cold && (!only_in_loops || loops[block.index()].is_some())
            };
            graph.order.into_iter().filter(is_hot).collect::<Vec<_>>()
        };
        let types = self
            .inference
            .types(function, &FlowGraph::new(function), self.program);
        devirtualise(function, hot_blocks(function), &types, self.program);
        if round == 0 {
            let hoister = Hoister {
                others: self.others,
                inference: self.inference,
                program: self.program,
            };
            self.assured = hoister.hoist(function, hot_blocks(function));
        }

        let (graph, hot) = (
            FlowGraph::new(function),
            FxHashSet::from_iter(hot_blocks(function)),
        );
        let types = self.inference.types(function, &graph, self.program);
        for &block in graph.order.iter().rev() {
            for position in (0..function[block].instructions.len()).rev() {
                let call = function[block].instructions[position];
                let is_open =
                    !function[block].is_cold && !matches!(function[call].op, Op::CallKnown(_));
                if let Some((target, _)) = likely_callee(function, call, &types).filter(|_| is_open)
                {
                    self.call(
                        function,
                        (block, position),
                        target,
                        if hot.contains(&block) { round } else { ROUNDS },
                    );
                }
            }
        }
    }

    fn call(
        &mut self,
        function: &mut Function,
        (block, position): (BlockId, usize),
        target: SlotId,
        round: u16,
    ) {
        let Some(callee) = self.others.get(&target) else {
            return;
        };
        let is_assured = self
            .assured
            .contains(&function[block].instructions[position]);
        let direct = self.guard(function, block, position, target, is_assured);
        let callee_size = callee.instructions().count();
        let fits = round < ROUNDS
            && callee_size <= LARGEST_CALLEE
            && self.size + callee_size <= LARGEST_CALLER;
        let may_recurse =
            || round < ROUNDS_OF_RECURSION || !calls_itself(callee, self.inference, self.program);
        if fits && can_splice(callee) && may_recurse() {
            let first_copy = function.values.len() as u32;
            splice(function, direct, callee, self.program);
            self.size += callee_size + 1;
            if is_assured {
                self.assured
                    .extend((first_copy..function.values.len() as u32).map(ValueId));
            }
        }
    }

    /// Splits a block at a call, and returns a new block that makes just that call directly if it is of `target`.
    fn guard(
        &self,
        function: &mut Function,
        block: BlockId,
        position: usize,
        target: SlotId,
        is_assured: bool,
    ) -> BlockId {
        let (
            arms,
            Instruction {
                op,
                mut operands,
                origin,
            },
        ) = split_at(function, block, position);
        let global = just_loaded(function, block, operands[0]).filter(|&name| {
            matches!(op, Op::CallName(_))
                && self.inference.bound_function(name, self.program) == Some(target)
        });
        let (condition, delegate) = match (global, op) {
            (Some(_), _) if is_assured => (function.constant(Value::TRUE), operands[0]),
            // The delegate itself is loaded only where it is needed, which for an inlined function may be nowhere.
            (Some(name), _) => {
                let bound = function.append(block, Op::LoadGlobal(name.second()), &[], origin);
                operands[0] = function.append(arms.other, Op::LoadGlobal(name), &[], origin);
                let delegate = function.append(arms.expected, Op::LoadGlobal(name), &[], origin);
                (
                    function.append(block, Op::IsBoundTo(target), &[bound], origin),
                    delegate,
                )
            }
            (None, Op::CallName(_)) => {
                let delegate = function.append(block, Op::Coalesce, &operands[..2], origin);
                (
                    function.append(block, Op::IsFunction(target), &[delegate], origin),
                    delegate,
                )
            }
            (None, _) => (
                function.append(block, Op::IsFunction(target), &operands[..1], origin),
                operands[0],
            ),
        };
        arms.branch(function, block, condition);
        arms.finish(function, arms.other, op, &operands, origin);
        let direct_operands = [&[delegate], &operands[op.operand_count().0..]].concat();
        arms.finish(
            function,
            arms.expected,
            Op::CallKnown(target),
            &direct_operands,
            origin,
        );
        arms.expected
    }
}

/// The global that `value` is a load of, if nothing that could change it has happened in `block` since.
fn just_loaded(function: &Function, block: BlockId, value: ValueId) -> Option<SlotId> {
    let Op::LoadGlobal(slot) = function[value].op else {
        return None;
    };
    let is_harmless = |earlier: &&ValueId| {
        function[**earlier].op.is_removable() || matches!(function[**earlier].op, Op::Charge(_))
    };
    function[block]
        .instructions
        .iter()
        .rev()
        .take_while(is_harmless)
        .any(|&earlier| earlier == value)
        .then_some(slot)
}

fn calls_itself(function: &Function, inference: &TypeInference, program: &Program) -> bool {
    let types = inference.types(function, &FlowGraph::new(function), program);
    function.instructions().any(|call| {
        likely_callee(function, call, &types).is_some_and(|(target, _)| target == function.slot)
    })
}
