//! Loop rotation. A loop that tests at its head spends a jump on each pass, so the test is copied
//! to its end, where the branch itself goes back.

use kerbo_ksm::program::{Instruction, Label, Op};
use rustc_hash::FxHashMap;

use crate::analysis::Jumps;
use crate::edit::{Edits, Supply, like};

/// The most instructions that are copied for one jump. A disk is small too.
const LONGEST_COPY: usize = 24;
const LONGEST_TAIL: usize = 5;

pub fn rotate_loops(code: &mut Vec<Instruction>, supply: &mut Supply) {
    copy_tails(code);
    let jumps = Jumps::of(code);
    let mut edits = Edits::default();
    let mut bodies = FxHashMap::<usize, Label>::default();
    for (position, instruction) in code.iter().enumerate() {
        let Op::Jump(head) = instruction.op else {
            continue;
        };
        let start = jumps.past_labels(jumps.position(head));
        let Some(branch) = end_of_test(code, &jumps, start, position) else {
            continue;
        };
        let Op::Branch(wanted, exit) = code[branch].op else {
            continue;
        };
        let body = *bodies.entry(branch).or_insert_with(|| {
            let label = supply.label();
            edits.insert_before(branch + 1, [like(&code[branch], Op::Label(label))]);
            label
        });
        let mut copy = supply.copy(&code[start..branch]);
        copy.push(like(&code[branch], Op::Branch(!wanted, body)));
        copy.push(like(instruction, Op::Jump(exit)));
        edits.replace(position, copy);
    }
    edits.apply(code);
}

/// The branch that ends the test of the loop from `start` to `end`. The test must have no other way
/// in, and must lead to the rest of the loop only where it ends, or the copy would be a second way
/// into that.
fn end_of_test(code: &[Instruction], jumps: &Jumps, start: usize, end: usize) -> Option<usize> {
    let head_labels = code[..start].iter().rev();
    let head = start - head_labels.take_while(|next| next.op.is_label()).count();
    let sources = (head..start).filter_map(|label| jumps.sources(label));
    let last = sources.map(|[_, last]| last).max()?;
    let leaves = |target: usize| target < head || target > last;
    for (branch, Instruction { op, .. }) in code[..end]
        .iter()
        .enumerate()
        .skip(start)
        .take(LONGEST_COPY)
    {
        if !can_be_copied(op) {
            return None;
        }
        if !matches!(op, Op::Branch(..)) || !jumps.target(branch).is_some_and(leaves) {
            continue;
        }
        let rest = jumps.past_labels(branch + 1);
        let mut targets = (start..branch).filter_map(|position| jumps.target(position));
        if targets.all(|target| leaves(target) || (start..rest).contains(&target))
            && jumps.has_one_entry(start..branch + 1)
        {
            return Some(branch);
        }
    }
    None
}

/// A function belongs to the one scope that it is made in.
fn can_be_copied(op: &Op) -> bool {
    !matches!(
        op,
        Op::PushScope { .. } | Op::PushDelegate(_) | Op::PushAddress(_) | Op::TestArgBottom
    )
}

/// Where an arm of an IF jumps to the last few instructions of a loop, such as its step, it gets
/// those in place of the jump.
fn copy_tails(code: &mut Vec<Instruction>) {
    let jumps = Jumps::of(code);
    let mut edits = Edits::default();
    for (position, instruction) in code.iter().enumerate() {
        let Op::Jump(label) = instruction.op else {
            continue;
        };
        let start = jumps.past_labels(jumps.position(label));
        for end in start..code.len().min(start + LONGEST_TAIL + 1) {
            let op = &code[end].op;
            let closes_loop = jumps.target(end).is_some_and(|head| head < position);
            if matches!(op, Op::Jump(_)) && closes_loop && start > position {
                edits.replace(position, code[start..=end].to_vec());
            }
            if op.target().is_some() || op.is_label() || !op.falls_through() || !can_be_copied(op) {
                break;
            }
        }
    }
    edits.apply(code);
}
