//! Queues: first in, first out.

use std::cell::Cell;

use super::enumerable::ENUMERABLE;
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::Record;
use crate::vm::heap::Heap;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// A queue of the arguments, with the first at the front.
    "queue"(items: Varargs) -> Queue => Queue::new(&mut machine.heap, items.iter().copied());
}}

class! {
    /// Items that leave in the order in which they came.
    pub QUEUE = "Queue": ENUMERABLE, |machine, this: Gc<Queue>| {
        /// Adds an item at the back.
        "push"(item: Value) => this.items.push(&mut machine.heap, item);
        /// Removes the front item and returns it.
        "pop"() -> Value => this.pop()?;
        /// The front item.
        "peek"() -> Value => this.peek()?;
        /// Removes every item.
        "clear"() => this.clear();
        /// A new queue of the same items.
        "copy"() -> Queue => Queue::new(&mut machine.heap, this.waiting());
    }
}

#[derive(Trace)]
#[repr(C)]
pub struct Queue {
    items: List,
    /// How many of `items` have left.
    gone: Cell<usize>,
}

impl Queue {
    pub const SAVED_AS: &str = "kOS.Safe.Encapsulation.QueueValue";
    /// Native code reads and writes the fields at these offsets.
    pub(crate) const ITEMS: usize = std::mem::offset_of!(Self, items);
    pub(crate) const GONE: usize = std::mem::offset_of!(Self, gone);

    pub fn new(heap: &mut Heap, items: impl IntoIterator<Item = Value>) -> Self {
        Self {
            items: heap.list(items),
            gone: Cell::new(0),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.items.len() - self.gone.get()
    }

    pub(super) fn version(&self) -> u32 {
        self.items.version()
    }

    pub(super) fn get(&self, position: usize) -> Option<Value> {
        self.items.get(self.gone.get() + position)
    }

    fn waiting(&self) -> impl Iterator<Item = Value> {
        self.items.iter().skip(self.gone.get())
    }

    fn peek(&self) -> Result<Value> {
        self.get(0).ok_or_else(|| Stop::error("the queue is empty"))
    }

    fn pop(&self) -> Result<Value> {
        let front = self.peek()?;
        self.items
            .set(self.gone.replace(self.gone.get() + 1), Value::ZERO);
        if self.gone.get() > self.len() {
            self.close_gap();
        }
        Ok(front)
    }

    pub(crate) fn close_gap(&self) {
        for (position, item) in self.waiting().enumerate() {
            self.items.set(position, item);
        }
        self.items.truncate(self.len());
        self.gone.set(0);
    }

    fn clear(&self) {
        self.items.truncate(0);
        self.gone.set(0);
    }
}

impl Structure for Queue {
    fn class() -> &'static Class {
        &QUEUE
    }

    fn record(&self) -> Option<Record> {
        Some(Record::of_items(Self::SAVED_AS, "QUEUE", self.waiting()))
    }
}
