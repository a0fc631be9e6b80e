//! Where each label is, and from where it is jumped to.

use std::ops::Range;

use kerbo_ksm::program::{Instruction, Label, Op};
use rustc_hash::FxHashMap;

pub struct Jumps<'a> {
    code: &'a [Instruction],
    positions: FxHashMap<Label, usize>,
    /// The positions of the first and the last jump to each label.
    sources: FxHashMap<Label, [usize; 2]>,
}

impl<'a> Jumps<'a> {
    pub fn of(code: &'a [Instruction]) -> Self {
        let mut positions = FxHashMap::default();
        let mut sources = FxHashMap::default();
        for (position, instruction) in code.iter().enumerate() {
            if let Op::Label(label) = instruction.op {
                positions.insert(label, position);
            }
            if let Some(label) = instruction.op.target() {
                sources.entry(label).or_insert([position; 2])[1] = position;
            }
        }
        Self {
            code,
            positions,
            sources,
        }
    }

    pub fn position(&self, label: Label) -> usize {
        self.positions[&label]
    }

    /// Where the instruction at `position` may jump.
    pub fn target(&self, position: usize) -> Option<usize> {
        Some(self.position(self.code[position].op.target()?))
    }

    /// The first and the last jump to `position`.
    pub fn sources(&self, position: usize) -> Option<[usize; 2]> {
        match self.code[position].op {
            Op::Label(label) => self.sources.get(&label).copied(),
            _ => None,
        }
    }

    /// The first position from `position` on that is no label.
    pub fn past_labels(&self, position: usize) -> usize {
        let labels = self.code[position..].iter();
        position + labels.take_while(|next| next.op.is_label()).count()
    }

    /// Whether no jump enters `range` from outside.
    pub fn has_one_entry(&self, range: Range<usize>) -> bool {
        let mut sources = range.clone().filter_map(|at| self.sources(at)).flatten();
        sources.all(|source| range.contains(&source))
    }

    /// Whether no jump enters or leaves `range`.
    pub fn is_closed(&self, range: Range<usize>) -> bool {
        let mut targets = range.clone().filter_map(|at| self.target(at));
        targets.all(|target| range.contains(&target)) && self.has_one_entry(range)
    }
}
