//! Spares the moves between integer and floating-point registers, and the tagging of pointers.
//!
//! A value that is used only as a number, or is only copied, is loaded as a float. A pointer that
//! is boxed again is replaced by the box that it came from.

use cranelift_entity::SecondaryMap;

use super::fold::rewrite;
use crate::ir::{Function, Op, Type, Value};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    /// Memory takes a value from either kind of register.
    #[default]
    Copied,
    AsFloat,
    AsWord,
}

pub fn choose_registers(function: &mut Function) {
    let all: Vec<Value> = function.instructions().collect();
    let mut uses = SecondaryMap::<Value, Use>::new();
    for &user in &all {
        for &operand in &function[user].operands {
            uses[operand] = uses[operand].max(use_by(function, user));
        }
    }
    for block in function.blocks.keys() {
        for value in std::mem::take(&mut function[block].instructions) {
            let instruction = function[value].clone();
            if matches!(instruction.op, Op::Load(_))
                && instruction.ty == Type::Value
                && uses[value] == Use::AsFloat
            {
                let float =
                    function.append(block, instruction.op, Type::Float, &instruction.operands);
                rewrite(function, value, Op::Box, &[float]);
            }
            function[block].instructions.push(value);
        }
    }
    // A checkpoint keeps the pointer, since that is what the code around it has in a register.
    for user in all {
        if !function[user].op.is_for_exit() {
            for position in 0..function[user].operands.len() {
                if let Some(original) = original_box(function, function[user].operands[position]) {
                    function[user].operands[position] = original;
                }
            }
        }
    }
}

fn use_by(function: &Function, user: Value) -> Use {
    match function[user].op {
        Op::Check | Op::Assume | Op::Unbox if function[user].ty.is_float() => Use::AsFloat,
        Op::Is(Type::Number) => Use::AsFloat,
        Op::Checkpoint(_) | Op::Store(_) | Op::Push | Op::New(_) | Op::Virtual(_) => Use::Copied,
        Op::Call(_) | Op::Generic(..) => Use::Copied,
        _ => Use::AsWord,
    }
}

fn original_box(function: &Function, boxed: Value) -> Option<Value> {
    let pointer = &function[function.operand_of(boxed, Op::Box)?];
    let &original = pointer.operands.first()?;
    let is_unboxed = matches!(pointer.op, Op::Check | Op::Assume | Op::Unbox)
        && function[original].ty == Type::Value;
    (is_unboxed && pointer.ty.tag().is_some()).then_some(original)
}
