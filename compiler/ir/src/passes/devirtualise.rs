//! Turns `lexicon:key(…)` and `delegate:call(…)` into plain calls of a value, which can then be inlined.

use kerbo_runtime::builtins::fast::{Intrinsic, delegate_form, is_any_suffix};
use kerbo_runtime::vm::program::Program;
use kerbo_runtime::vm::value::Tag;

use super::split::{Arms, split_at};
use crate::analysis::{Kinds, Likely};
use crate::ir::{BlockId, Function, Op};

pub fn devirtualise(
    function: &mut Function,
    blocks: Vec<BlockId>,
    types: &[Likely],
    program: &Program,
) {
    for block in blocks {
        for position in (0..function[block].instructions.len()).rev() {
            let call = &function[function[block].instructions[position]];
            let Op::CallSuffix(cache) = call.op else {
                continue;
            };
            let object = types[call.operands[0].index()];
            match object.kinds {
                _ if !object.is_complete() => {}
                Kinds::DELEGATE
                    if delegate_form(program.describe_slot(cache).name())
                        == Some(Intrinsic::Call) =>
                {
                    rewrite(function, block, position, Tag::Delegate)
                }
                kinds
                    if kinds.overlaps(Kinds::LEXICON)
                        && !is_any_suffix(program.describe_slot(cache).name())
                        || kinds == Kinds::LEXICON =>
                {
                    rewrite(function, block, position, Tag::Lexicon)
                }
                _ => {}
            }
        }
    }
}

fn rewrite(function: &mut Function, block: BlockId, position: usize, tag: Tag) {
    let (arms, mut call) = split_at(function, block, position);
    let (op @ Op::CallSuffix(cache), origin) = (call.op, call.origin) else {
        return;
    };
    let Arms {
        expected, other, ..
    } = arms;
    let is_expected = function.append(block, Op::HasTag(tag), &call.operands[..1], origin);
    arms.branch(function, block, is_expected);
    arms.finish(function, other, op, &call.operands, origin);
    if tag == Tag::Lexicon {
        call.operands[0] =
            function.append(expected, Op::GetSuffix(cache), &call.operands[..1], origin);
    }
    arms.finish(function, expected, Op::CallValue, &call.operands, origin);
}
