//! Sends each jump straight to where it ends up, and settles branches on constants.

use kerbo_ksm::program::{Instruction, Label, Op};
use rustc_hash::FxHashMap;

use super::fold;
use crate::analysis::Jumps;
use crate::edit::{Edits, Supply, like};

/// Jumps may form a circle.
const MOST_HOPS: usize = 16;
/// A jump to a return is replaced by it, and by up to this many instructions before it.
const LONGEST_RETURN: usize = 2;

pub fn thread_jumps(code: &mut Vec<Instruction>, supply: &mut Supply) -> bool {
    let mut threader = Threader {
        code,
        jumps: Jumps::of(code),
        edits: Edits::default(),
        new_labels: FxHashMap::default(),
        supply,
    };
    let mut position = 0;
    while position < code.len() {
        position += threader.thread(position);
    }
    threader.edits.apply(code)
}

struct Threader<'a> {
    code: &'a [Instruction],
    jumps: Jumps<'a>,
    edits: Edits,
    new_labels: FxHashMap<usize, Label>,
    supply: &'a mut Supply,
}

impl Threader<'_> {
    /// Returns how many instructions it has dealt with.
    fn thread(&mut self, position: usize) -> usize {
        let instruction = &self.code[position];
        let replacement = match instruction.op {
            Op::Jump(label) => self.jump(position, label),
            // The branch of a parameter's default must stay as the compiler wrote it.
            Op::TestArgBottom => return 2,
            Op::Branch(wanted, label) => {
                if let Some(Op::Jump(other)) = self.op_at(position + 1)
                    && self.leads_to(position + 2, label)
                {
                    let opposite = Op::Branch(!wanted, *other);
                    self.edits.replace(position, [like(instruction, opposite)]);
                    self.edits.remove(position + 1);
                    return 2;
                }
                let last = self.follow(label);
                (last != label).then(|| vec![like(instruction, Op::Branch(wanted, last))])
            }
            Op::Push(ref constant) => fold::truth(constant)
                .and_then(|truth| self.outcome_of_branch(position + 1, truth))
                .map(|label| vec![like(instruction, Op::Jump(label))]),
            _ => None,
        };
        if let Some(replacement) = replacement {
            self.edits.replace(position, replacement);
        }
        1
    }

    fn jump(&self, position: usize, label: Label) -> Option<Vec<Instruction>> {
        if self.leads_to(position + 1, label) {
            return Some(Vec::new());
        }
        let last = self.follow(label);
        let rest = &self.code[self.jumps.past_labels(self.jumps.position(last))..];
        for (count, next) in rest.iter().take(LONGEST_RETURN + 1).enumerate() {
            match next.op {
                Op::Return(_) => return Some(rest[..=count].to_vec()),
                Op::Push(_) | Op::PushName(_) | Op::PopScope(_) => {}
                _ => break,
            }
        }
        (last != label).then(|| vec![like(&self.code[position], Op::Jump(last))])
    }

    fn op_at(&self, position: usize) -> Option<&Op> {
        self.code.get(position).map(|instruction| &instruction.op)
    }

    /// Whether only labels lie between `position` and `label`.
    fn leads_to(&self, position: usize, label: Label) -> bool {
        (position..self.jumps.past_labels(position)).contains(&self.jumps.position(label))
    }

    /// The last label of the jumps that begin at `label`. It stops at the head of a loop, since a
    /// jump past that could be a second way in.
    fn follow(&self, mut label: Label) -> Label {
        for _ in 0..MOST_HOPS {
            let start = self.jumps.position(label);
            let position = self.jumps.past_labels(start);
            match self.op_at(position) {
                Some(&Op::Jump(next)) if !self.has_loop_head(start..position) => label = next,
                _ => break,
            }
        }
        label
    }

    fn has_loop_head(&self, mut labels: std::ops::Range<usize>) -> bool {
        labels.any(|at| self.jumps.sources(at).is_some_and(|[_, last]| last > at))
    }

    /// Where the code at `position` goes on, if it begins by branching on a value that is `truth`.
    fn outcome_of_branch(&mut self, position: usize, truth: bool) -> Option<Label> {
        let mut position = self.jumps.past_labels(position);
        if let Op::Jump(label) = *self.op_at(position)? {
            position = self.jumps.past_labels(self.jumps.position(label));
        }
        let Op::Branch(wanted, label) = *self.op_at(position)? else {
            return None;
        };
        if truth == wanted {
            return Some(label);
        }
        // A jump there may be merged with the branch, so it must not get a label.
        let onward = position + 1;
        if let Op::Jump(label) = *self.op_at(onward)? {
            return Some(label);
        }
        Some(*self.new_labels.entry(onward).or_insert_with(|| {
            let label = self.supply.label();
            let instruction = like(&self.code[onward], Op::Label(label));
            self.edits.insert_before(onward, [instruction]);
            label
        }))
    }
}
