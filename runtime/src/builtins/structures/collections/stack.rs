//! Stacks: last in, first out. They iterate, print and are saved from the top.

use super::enumerable::ENUMERABLE;
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::Record;
use crate::vm::heap::Heap;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// A stack of the arguments, with the last on top.
    "stack"(items: Varargs) -> Stack => Stack::new(&mut machine.heap, items.iter().copied());
}}

class! {
    /// Items that leave in the reverse of the order in which they came.
    pub STACK = "Stack": ENUMERABLE, |machine, this: Gc<Stack>| {
        /// Puts an item on top.
        "push"(item: Value) => this.items.push(&mut machine.heap, item);
        /// Removes the top item and returns it.
        "pop"() -> Value => this.pop()?;
        /// The top item.
        "peek"() -> Value => this.peek()?;
        /// Removes every item.
        "clear"() => this.items.truncate(0);
        /// A new stack of the same items.
        "copy"() -> Stack => Stack::new(&mut machine.heap, this.items.iter());
    }
}

#[derive(Trace)]
pub struct Stack {
    /// From the bottom.
    pub(super) items: List,
}

impl Stack {
    pub const SAVED_AS: &str = "kOS.Safe.Encapsulation.StackValue";
    /// Native code reads the field at this offset.
    pub(crate) const ITEMS: usize = std::mem::offset_of!(Self, items);

    pub fn new(heap: &mut Heap, from_bottom: impl IntoIterator<Item = Value>) -> Self {
        Self {
            items: heap.list(from_bottom),
        }
    }

    pub(super) fn below_top(&self, depth: usize) -> Option<Value> {
        self.items.get(self.items.len().checked_sub(depth + 1)?)
    }

    fn peek(&self) -> Result<Value> {
        self.below_top(0)
            .ok_or_else(|| Stop::error("the stack is empty"))
    }

    fn pop(&self) -> Result<Value> {
        self.peek()
            .inspect(|_| self.items.truncate(self.items.len() - 1))
    }
}

impl Structure for Stack {
    fn class() -> &'static Class {
        &STACK
    }

    fn record(&self) -> Option<Record> {
        Some(Record::of_items(
            Self::SAVED_AS,
            "STACK",
            self.items.iter().rev(),
        ))
    }
}
