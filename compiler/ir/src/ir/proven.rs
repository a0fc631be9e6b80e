//! The kinds that each value is certain to be among. Passes and back ends drop tests on the strength of these.

use kerbo_runtime::builtins::fast::{Intrinsic, function_form};

use super::{FlowGraph, Kinds};
use crate::ir::{Exit, Function, Op, ValueId};

/// Indexed by value.
pub fn proven_kinds(function: &Function, graph: &FlowGraph) -> Vec<Kinds> {
    let of_constant = |op| match op {
        Op::Constant(constant) => Kinds::of_constant(constant),
        Op::Text(_) => Kinds::TEXT,
        _ => Kinds::NONE,
    };
    let mut kinds: Vec<Kinds> = function
        .values
        .iter()
        .map(|instruction| of_constant(instruction.op))
        .collect();
    let mut needs_another_pass = true;
    while needs_another_pass {
        needs_another_pass = false;
        for &block in &graph.order {
            for &value in &function[block].instructions {
                kinds[value.index()] = kinds[value.index()] | result(function, value, &kinds);
            }
            let Exit::Jump(target, arguments) = &function[block].exit else {
                continue;
            };
            for (parameter, argument) in function[*target].parameters.iter().zip(arguments) {
                let widened = kinds[parameter.index()] | kinds[argument.index()];
                needs_another_pass |=
                    widened != kinds[parameter.index()] && graph.is_back_edge(block, *target);
                kinds[parameter.index()] = widened;
            }
        }
    }
    kinds
}

fn result(function: &Function, value: ValueId, kinds: &[Kinds]) -> Kinds {
    use Op::*;
    let operands = &function[value].operands;
    let operand = |position: usize| kinds[operands[position].index()];
    let all_numbers = || {
        operands
            .iter()
            .all(|operand| kinds[operand.index()].is_within(Kinds::NUMBER))
    };
    match function[value].op {
        HasArgument | IsPresent | Truth | Not | InRange | IsFunction(_) | IsBoundTo(_)
        | HasTag(_) => Kinds::BOOLEAN,
        Advance => Kinds::NUMBER,
        Callee | NewDelegate(_) => Kinds::DELEGATE,
        Successor | NewFrame(_) | ParentFrame | Environment => Kinds::INTERNAL,
        LoadFrame(_) | LoadGlobal(_) | LoadLocal(_) => Kinds::ANY,
        Resumed(_, kinds) => kinds,
        Coalesce if operand(0).overlaps(Kinds::ABSENT) => (operand(0) - Kinds::ABSENT) | operand(1),
        Require(_) if operand(0).overlaps(Kinds::ABSENT) => Kinds::VISIBLE,
        Coalesce | Require(_) => operand(0),
        Binary(operator) if operator.is_comparison() => Kinds::BOOLEAN,
        Binary(_) if (operand(0) | operand(1)).overlaps(Kinds::OBJECT) => Kinds::VISIBLE,
        Binary(operator) => Kinds::of_operation(operator, operand(0), operand(1)),
        Negate => operand(0),
        Builtin(builtin) => match Kinds::of_type(builtin.entry.result) {
            _ if !builtin.entry.is_method() && !operands.is_empty() => Kinds::NUMBER,
            Some(declared) => declared,
            None if matches!(
                function_form(builtin.entry),
                Some(Intrinsic::Min | Intrinsic::Max)
            ) && all_numbers() =>
            {
                Kinds::NUMBER
            }
            None if builtin.entry.is_hidden() => Kinds::ANY,
            None => Kinds::VISIBLE,
        },
        _ => Kinds::VISIBLE,
    }
}
