//! Looking through a collection for an item.

use crate::builtins::prelude::*;
use crate::vm::heap::keys::is_same_key;
use crate::vm::heap::{Heap, Matching};

/// How many of `items` come before the first that is the same as `wanted`.
#[inline]
pub fn position(
    heap: &Heap,
    mut items: impl Iterator<Item = Value>,
    wanted: Value,
) -> Result<Option<usize>> {
    const LONGEST_QUICK_TEXT: usize = 16;
    let is_wanted = |item| is_same_key(item, wanted, Matching::AnyCase);
    let is_short = |text: Text| text.len() <= LONGEST_QUICK_TEXT;
    if wanted.is_number() || wanted.as_text().is_some_and(is_short) {
        return Ok(items.position(is_wanted));
    }
    // A list can hold one long string a million times, and each takes long to compare.
    for (position, item) in items.enumerate() {
        if is_wanted(item) {
            return Ok(Some(position));
        }
        heap.interrupt.check()?;
    }
    Ok(None)
}
