//! The suffixes of lists.

use kerbo_physics::math::nearest_whole;

use super::enumerable::COLLECTION;
use super::search::position;
use crate::builtins::prelude::*;
use crate::builtins::structures::string::{join, position_or_minus_one};
use crate::vm::heap::Heap;
use crate::vm::ops::list_position;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// A list of the arguments.
    "list"(items: Varargs) -> List => machine.heap.list(items.iter().copied());
}}

class! {
    /// Items in order, reached by position.
    pub LIST = "List": COLLECTION, |machine, this: List| {
        /// Adds an item at the end.
        "add"(item: Value) => this.push(&mut machine.heap, item);
        /// Puts an item at a position, moving those after it.
        "insert"(index: Value, item: Value) => {
            this.insert(&mut machine.heap, list_position(index, this.len() + 1)?, item);
        };
        /// Removes the item at a position.
        "remove"(index: Value) => {
            this.remove(list_position(index, this.len())?);
        };
        /// A new list of the same items.
        "copy"() -> List => machine.heap.copy_of(this, 0..this.len());
        /// A new list of up to `count` items from `start`.
        "sublist"(start: f64, count: f64) -> List => sublist(&mut machine.heap, this, start, count)?;
        /// The printed forms of the items, with `separator` between them.
        "join"(separator: Text) -> Text => join(machine, this, separator)?;
        /// The position of the first item that equals `item`, or -1.
        "indexof" | "find"(item: Value) -> i64 =>
            position_or_minus_one(position(&machine.heap, this.iter(), item)?);
        /// The position of the last item that equals `item`, or -1.
        "lastindexof" | "findlast"(item: Value) -> i64 =>
            position_or_minus_one(last_position(&machine.heap, this, item)?);
    }
}

fn last_position(heap: &Heap, list: List, wanted: Value) -> Result<Option<usize>> {
    let from_end = position(heap, list.iter().rev(), wanted)?;
    Ok(from_end.map(|from_end| list.len() - 1 - from_end))
}

/// The first position is rounded, but the end is compared as it is (`corners/fractional_counts.ks`).
#[inline]
pub(crate) fn sublist(heap: &mut Heap, list: List, start: f64, count: f64) -> Result<List> {
    let first = nearest_whole(start);
    let end = start + count;
    if first >= end {
        return Ok(heap.list([]));
    }
    if first < 0.0 {
        fail!("SUBLIST cannot start at {first}");
    }
    let whole_end = end as usize;
    let end = whole_end.saturating_add(usize::from((whole_end as f64) < end));
    Ok(heap.copy_of(list, first as usize..end))
}
