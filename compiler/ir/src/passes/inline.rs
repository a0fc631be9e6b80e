//! Turns calls into direct ones or inlines them, behind a test that the name still means the likely function.

use kerbo_runtime::program::{Program, Site, SiteId, SlotId};
use kerbo_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::Functions;
use crate::analysis::{Expectations, FlowGraph, likely_callee};
use crate::ir::{Block, BlockId, Exit, Function, Instruction, Op, Operands, Origin, ValueId};

/// Sizes are counts of instructions.
const LARGEST_CALLEE: usize = 90;
const LARGEST_CALLER: usize = 900;
/// Each round inlines the calls that the one before has brought in.
const ROUNDS: u16 = 4;
/// Inlining a function into itself at least doubles its size.
const ROUNDS_OF_RECURSION: u16 = 2;

pub fn inline(function: &mut Function, others: &Functions, expectations: &Expectations, program: &mut Program) {
    let mut size = function.instructions().count();
    // A function with loops spends its time in them.
    let has_loops = |graph: &FlowGraph| graph.order.iter().any(|&block| graph.is_loop_header(block));
    let only_in_loops = has_loops(&FlowGraph::new(function));
    for round in 0..=ROUNDS {
        let graph = FlowGraph::new(function);
        let (types, loops) = (expectations.types(function, &graph, program), graph.outermost_loops());
        let mut has_inlined = false;
        for &block in graph.order.iter().rev() {
            for position in
                (0..function[block].instructions.len()).rev().filter(|_| !function[block].is_cold).collect::<Vec<_>>()
            {
                let call = function[block].instructions[position];
                let Some((target, _)) = likely_callee(function, call, &types) else { continue };
                let Some(callee) = others.get(&target).filter(|_| !matches!(function[call].op, Op::CallKnown(_)))
                else {
                    continue;
                };
                let callee_size = callee.instructions().count();
                let rounds = if calls_itself(callee, expectations, program) { ROUNDS_OF_RECURSION } else { ROUNDS };
                let is_worthwhile = round < rounds
                    && (!only_in_loops || loops[block.index()].is_some())
                    && callee_size <= LARGEST_CALLEE
                    && size + callee_size <= LARGEST_CALLER
                    && has_fixed_parameters(callee);
                let direct = guard(function, block, position, target, program);
                if is_worthwhile {
                    splice(function, direct, callee, program);
                    (size, has_inlined) = (size + callee_size, true);
                }
            }
        }
        if !has_inlined {
            break;
        }
    }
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

/// Splits a block at a call, and returns a new block that makes just that call directly if it is of `target`.
fn guard(function: &mut Function, block: BlockId, position: usize, target: SlotId, program: &Program) -> BlockId {
    let [direct, general, after] = [(); 3].map(|()| function.add_block());
    let rest = function[block].instructions.split_off(position + 1);
    let result = function[block].instructions.remove(position);
    let Instruction { op, mut operands, origin } = function[result].clone();
    let exit = std::mem::take(&mut function[block].exit);
    function[result] = Instruction { op: Op::Parameter, operands: Operands::new(), origin };
    function[after] = Block { parameters: vec![result], instructions: rest, exit, is_cold: false };

    let global =
        global_callable(function, block, operands[0], target, program).filter(|_| matches!(op, Op::CallName(_)));
    let (condition, delegate) = match (global, op) {
        // The delegate itself is loaded only where it is needed, which for an inlined function may be nowhere.
        (Some(slot), _) => {
            let bound = function.append(block, Op::LoadGlobal(slot.second()), &[], origin);
            operands[0] = function.append(general, Op::LoadGlobal(slot), &[], origin);
            (
                function.append(block, Op::IsBoundTo(target), &[bound], origin),
                function.append(direct, Op::LoadGlobal(slot), &[], origin),
            )
        }
        (None, Op::CallName(_)) => {
            let delegate = function.append(block, Op::Coalesce, &operands[..2], origin);
            (function.append(block, Op::IsFunction(target), &[delegate], origin), delegate)
        }
        (None, _) => (function.append(block, Op::IsFunction(target), &operands[..1], origin), operands[0]),
    };
    let arguments = &operands[op.operand_count().0..];
    function[block].exit = Exit::Branch { condition, then: direct, otherwise: general };
    for (block, op, operands) in
        [(direct, Op::CallKnown(target), &[&[delegate], arguments].concat()[..]), (general, op, &operands)]
    {
        let returned = function.append(block, op, operands, origin);
        function[block].exit = Exit::Jump(after, Operands::from_slice(&[returned]));
    }
    function[general].is_cold = true;
    direct
}

/// The global that `callable` has just been loaded from, if `target` is what some statement binds that name to.
fn global_callable(
    function: &Function,
    block: BlockId,
    callable: ValueId,
    target: SlotId,
    program: &Program,
) -> Option<SlotId> {
    let Op::LoadGlobal(slot) = function[callable].op else { return None };
    let mut recent = function[block]
        .instructions
        .iter()
        .rev()
        .take_while(|&&value| function[value].op.is_removable() || matches!(function[value].op, Op::Charge(_)));
    let is_named_alike =
        program.title_of_function(target).rsplit(' ').next() == Some(program.describe_slot(slot).name());
    (is_named_alike && recent.any(|&value| value == callable)).then_some(slot)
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
