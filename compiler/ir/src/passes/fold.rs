//! Folds what constants and proven kinds decide. An operation that would fail is left to fail when it runs.

use kerbo_runtime::builtins::fast::{Intrinsic, function_form};
use kerbo_runtime::builtins::structures::iterator::signed_step;
use kerbo_runtime::builtins::structures::math;
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::program::Program;
use kerbo_runtime::vm::value::Value;

use super::Replacements;
use crate::analysis::{FlowGraph, Kinds, proven_kinds};
use crate::ir::{BlockId, Exit, Function, Instruction, Op, Operands, ValueId, intrinsic};

enum Folded {
    Constant(Value),
    Same(ValueId),
}

/// Tells whether a branch became a jump.
pub fn fold(function: &mut Function, program: &Program) -> bool {
    let graph = FlowGraph::new(function);
    let kinds = proven_kinds(function, &graph);
    let mut replacements = Replacements::default();
    let mut has_folded_branch = false;
    for &block in &graph.order {
        let mut instructions = std::mem::take(&mut function[block].instructions);
        instructions.retain(|&value| {
            replacements.apply_to(&mut function[value].operands);
            match fold_instruction(function, value, &kinds, program) {
                Some(Folded::Constant(constant)) => {
                    function[value].op = Op::Constant(constant);
                    function[value].operands.clear();
                }
                Some(Folded::Same(other)) => replacements.insert(value, other),
                None => return true,
            }
            false
        });
        function[block].instructions = instructions;
        has_folded_branch |= fold_exit(function, block, &replacements);
    }
    replacements.apply(function);
    has_folded_branch
}

fn fold_instruction(
    function: &Function,
    value: ValueId,
    kinds: &[Kinds],
    program: &Program,
) -> Option<Folded> {
    let operands = &function[value].operands[..];
    let constant = |position: usize| function.as_constant(operands[position]);
    let number = |position: usize| constant(position)?.as_number();
    let finite = |result: Value| {
        result
            .as_number()
            .is_none_or(f64::is_finite)
            .then_some(Folded::Constant(result))
    };
    let first_kinds = operands.first().map_or(Kinds::ANY, |&first| {
        function
            .as_constant(first)
            .map_or(kinds[first.index()], Kinds::of_constant)
    });
    let first = operands.first().map(|&first| &function[first]);
    let is_present = !first_kinds.overlaps(Kinds::ABSENT);
    Some(match function[value].op {
        Op::IsPresent if is_present || first_kinds == Kinds::ABSENT => {
            Folded::Constant(Value::boolean(is_present))
        }
        Op::Coalesce | Op::Require(_) if is_present => Folded::Same(operands[0]),
        Op::Coalesce if first_kinds == Kinds::ABSENT => Folded::Same(operands[1]),
        Op::Coalesce if constant(1) == Some(Value::ABSENT) => Folded::Same(operands[0]),
        Op::Successor => Folded::Constant(Value::counter(constant(0)?.as_counter() + 1)),
        Op::Truth if first_kinds == Kinds::BOOLEAN => Folded::Same(operands[0]),
        Op::Truth => Folded::Constant(Value::boolean(number(0)? != 0.0)),
        Op::Not if first?.op == Op::Not => Folded::Same(first?.operands[0]),
        Op::Not => Folded::Constant(Value::boolean(!constant(0)?.as_boolean()?)),
        Op::Negate => Folded::Constant(Value::number(-number(0)?)),
        Op::Binary(operator) => finite(ops::arithmetic(operator, number(0)?, number(1)?))?,
        Op::Environment if matches!(first?.op, Op::NewDelegate(_)) => {
            Folded::Same(first?.operands[0])
        }
        Op::ParentFrame if matches!(first?.op, Op::NewFrame(_)) => Folded::Same(first?.operands[0]),
        Op::IsFunction(wanted) if let Op::NewDelegate(made) = first?.op => {
            Folded::Constant(Value::boolean(made == wanted))
        }
        Op::IsBoundTo(wanted) => {
            Folded::Constant(Value::boolean(constant(0)? == Value::counter(wanted.0)))
        }
        Op::GetSuffix(cache) if gives_constants(first?) => Folded::Constant(Value::number(
            math::constant(program.describe_slot(cache).name())?,
        )),
        Op::Builtin(builtin) => match (function_form(builtin.entry), operands.len()) {
            (None, _)
                if builtin.entry.name() == intrinsic::DELEGATE
                    && first_kinds == Kinds::DELEGATE =>
            {
                Folded::Same(operands[0])
            }
            (Some(Intrinsic::ForSource), _) if first_kinds == Kinds::LIST => {
                Folded::Same(operands[0])
            }
            (Some(Intrinsic::RangeStep), _) => Folded::Constant(Value::number(
                signed_step(number(0)?, number(1)?, number(2)?).ok()?,
            )),
            (Some(Intrinsic::Sqrt), 1) => finite(Value::number(number(0)?.sqrt()))?,
            (Some(Intrinsic::Math(helper)), 1) => {
                finite(Value::number(helper.apply(&[number(0)?])?))?
            }
            _ => return None,
        },
        _ => return None,
    })
}

/// Whether an instruction is CONSTANT, as a variable or as a call.
pub(super) fn gives_constants(instruction: &Instruction) -> bool {
    let Op::Builtin(builtin) = instruction.op else {
        return false;
    };
    builtin.entry.result.class() == Some(&math::CONSTANT) && instruction.operands.is_empty()
}

fn fold_exit(function: &mut Function, block: BlockId, replacements: &Replacements) -> bool {
    let Exit::Branch {
        condition,
        mut then,
        mut otherwise,
    } = function[block].exit
    else {
        return false;
    };
    let mut condition = replacements.resolve(condition);
    if function[condition].op == Op::Not {
        (condition, then, otherwise) = (function[condition].operands[0], otherwise, then);
    }
    let decided = function.as_constant(condition).and_then(Value::as_boolean);
    function[block].exit = match decided {
        Some(holds) => Exit::Jump(if holds { then } else { otherwise }, Operands::new()),
        None => Exit::Branch {
            condition,
            then,
            otherwise,
        },
    };
    decided.is_some()
}
