//! What the collections that can be iterated have in common.

use super::queue::Queue;
use super::range::Range;
use super::read_only::ReadOnlyList;
use super::search::position;
use super::set::UniqueSet;
use super::stack::Stack;
use crate::builtins::prelude::*;
use crate::builtins::structures::iterator::{self, Walk, changed_during_iteration};
use crate::vm::heap::Heap;

class! {
    /// Anything that FOR can go through.
    pub ENUMERABLE = "Enumerable": STRUCTURE, |machine, this: Enumerable| {
        /// The number of items.
        "length"() -> usize => this.len();
        /// Whether there are no items.
        "empty"() -> bool => this.is_empty();
        /// Whether `item` is there. Values of different types never match.
        "contains"(item: Value) -> bool => this.contains(&machine.heap, item)?;
        /// An iterator from the first item.
        "iterator"() -> iterator::Iterator => iterator::Iterator::new(this.items());
        /// An iterator from the last item, over the items as they are at its first NEXT.
        "reverseiterator"() -> iterator::Iterator => iterator::Iterator::new(Backwards { source: this, rest: None });
        /// The printed form.
        "dump"() -> Text => machine.text_of(this.into())?;
    }
}

class! {
    /// A list or a set.
    pub COLLECTION = "Collection": ENUMERABLE, |machine, this: Enumerable| {
        /// Removes every item.
        "clear"() => this.clear();
    }
}

#[derive(Clone, Copy, Trace)]
pub enum Enumerable {
    List(List),
    Queue(Gc<Queue>),
    Stack(Gc<Stack>),
    Set(Gc<UniqueSet>),
    Range(Gc<Range>),
}

impl Enumerable {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::List(list) => list.len(),
            Self::Queue(queue) => queue.len(),
            Self::Stack(stack) => stack.items.len(),
            Self::Set(set) => set.members.len(),
            Self::Range(range) => range.len(),
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub fn items(self) -> Items {
        Items {
            source: self,
            version: self.version(),
            position: 0,
            previous: None,
        }
    }

    /// The items in a new list.
    pub fn to_list(self, machine: &mut Machine) -> Result<List> {
        machine
            .heap
            .reserve(self.len().saturating_mul(size_of::<Value>()))?;
        Ok(machine.heap.list(self.items().take(self.len())))
    }

    fn version(self) -> u32 {
        match self {
            Self::List(list) => list.version(),
            Self::Queue(queue) => queue.version(),
            Self::Stack(stack) => stack.items.version(),
            Self::Set(set) => set.version(),
            Self::Range(_) => 0,
        }
    }

    fn contains(self, heap: &Heap, wanted: Value) -> Result<bool> {
        Ok(match self {
            Self::Set(set) => set.members.find(wanted).is_some(),
            Self::Range(range) => match wanted.as_number() {
                Some(number) => range.contains(number),
                None => fail!(
                    "a Range can be searched only for a Scalar, not {}",
                    wanted.class().with_article()
                ),
            },
            _ => position(heap, self.items(), wanted)?.is_some(),
        })
    }

    fn clear(self) {
        match self {
            Self::List(list) => list.truncate(0),
            Self::Set(set) => set.clear(),
            Self::Queue(_) | Self::Stack(_) | Self::Range(_) => {}
        }
    }
}

impl FromValue for Enumerable {
    const TYPE: Type = Type::Of(|| &ENUMERABLE);

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        (value.as_list().map(Self::List))
            .or_else(|| value.downcast().map(Self::Queue))
            .or_else(|| value.downcast().map(Self::Stack))
            .or_else(|| value.downcast().map(Self::Set))
            .or_else(|| value.downcast().map(Self::Range))
            .or_else(|| Some(Self::List(value.downcast::<ReadOnlyList>()?.0)))
    }
}

impl From<Enumerable> for Value {
    fn from(enumerable: Enumerable) -> Self {
        match enumerable {
            Enumerable::List(list) => list.into(),
            Enumerable::Queue(queue) => queue.into(),
            Enumerable::Stack(stack) => stack.into(),
            Enumerable::Set(set) => set.into(),
            Enumerable::Range(range) => range.into(),
        }
    }
}

/// The items of a collection, in the order of FOR.
#[derive(Trace)]
pub struct Items {
    source: Enumerable,
    version: u32,
    position: usize,
    /// Of a range, whose steps add up with their rounding.
    previous: Option<f64>,
}

impl Iterator for Items {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let item = match self.source {
            Enumerable::List(list) => list.get(self.position)?,
            Enumerable::Queue(queue) => queue.get(self.position)?,
            Enumerable::Stack(stack) => stack.below_top(self.position)?,
            Enumerable::Set(set) => {
                let (slot, member) = set.member_from(self.position)?;
                self.position = slot;
                member
            }
            Enumerable::Range(range) => {
                Value::number(*self.previous.insert(range.after(self.previous)?))
            }
        };
        self.position += 1;
        Some(item)
    }
}

impl Walk for Items {
    fn step(&mut self, _: &mut Machine) -> Result<Option<Value>> {
        if self.source.version() != self.version {
            return Err(changed_during_iteration());
        }
        Ok(self.next())
    }

    fn trace(&self, tracer: &mut Tracer) {
        Trace::trace(self, tracer);
    }
}

#[derive(Trace)]
struct Backwards {
    source: Enumerable,
    /// Copied at the first step (`iterator/reverse_walks_a_snapshot.ks`).
    rest: Option<List>,
}

impl Walk for Backwards {
    fn step(&mut self, machine: &mut Machine) -> Result<Option<Value>> {
        let rest = match self.rest {
            Some(rest) => rest,
            None => *self.rest.insert(self.source.to_list(machine)?),
        };
        Ok(rest.len().checked_sub(1).and_then(|last| rest.remove(last)))
    }

    fn trace(&self, tracer: &mut Tracer) {
        Trace::trace(self, tracer);
    }
}
