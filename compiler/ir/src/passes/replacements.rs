//! Values that stand for others, collected by a pass and applied to their uses.

use rustc_hash::FxHashMap;

use crate::ir::{Function, ValueId};

#[derive(Default)]
pub(crate) struct Replacements(FxHashMap<ValueId, ValueId>);

impl Replacements {
    pub fn insert(&mut self, old: ValueId, new: ValueId) {
        self.0.insert(old, new);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn resolve(&self, mut value: ValueId) -> ValueId {
        while let Some(&next) = self.0.get(&value) {
            value = next;
        }
        value
    }

    pub fn apply_to(&self, operands: &mut [ValueId]) {
        for operand in operands {
            *operand = self.resolve(*operand);
        }
    }

    pub fn apply(&self, function: &mut Function) {
        if !self.is_empty() {
            function.map_uses(|value| self.resolve(value));
        }
    }
}
