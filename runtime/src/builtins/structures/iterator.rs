//! Iterators, and the steps of a FOR loop.
//!
//! FOR walks a list or a string by position, with no iterator object, and counts through a call of RANGE with
//! no range.

use std::cell::{Cell, RefCell};

use super::collections::read_only::readable_list;
use crate::builtins::prelude::*;
use crate::vm::ops::get_suffix_named;

/// A position in some collection.
pub trait Walk: 'static {
    /// The next item, if there is one. Fails if the collection has changed.
    fn step(&mut self, machine: &mut Machine) -> Result<Option<Value>>;

    /// Must report every value that it holds: derive [`Trace`], and call that.
    fn trace(&self, tracer: &mut Tracer);
}

#[derive(Trace)]
pub struct Iterator {
    walk: RefCell<Box<dyn Walk>>,
    /// How often NEXT was called, less one.
    pub(crate) index: Cell<i64>,
    pub(crate) item: Cell<Option<Value>>,
}

impl Iterator {
    pub fn new(walk: impl Walk) -> Self {
        Self {
            walk: RefCell::new(Box::new(walk)),
            index: Cell::new(-1),
            item: Cell::new(None),
        }
    }

    #[inline]
    pub(crate) fn advance(&self, machine: &mut Machine) -> Result<Option<Value>> {
        self.item.set(self.walk.borrow_mut().step(machine)?);
        self.index.set(self.index.get() + 1);
        Ok(self.item.get())
    }
}

impl Structure for Iterator {
    fn class() -> &'static Class {
        &ITERATOR
    }

    described_as!("Iterator");
}

class! {
    /// Steps through a collection.
    pub ITERATOR = "Iterator": STRUCTURE, |machine, this: Gc<Iterator>| {
        /// Moves to the next item, and tells whether there is one.
        "next"() -> bool => this.advance(machine)?.is_some();
        /// The current item.
        "value"() -> Value => this.item.get().ok_or_else(|| Stop::error("the iterator is not at an item"))?;
        /// The position of the current item; -1 before the first NEXT.
        "index"() -> i64 => this.index.get();
        /// Whether there is no current item.
        "atend"() -> bool => this.item.get().is_none();
    }
}

functions! { pub FUNCTIONS: Local, |machine| {
    /// What a FOR loop walks: a list, a string or an iterator.
    "(for source)"(collection: Value) -> Value => source(machine, collection)?;
    /// The version of a list at the start of a loop.
    pure "(for version)"(source: Value) -> Value => Value::counter(source.as_list().map_or(0, List::version));
    /// The item at a position, or absent after the last.
    "(for item)"(source: Value, position: Value, version: Value) -> Value =>
        item(machine, source, position, version)?.unwrap_or(Value::ABSENT);
    /// The step of a range, with the sign of its direction.
    pure "(range)"(start: f64, stop: f64, step: f64) -> f64 => signed_step(start, stop, step)?;
}}

#[cold]
pub fn changed_during_iteration() -> Stop {
    Stop::error("the collection was changed while it was being iterated")
        .help("iterate over its `:copy` instead")
}

pub fn signed_step(start: f64, stop: f64, step: f64) -> Result<f64> {
    if !start.is_finite() || stop.is_nan() || !step.is_finite() {
        fail!("a range needs a finite start and step, and a stop that is not NaN");
    }
    if step < 1.0 {
        fail!("the step of a range must be at least 1");
    }
    let step = if start < stop { step } else { -step };
    if start + step == start && start != stop {
        fail!("the start of this range is so large that its step does not change it");
    }
    if start.abs() >= LEAST_STALLING_START && stalls(start, stop, step) {
        fail!("the numbers of this range get so large that its step does not change them");
    }
    Ok(step)
}

/// No range that starts nearer to zero is refused by [`stalls`], so native code need not ask.
const LEAST_STALLING_START: f64 = (1_u64 << 52) as f64;

/// Whether rounding would swallow the step before the stop is reached, in fewer passes than a loop
/// could ever make. A range that merely has no end, such as `range(1e300)`, is allowed.
#[cold]
fn stalls(start: f64, stop: f64, step: f64) -> bool {
    const MOST_PASSES: f64 = (1_u64 << 48) as f64;
    const MANTISSA: u64 = (1 << 52) - 1;
    // From 2⁵³ times the power of two at or above the step, numbers are two steps or more apart.
    let power_of_two = f64::from_bits((step.abs().to_bits() + MANTISSA) & !MANTISSA);
    let limit = power_of_two * (1_u64 << 53) as f64;
    let direction = step.signum();
    let passes_to_limit = (limit - start * direction) / step.abs();
    let starts_beyond = start.abs() > limit;
    let ends_beyond = stop * direction > limit && passes_to_limit < MOST_PASSES;
    start != stop && (starts_beyond || ends_beyond)
}

fn source(machine: &mut Machine, collection: Value) -> Result<Value> {
    if let Some(list) = readable_list(collection) {
        return Ok(list.into());
    }
    if collection.as_text().is_some() {
        return Ok(collection);
    }
    if collection.class().has_suffix("iterator") {
        return get_suffix_named(machine, collection, "iterator");
    }
    if let Some(lexicon) = collection.as_lexicon()
        && let Some(held) = lexicon.get("iterator".into_value(machine))
        && held.downcast::<Iterator>().is_some()
    {
        return Ok(held);
    }
    let stop = Stop::error(format!(
        "FOR cannot go through {}",
        collection.class().with_article()
    ));
    Err(if collection.as_lexicon().is_some() {
        stop.help("go through its `:keys` or `:values`")
    } else {
        stop
    })
}

#[inline]
fn item(
    machine: &mut Machine,
    source: Value,
    position: Value,
    version: Value,
) -> Result<Option<Value>> {
    if let Some(text) = source.as_text() {
        let unit = text.units().get(position.as_counter() as usize).copied();
        return Ok(unit.map(|unit| machine.heap.character(unit).into()));
    }
    match (source.as_list(), source.downcast::<Iterator>()) {
        (Some(list), _) if list.version() != version.as_counter() => {
            Err(changed_during_iteration())
        }
        (Some(list), _) => Ok(list.get(position.as_counter() as usize)),
        (_, Some(iterator)) => iterator.advance(machine),
        _ => fail!("FOR cannot go through {}", source.class().with_article()),
    }
}
