//! What each instruction finds on the operand stack, and how much of it it takes.

use kerbo_ksm::program::{Callee, Constant, Instruction, Label, Op};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default)]
pub struct StackUse {
    /// How many items the routine has on the stack before the instruction.
    pub depth: usize,
    /// How many of those the instruction leaves alone.
    pub floor: usize,
    /// The topmost may be a name that is not yet read.
    pub has_name_on_top: bool,
    /// No name is waiting to be read, on this path or on one that jumps over it.
    pub is_settled: bool,
    /// It takes or looks for an argument, so there must be nothing else on the stack.
    pub needs_arguments: bool,
    /// For a call, the position of its marker.
    pub marker: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Value,
    Name,
    /// With the position of its push.
    Marker(usize),
}

/// By position. Each label must be reached from before it.
pub fn stack_uses(code: &[Instruction]) -> Vec<StackUse> {
    let mut uses = Vec::with_capacity(code.len());
    let mut stack = Vec::new();
    let mut waiting = FxHashMap::<Label, Vec<Item>>::default();
    let mut waiting_with_names = 0;
    let mut is_reached = true;
    for (position, Instruction { op, .. }) in code.iter().enumerate() {
        if let Op::Label(label) = op
            && let Some(arriving) = waiting.remove(label)
        {
            waiting_with_names -= usize::from(arriving.contains(&Item::Name));
            stack = if is_reached {
                merge(&stack, &arriving)
            } else {
                arriving
            };
            is_reached = true;
        }
        let marker = match op {
            Op::Call(_) => topmost_marker(&stack),
            _ => None,
        };
        let taken = items_taken(op, marker.map(|(index, _)| stack.len() - index));
        let floor = stack.len().saturating_sub(taken);
        uses.push(StackUse {
            depth: stack.len(),
            floor,
            has_name_on_top: stack.last() == Some(&Item::Name),
            is_settled: waiting_with_names == 0 && !stack.contains(&Item::Name),
            needs_arguments: taken > stack.len() || matches!(op, Op::ArgBottom | Op::TestArgBottom),
            marker: marker.map(|(_, position)| position),
        });
        let operands = stack.split_off(floor);
        push_results(op, position, &operands, &mut stack);

        if let Some(label) = op.target() {
            let mut leaving = stack.clone();
            // The jump over a parameter's default finds the argument on top.
            if position > 0 && code[position - 1].op == Op::TestArgBottom {
                leaving.push(Item::Value);
            }
            if let Some(earlier) = waiting.get(&label) {
                waiting_with_names -= usize::from(earlier.contains(&Item::Name));
                leaving = merge(&leaving, earlier);
            }
            waiting_with_names += usize::from(leaving.contains(&Item::Name));
            waiting.insert(label, leaving);
        }
        is_reached &= op.falls_through();
    }
    uses
}

fn merge(first: &[Item], second: &[Item]) -> Vec<Item> {
    let either = |(&a, &b)| if b == Item::Name { b } else { a };
    first.iter().zip(second).map(either).collect()
}

/// Its index in the stack, and the position of its push.
fn topmost_marker(stack: &[Item]) -> Option<(usize, usize)> {
    let mut items = stack.iter().enumerate().rev();
    items.find_map(|(index, item)| match *item {
        Item::Marker(position) => Some((index, position)),
        _ => None,
    })
}

/// For a call, `arguments` counts the marker too.
fn items_taken(op: &Op, arguments: Option<usize>) -> usize {
    match op {
        Op::Call(Callee::Indirect | Callee::Loader) => arguments.unwrap_or(0) + 1,
        Op::Call(_) => arguments.unwrap_or(0),
        Op::SetIndex => 3,
        Op::Swap | Op::SetMember(_) | Op::GetIndex | Op::Binary(_) => 2,
        Op::Label(_)
        | Op::Nop
        | Op::Push(_)
        | Op::PushName(_)
        | Op::PushAddress(_)
        | Op::PushDelegate(_)
        | Op::PushScope { .. }
        | Op::PopScope(_)
        | Op::Jump(_)
        | Op::ArgBottom
        | Op::TestArgBottom
        | Op::TestCancelled => 0,
        _ => 1,
    }
}

fn push_results(op: &Op, position: usize, operands: &[Item], stack: &mut Vec<Item>) {
    match op {
        Op::Push(Constant::Marker) => stack.push(Item::Marker(position)),
        Op::PushName(_) => stack.push(Item::Name),
        Op::Dup => stack.extend(operands.repeat(2)),
        Op::Swap => stack.extend(operands.iter().rev()),
        Op::Push(_)
        | Op::PushAddress(_)
        | Op::PushDelegate(_)
        | Op::Eval
        | Op::Exists
        | Op::GetMember(_)
        | Op::GetMethod(_)
        | Op::GetIndex
        | Op::Binary(_)
        | Op::Negate
        | Op::ToBoolean
        | Op::Not
        | Op::Call(_)
        | Op::TestArgBottom
        | Op::TestCancelled => stack.push(Item::Value),
        _ => {}
    }
}
