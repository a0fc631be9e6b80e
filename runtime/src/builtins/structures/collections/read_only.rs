//! The lists that kOS lends and does not let a script change, such as `SHIP:PARTS`.
//!
//! Each is a structure that wraps a list. The engines change a list without asking, so a flag on
//! the list itself would cost every store a test.

use super::enumerable::COLLECTION;
use super::list::LIST;
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::Record;
use crate::vm::ops::get_index;

#[derive(Trace)]
pub struct ReadOnlyList(pub List);

impl ReadOnlyList {
    pub fn new(machine: &mut Machine, items: Vec<impl IntoValue>) -> Self {
        let list = machine.heap.list_with_capacity(items.len());
        for item in items {
            let item = item.into_value(machine);
            list.push(&mut machine.heap, item);
        }
        Self(list)
    }

    /// Calls the suffix `name` of the wrapped list.
    fn forward(&self, machine: &mut Machine, name: &str, arguments: &[Value]) -> Result<Value> {
        let suffix = LIST.suffix(name).ok_or_else(|| Stop::unavailable(name))?;
        suffix.call_awake(machine, self.0.into(), arguments)
    }
}

/// A list of either kind, for reading.
pub fn readable_list(value: Value) -> Option<List> {
    let wrapped = || Some(value.downcast::<ReadOnlyList>()?.0);
    value.as_list().or_else(wrapped)
}

impl Structure for ReadOnlyList {
    fn class() -> &'static Class {
        &READ_ONLY_LIST
    }

    fn record(&self) -> Option<Record> {
        Record::of(self.0.into())
    }

    fn get_index(&self, machine: &mut Machine, index: Value) -> Result<Option<Value>> {
        get_index(machine, self.0.into(), index).map(Some)
    }
}

fn refusal() -> Stop {
    Stop::error("this list is read-only").help("change its `:copy` instead")
}

class! {
    /// A list that cannot be changed.
    pub READ_ONLY_LIST = "List": COLLECTION, |machine, this: Gc<ReadOnlyList>| {
        /// An error.
        "add" | "insert" | "remove" | "clear"(arguments: Varargs) => return Err(refusal());
        /// A new list of the same items, which can be changed.
        "copy"() -> List => machine.heap.copy_of(this.0, 0..this.0.len());
        /// As for any list.
        "sublist"(start: Value, count: Value) -> Value => this.forward(machine, "sublist", &[start, count])?;
        /// As for any list.
        "join"(separator: Value) -> Value => this.forward(machine, "join", &[separator])?;
        /// As for any list.
        "indexof" | "find"(item: Value) -> Value => this.forward(machine, "indexof", &[item])?;
        /// As for any list.
        "lastindexof" | "findlast"(item: Value) -> Value => this.forward(machine, "lastindexof", &[item])?;
    }
}
