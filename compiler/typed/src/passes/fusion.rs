//! Fuses pairs of instructions in one block that cost less together.

use kerbo_runtime::builtins::fast::Kernel;
use kerbo_runtime::vm::abi::MathHelper;
use rustc_hash::FxHashMap;

use super::flow::Replacements;
use super::fold::rewrite;
use crate::ir::{Block, Field, Function, Op, Type, Value};

pub fn fuse_pairs(function: &mut Function) {
    let mut replacements = Replacements::default();
    for block in function.blocks.keys() {
        fuse_key_checks(function, block, &mut replacements);
        fuse_sines_and_cosines(function, block, &mut replacements);
    }
    replacements.apply(function);
}

/// Only the slow path of a search can miss, so only that need test for null.
fn fuse_key_checks(function: &mut Function, block: Block, replacements: &mut Replacements) {
    let mut previous = None;
    for value in std::mem::take(&mut function[block].instructions) {
        if let Some(search) = function.operand_of(value, Op::CheckNotNull)
            && previous == Some(search)
            && let Op::FindKey(cache, _) = function[search].op
        {
            let operands = [function[search].operands[0], function[value].operands[1]];
            rewrite(function, search, Op::CheckKey(cache), &operands);
            replacements.insert(value, search);
        } else {
            function[block].instructions.push(value);
        }
        previous = Some(value);
    }
}

/// The sine and cosine of one angle share most of their work.
fn fuse_sines_and_cosines(function: &mut Function, block: Block, replacements: &mut Replacements) {
    let of_angle = |function: &Function, helper| -> FxHashMap<Value, Value> {
        let instructions = function[block].instructions.iter();
        instructions
            .filter_map(|&value| Some((function.operand_of(value, Op::Math(helper))?, value)))
            .collect()
    };
    let mut sines = of_angle(function, MathHelper::Sin);
    if sines.is_empty() {
        return;
    }
    let cosines = of_angle(function, MathHelper::Cos);
    for value in std::mem::take(&mut function[block].instructions) {
        if let Op::Math(MathHelper::Sin | MathHelper::Cos) = function[value].op
            && let angle = function[value].operands[0]
            && let Some(&cosine) = cosines.get(&angle)
            && let Some(sine) = sines.remove(&angle)
        {
            let both = Op::Kernel(Kernel::SineAndCosine);
            replacements.insert(sine, function.append(block, both, Type::Float, &[angle]));
            let second = Op::Load(Field::SecondResult);
            replacements.insert(cosine, function.append(block, second, Type::Float, &[]));
        }
        if replacements.resolve(value) == value {
            function[block].instructions.push(value);
        }
    }
}
