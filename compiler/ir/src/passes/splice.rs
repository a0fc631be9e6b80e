//! The mechanics of inlining: copies a callee's blocks into its caller.

use kerbo_runtime::vm::program::{Program, Site, SiteId};
use kerbo_runtime::vm::value::Value;
use rustc_hash::FxHashMap;

use crate::ir::{Block, BlockId, Exit, Function, Instruction, Op, Operands, Origin, ValueId};

/// Whether each PARAMETER takes the argument at a constant position, as splicing needs.
pub(super) fn can_splice(callee: &Function) -> bool {
    let mut uses = callee
        .instructions()
        .filter(|&value| matches!(callee[value].op, Op::HasArgument | Op::Argument));
    uses.all(|value| callee.as_constant(callee[value].operands[0]).is_some())
}

/// Replaces `direct`, a block that only makes a `CallKnown` and passes on its result, with a copy of the callee.
pub(super) fn splice(
    function: &mut Function,
    direct: BlockId,
    callee: &Function,
    program: &mut Program,
) {
    let Exit::Jump(after, _) = function[direct].exit else {
        return;
    };
    let Some(call) = function[direct]
        .instructions
        .pop()
        .map(|call| function[call].clone())
    else {
        return;
    };
    let (first_value, first_block) = (function.values.len() as u32, function.blocks.len() as u32);
    let copies = copy_values(function, &call, callee, program);
    let copy_of = |value: &ValueId| copies[value.index()];
    let is_kept = |value: &&ValueId| copy_of(value).0 == first_value + value.0;

    for block in &callee.blocks {
        let instructions: Vec<_> = block
            .instructions
            .iter()
            .filter(is_kept)
            .map(copy_of)
            .collect();
        for &value in &instructions {
            function[value].operands = function[value].operands.iter().map(copy_of).collect();
        }
        let mut exit = block.exit.clone();
        for operand in exit.operands_mut() {
            *operand = copy_of(operand);
        }
        exit.map_successors(|next| BlockId(first_block + next.0));
        if let Exit::Return(result) = exit {
            exit = Exit::Jump(after, Operands::from_slice(&[result]));
        }
        let parameters = block.parameters.iter().map(copy_of).collect();
        function.blocks.push(Block {
            parameters,
            instructions,
            exit,
            is_cold: block.is_cold,
        });
    }
    function[direct].exit = Exit::Jump(BlockId(first_block), Operands::new());
}

/// For each of the callee's values, what stands for it in the caller: a copy, or what the call supplies.
fn copy_values(
    function: &mut Function,
    call: &Instruction,
    callee: &Function,
    program: &mut Program,
) -> Vec<ValueId> {
    let mut copies: Vec<_> = (function.values.len() as u32..)
        .take(callee.values.len())
        .map(ValueId)
        .collect();
    function.values.extend(callee.values.iter().cloned());

    let argument_of = |instruction: &Instruction| {
        let position = callee.as_constant(instruction.operands[0])?.as_counter() as usize;
        call.operands[1..].get(position).copied()
    };
    let mut sites: FxHashMap<SiteId, SiteId> = FxHashMap::default();
    for value in callee.instructions() {
        let (instruction, copy) = (&callee[value], &mut copies[value.index()]);
        match instruction.op {
            Op::Callee => *copy = call.operands[0],
            Op::HasArgument => {
                *copy = function.constant(Value::boolean(argument_of(instruction).is_some()))
            }
            // A missing argument is read only in a block that is about to fold away.
            Op::Argument => {
                *copy = argument_of(instruction).unwrap_or_else(|| function.constant(Value::ZERO))
            }
            _ => {
                let site = *sites
                    .entry(instruction.origin.site)
                    .or_insert_with_key(|&site| {
                        program.add_site(Site {
                            caller: Some(call.origin.site),
                            ..program.site(site)
                        })
                    });
                function[*copy].origin = Origin {
                    site,
                    inlined: call.origin.inlined + 1,
                };
            }
        }
    }
    copies
}
