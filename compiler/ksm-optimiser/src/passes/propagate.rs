//! Removes the private variables that are never read, or only copy a constant or another of them.

use kerbo_ksm::program::{Constant, Instruction, Op};

use crate::analysis::{FURTHEST, Jumps, StackUse, Uses, stack_uses, uses_of_privates};
use crate::edit::{Edits, Supply, is_private, like};

pub fn propagate(code: &mut Vec<Instruction>, supply: &Supply) -> bool {
    let stack = stack_uses(code);
    let jumps = Jumps::of(code);
    let variables = uses_of_privates(code);
    let mut edits = Edits::default();
    // A variable that is replaced in this round cannot also stand in for another.
    let copied = |uses: &Uses| match uses.stores[..] {
        [store] if !stack[store].needs_arguments => Some((store, &code[store - 1].op)),
        _ => None,
    };
    let is_copy = |uses: &Uses| copied(uses).is_some_and(|(_, op)| is_plain_value(op));
    for uses in variables.values() {
        if uses.pushes.is_empty() {
            for &store in &uses.stores {
                if reads_iterator(code, store, supply) {
                    for position in store - 2..=store {
                        edits.remove(position);
                    }
                } else if !stack[store].needs_arguments {
                    edits.replace(store, [like(&code[store], Op::Pop)]);
                }
            }
            continue;
        }
        let Some((store, value)) = copied(uses).filter(|_| is_copy(uses)) else {
            continue;
        };
        if let Op::PushName(original) = value {
            let original = &variables[original.as_str()];
            if is_copy(original) || may_change(original, store, uses, &stack, &jumps) {
                continue;
            }
        }
        edits.remove(store - 1);
        edits.remove(store);
        for &push in &uses.pushes {
            edits.replace(push, [like(&code[push], value.clone())]);
        }
    }
    edits.apply(code)
}

fn is_plain_value(op: &Op) -> bool {
    match op {
        Op::Push(constant) => !matches!(constant, Constant::Null | Constant::Marker),
        Op::PushName(name) => is_private(name),
        _ => false,
    }
}

/// Whether the store is of the item of a FOR loop, which can be got without effect.
fn reads_iterator(code: &[Instruction], store: usize, supply: &Supply) -> bool {
    let [.., iterator, value] = &code[..store] else {
        return false;
    };
    matches!(&iterator.op, Op::PushName(name) if supply.iterators.contains(name))
        && matches!(&value.op, Op::GetMember(name) if name == "value")
}

/// Whether `original` may be stored between the making of its copy and the last read of that.
fn may_change(
    original: &Uses,
    store: usize,
    copy: &Uses,
    stack: &[StackUse],
    jumps: &Jumps,
) -> bool {
    // Its one store comes before the copy's on every path, and that before each read.
    if original.stores.len() == 1 {
        return false;
    }
    let mut last = copy.pushes.last().copied().unwrap_or(store);
    for (position, used) in stack.iter().enumerate().skip(store + 1).take(FURTHEST) {
        if position > last && used.is_settled {
            return false;
        }
        // A store at the end of an expression reads its operand before it writes.
        let is_last_read = position > last && used.depth == 1;
        if original.stores.contains(&position) && !is_last_read {
            return true;
        }
        // A read in a loop comes again after all that is in the loop.
        if position <= last
            && let Some([_, end]) = jumps.sources(position)
        {
            last = last.max(end);
        }
    }
    true
}
