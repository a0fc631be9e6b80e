//! Replaces a few neighbouring instructions with fewer.

use kerbo_ksm::program::{Callee, Constant, Instruction, Op};
use kerbo_runtime::builtins::structures::lexicon::LEXICON;
use kerbo_runtime::vm::ops::Operator;

use super::fold;
use crate::edit::{is_private, like};

pub fn peephole(code: &mut Vec<Instruction>) -> bool {
    let mut has_changed = false;
    for instruction in std::mem::take(code) {
        code.push(instruction);
        while let Some((length, shorter)) = shorten_end(code) {
            // The first of them decides the line of an error, unless it is only a push.
            let removed = code.split_off(code.len() - length);
            let is_push = |next: &&Instruction| matches!(next.op, Op::Push(_));
            let model = removed.iter().find(|next| !is_push(next));
            let model = model.unwrap_or(&removed[0]);
            code.extend(shorter.into_iter().map(|op| like(model, op)));
            has_changed = true;
        }
    }
    has_changed
}

/// How many instructions at the end of `code` can be replaced, and with what.
fn shorten_end(code: &[Instruction]) -> Option<(usize, Vec<Op>)> {
    use Constant::{Boolean, Marker, Number};
    use Op::*;
    let last = |back: usize| code.len().checked_sub(back).map(|at| &code[at].op);
    let end = [last(3).unwrap_or(&Nop), last(2).unwrap_or(&Nop), last(1)?];
    Some(match end {
        [.., Nop | PopScope(0)] => (1, vec![]),
        [_, Push(_) | PushDelegate(_) | Dup, Pop] => (2, vec![]),
        [_, PushName(name), Pop] if is_private(name) => (2, vec![]),
        [_, Dup, Swap] => (2, vec![Dup]),
        [_, Swap, Swap] => (2, vec![]),
        [_, PopScope(inner), PopScope(outer)] => (2, vec![PopScope(inner + outer)]),
        [PopScope(inner), Push(result), Return(outer)] => {
            (3, vec![Push(result.clone()), Return(inner + outer)])
        }
        [_, Not, Branch(wanted, label)] => (2, vec![Branch(!wanted, *label)]),

        [_, Push(Number(number)), Negate] => (2, vec![Push(fold::number(-number)?)]),
        [_, Push(constant), Not] => (2, vec![Push(Boolean(!fold::truth(constant)?))]),
        [Push(left), Push(right), Binary(operator)] => {
            (3, vec![Push(fold::binary(*operator, left, right)?)])
        }
        [
            Push(Marker),
            Push(Number(number)),
            Call(Callee::Builtin(name)),
        ] => (3, vec![Push(fold::function(name, *number)?)]),
        // Only a lexicon's key, or a callback, can give a delegate for the parentheses to call.
        [GetMethod(name), Push(Marker), Call(Callee::Indirect)] if LEXICON.has_suffix(name) => {
            (3, vec![GetMember(name.clone())])
        }
        [Push(Number(0.0)), Binary(comparison), Branch(wanted, label)] => {
            let is_true_unless_zero = is_true_unless_zero(last(4)?, *comparison)?;
            (3, vec![Branch(*wanted == is_true_unless_zero, *label)])
        }
        _ => return None,
    })
}

/// A number is true unless it is zero, so a branch need not compare it with that. This tells
/// whether comparing the result of `op` with zero gives its truth or the opposite, if it gives
/// either.
fn is_true_unless_zero(op: &Op, comparison: Operator) -> Option<bool> {
    // A lexicon's own suffix comes before its keys.
    let is_count = matches!(op, Op::GetMember(name) if name == "length");
    let is_number = matches!(op, Op::Call(Callee::Builtin(name)) if fold::gives_number(name));
    match comparison {
        Operator::Equal if is_count || is_number => Some(false),
        Operator::NotEqual if is_count || is_number => Some(true),
        Operator::Greater if is_count => Some(true),
        _ => None,
    }
}
