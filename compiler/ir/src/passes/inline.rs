//! Turns calls into direct ones or inlines them, behind a test that the name still means the likely function.

use kerbo_runtime::program::{Program, Site, SiteId, SlotId};
use kerbo_runtime::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Functions;
use super::devirtualise::devirtualise;
use super::hoist_guards::Hoister;
use super::split::split_at;
use crate::analysis::{Expectations, FlowGraph, likely_callee};
use crate::ir::{Block, BlockId, Exit, Function, Instruction, Op, Operands, Origin, ValueId};

/// Sizes are counts of instructions.
const LARGEST_CALLEE: usize = 90;
const LARGEST_CALLER: usize = 900;
/// Each round inlines the calls that the one before has brought in.
const ROUNDS: u16 = 6;
/// Inlining a function into itself at least doubles its size.
const ROUNDS_OF_RECURSION: u16 = 2;

pub fn inline(function: &mut Function, others: &Functions, expectations: &Expectations, program: &mut Program) {
    let size = function.instructions().count();
    let mut inliner = Inliner { others, expectations, program, size, assured: FxHashSet::default() };
    // A function with loops spends its time in them.
    let only_in_loops = FlowGraph::new(function).outermost_loops().iter().any(Option::is_some);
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
    expectations: &'a Expectations,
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
            let is_hot =
                |block: &BlockId| !function[*block].is_cold && (!only_in_loops || loops[block.index()].is_some());
            graph.order.into_iter().filter(is_hot).collect::<Vec<_>>()
        };
        let types = self.expectations.types(function, &FlowGraph::new(function), self.program);
        devirtualise(function, hot_blocks(function), &types, self.program);
        if round == 0 {
            let hoister = Hoister { others: self.others, expectations: self.expectations, program: self.program };
            self.assured = hoister.hoist(function, hot_blocks(function));
        }

        let (graph, hot) = (FlowGraph::new(function), FxHashSet::from_iter(hot_blocks(function)));
        let types = self.expectations.types(function, &graph, self.program);
        for &block in graph.order.iter().rev() {
            for position in (0..function[block].instructions.len()).rev() {
                let call = function[block].instructions[position];
                let is_open = !function[block].is_cold && !matches!(function[call].op, Op::CallKnown(_));
                if let Some((target, _)) = likely_callee(function, call, &types).filter(|_| is_open) {
                    self.call(function, (block, position), target, if hot.contains(&block) { round } else { ROUNDS });
                }
            }
        }
    }

    fn call(&mut self, function: &mut Function, (block, position): (BlockId, usize), target: SlotId, round: u16) {
        let Some(callee) = self.others.get(&target) else { return };
        let is_assured = self.assured.contains(&function[block].instructions[position]);
        let direct = self.guard(function, block, position, target, is_assured);
        let callee_size = callee.instructions().count();
        let fits = round < ROUNDS && callee_size <= LARGEST_CALLEE && self.size + callee_size <= LARGEST_CALLER;
        if fits
            && has_fixed_parameters(callee)
            && (round < ROUNDS_OF_RECURSION || !calls_itself(callee, self.expectations, self.program))
        {
            let first_copy = function.values.len() as u32;
            splice(function, direct, callee, self.program);
            self.size += callee_size + 1;
            if is_assured {
                self.assured.extend((first_copy..function.values.len() as u32).map(ValueId));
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
        let (arms, Instruction { op, mut operands, origin }) = split_at(function, block, position);
        let global = just_loaded(function, block, operands[0]).filter(|&name| {
            matches!(op, Op::CallName(_)) && self.expectations.bound_function(name, self.program) == Some(target)
        });
        let (condition, delegate) = match (global, op) {
            (Some(_), _) if is_assured => (function.constant(Value::TRUE), operands[0]),
            // The delegate itself is loaded only where it is needed, which for an inlined function may be nowhere.
            (Some(name), _) => {
                let bound = function.append(block, Op::LoadGlobal(name.second()), &[], origin);
                operands[0] = function.append(arms.other, Op::LoadGlobal(name), &[], origin);
                let delegate = function.append(arms.expected, Op::LoadGlobal(name), &[], origin);
                (function.append(block, Op::IsBoundTo(target), &[bound], origin), delegate)
            }
            (None, Op::CallName(_)) => {
                let delegate = function.append(block, Op::Coalesce, &operands[..2], origin);
                (function.append(block, Op::IsFunction(target), &[delegate], origin), delegate)
            }
            (None, _) => (function.append(block, Op::IsFunction(target), &operands[..1], origin), operands[0]),
        };
        arms.branch(function, block, condition);
        arms.finish(function, arms.other, op, &operands, origin);
        arms.finish(
            function,
            arms.expected,
            Op::CallKnown(target),
            &[&[delegate], &operands[op.operand_count().0..]].concat(),
            origin,
        );
        arms.expected
    }
}

/// The global that `value` is a load of, if nothing that could change it has happened in `block` since.
fn just_loaded(function: &Function, block: BlockId, value: ValueId) -> Option<SlotId> {
    let Op::LoadGlobal(slot) = function[value].op else { return None };
    let is_harmless =
        |earlier: &&ValueId| function[**earlier].op.is_removable() || matches!(function[**earlier].op, Op::Charge(_));
    function[block].instructions.iter().rev().take_while(is_harmless).any(|&earlier| earlier == value).then_some(slot)
}

fn calls_itself(function: &Function, expectations: &Expectations, program: &Program) -> bool {
    let types = expectations.types(function, &FlowGraph::new(function), program);
    function
        .instructions()
        .any(|call| likely_callee(function, call, &types).is_some_and(|(target, _)| target == function.slot))
}

/// Whether each PARAMETER takes the argument at a constant position.
fn has_fixed_parameters(function: &Function) -> bool {
    let mut uses =
        function.instructions().filter(|&value| matches!(function[value].op, Op::HasArgument | Op::Argument));
    uses.all(|value| function.as_constant(function[value].operands[0]).is_some())
}

/// Replaces the call that `guard` has made with a copy of the callee.
fn splice(function: &mut Function, direct: BlockId, callee: &Function, program: &mut Program) {
    let (Exit::Jump(after, _), Some(call)) = (function[direct].exit.clone(), function[direct].instructions.pop())
    else {
        return;
    };
    let call = function[call].clone();
    let (first_value, first_block) = (function.values.len() as u32, function.blocks.len() as u32);
    let arguments = &call.operands[1..];
    let position =
        |instruction: &Instruction| callee.as_constant(instruction.operands[0]).map_or(0, Value::as_counter) as usize;

    let mut copies: Vec<ValueId> = (0..callee.values.len() as u32).map(|value| ValueId(first_value + value)).collect();
    function.values.extend(callee.values.iter().cloned());
    let mut sites: FxHashMap<SiteId, SiteId> = FxHashMap::default();
    for value in callee.instructions() {
        let (instruction, copy) = (&callee[value], copies[value.index()]);
        copies[value.index()] = match instruction.op {
            Op::Callee => call.operands[0],
            Op::HasArgument => function.constant(Value::boolean(position(instruction) < arguments.len())),
            Op::Argument => {
                arguments.get(position(instruction)).copied().unwrap_or_else(|| function.constant(Value::ZERO))
            }
            _ => {
                let site = *sites.entry(instruction.origin.site).or_insert_with_key(|&site| {
                    program.add_site(Site { caller: Some(call.origin.site), ..program.site(site) })
                });
                function[copy].origin = Origin { site, inlined: call.origin.inlined + 1 };
                copy
            }
        };
    }

    for block in &callee.blocks {
        let copy_of = |value: &ValueId| copies[value.index()];
        let is_kept = |value: &&ValueId| copy_of(value).0 == first_value + value.0;
        let instructions: Vec<_> = block.instructions.iter().filter(is_kept).map(copy_of).collect();
        for &value in &instructions {
            function[value].operands.iter_mut().for_each(|operand| *operand = copy_of(operand));
        }
        let mut exit = block.exit.clone();
        exit.operands_mut().iter_mut().for_each(|operand| *operand = copy_of(operand));
        exit.map_successors(|next| BlockId(first_block + next.0));
        if let Exit::Return(result) = exit {
            exit = Exit::Jump(after, Operands::from_slice(&[result]));
        }
        function.blocks.push(Block {
            parameters: block.parameters.iter().map(copy_of).collect(),
            instructions,
            exit,
            ..*block
        });
    }
    function[direct].exit = Exit::Jump(BlockId(first_block), Operands::new());
}
