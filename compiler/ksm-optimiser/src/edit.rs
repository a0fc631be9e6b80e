//! Changing code: new labels and variables, and edits that wait until a pass has seen all of it.

use std::collections::BTreeMap;

use kerbo_ksm::Program;
use kerbo_ksm::program::{Instruction, Label, Op};
use rustc_hash::{FxHashMap, FxHashSet};

/// A private variable's name begins with this, which no script can spell.
const PRIVATE: char = '#';

pub fn is_private(name: &str) -> bool {
    name.starts_with(PRIVATE)
}

/// The variable that an instruction pushes or stores, if that is private.
pub fn private_in(op: &Op) -> Option<&str> {
    match op {
        Op::PushName(name) | Op::Store(_, name) if is_private(name) => Some(name),
        _ => None,
    }
}

/// `op`, at the same place in the source as `model`.
pub fn like(model: &Instruction, op: Op) -> Instruction {
    Instruction { op, ..*model }
}

/// Hands out labels and private variables that the program does not have yet.
pub struct Supply {
    last_label: u32,
    variable_count: u32,
    /// The names that parameters had, and will get back, since an error may show them.
    pub parameters: FxHashMap<String, String>,
    /// The variables in which FOR keeps its iterator.
    pub iterators: FxHashSet<String>,
}

impl Supply {
    pub fn after(program: &Program) -> Self {
        let labels = program.instructions().filter_map(|next| match next.op {
            Op::Label(label) => Some(label.0),
            _ => None,
        });
        Self {
            last_label: labels.max().unwrap_or(0),
            variable_count: 0,
            parameters: FxHashMap::default(),
            iterators: FxHashSet::default(),
        }
    }

    pub fn label(&mut self) -> Label {
        self.last_label += 1;
        Label(self.last_label)
    }

    pub fn variable(&mut self) -> String {
        self.variable_count += 1;
        format!("{PRIVATE}{}", self.variable_count)
    }

    /// A copy of `code` that has labels of its own in place of those that `code` defines.
    pub fn copy(&mut self, code: &[Instruction]) -> Vec<Instruction> {
        let mut labels = FxHashMap::default();
        for instruction in code {
            if let Op::Label(label) = instruction.op {
                labels.insert(label, self.label());
            }
        }
        let mut copy = code.to_vec();
        for label in copy.iter_mut().filter_map(|next| next.op.label_mut()) {
            *label = *labels.get(label).unwrap_or(label);
        }
        copy
    }

    /// Gives the private variables of a routine their final names. All routines count from 0, so
    /// that the file holds few names.
    pub fn name_variables(&self, code: &mut [Instruction]) {
        let mut numbers = FxHashMap::default();
        for instruction in code {
            if let Op::PushName(name) | Op::Store(_, name) = &mut instruction.op
                && is_private(name)
            {
                *name = self.parameters.get(name).cloned().unwrap_or_else(|| {
                    let next = numbers.len();
                    format!("{PRIVATE}{}", numbers.entry(name.clone()).or_insert(next))
                });
            }
        }
    }
}

/// Changes to one routine, by the positions that its instructions had before any of them.
#[derive(Default)]
pub struct Edits {
    replacements: BTreeMap<usize, Vec<Instruction>>,
    insertions: BTreeMap<usize, Vec<Instruction>>,
}

impl Edits {
    pub fn replace(&mut self, position: usize, with: impl IntoIterator<Item = Instruction>) {
        self.replacements.insert(position, Vec::from_iter(with));
    }

    pub fn remove(&mut self, position: usize) {
        self.replace(position, []);
    }

    pub fn insert_before(&mut self, position: usize, new: impl IntoIterator<Item = Instruction>) {
        self.insertions.entry(position).or_default().extend(new);
    }

    /// Tells whether there were any.
    pub fn apply(mut self, code: &mut Vec<Instruction>) -> bool {
        if self.replacements.is_empty() && self.insertions.is_empty() {
            return false;
        }
        for (position, instruction) in std::mem::take(code).into_iter().enumerate() {
            code.extend(self.insertions.remove(&position).unwrap_or_default());
            match self.replacements.remove(&position) {
                Some(replacement) => code.extend(replacement),
                None => code.push(instruction),
            }
        }
        code.extend(self.insertions.into_values().flatten());
        true
    }
}
