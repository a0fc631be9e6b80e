//! A string that a widget or a drawing keeps for the script.

use std::cell::Cell;
use std::fmt;

use crate::builtins::prelude::*;

/// It stays on the heap, where it counts toward the memory limit and is shared instead of copied.
/// It starts empty.
#[derive(Clone, Default, Trace)]
pub struct KeptText(Cell<Option<Text>>);

impl KeptText {
    pub fn new(text: Option<Text>) -> Self {
        Self(Cell::new(text))
    }

    pub fn get(&self, machine: &mut Machine) -> Text {
        self.get_or(machine, "")
    }

    /// `default` stands for it until it is first set.
    pub fn get_or(&self, machine: &mut Machine, default: &str) -> Text {
        self.0.get().unwrap_or_else(|| machine.heap.text(default))
    }

    pub fn set(&self, text: impl Into<Option<Text>>) {
        self.0.set(text.into());
    }
}

impl fmt::Display for KeptText {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.get().map_or(Ok(()), |text| text.fmt(out))
    }
}
