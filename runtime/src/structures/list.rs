//! The suffixes of lists.

use crate::prelude::*;

functions! { pub FUNCTIONS: Pure, |machine| {
    /// A list of the arguments.
    "list"(items: Rest) -> List => machine.heap.list(items.iter().copied());
}}

class! {
    /// Items in order, reached by position.
    pub LIST = "List": STRUCTURE, |machine, this: List| {
        /// Adds an item at the end.
        "add"(item: Value) => this.push(&mut machine.heap, item);
    }
}
