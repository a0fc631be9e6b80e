//! The suffixes of strings. They work on UTF-16 code units, and every search ignores case.

mod dialect;
mod edit;
mod format;
mod number;
mod pattern;
pub(crate) mod search;

pub use edit::join;
pub use pattern::Patterns;
pub use search::position_or_minus_one;

use super::iterator::{self, Walk};
use crate::builtins::prelude::*;
use crate::vm::heap::{Heap, fold_case};

functions! { pub FUNCTIONS: Pure, |machine| {
    /// The string of one code unit.
    "char"(code: f64) -> Text => machine.heap.character(code as i64 as u16);
    /// The first code unit of a value's printed form.
    "unchar"(text: Value) -> u32 => match machine.text_of(text)?.units() {
        &[first, ..] => first.into(),
        [] => fail!("UNCHAR needs a string that is not empty"),
    };
}}

class! {
    /// Text, as UTF-16 code units. It never changes, and comparisons and searches ignore case.
    pub STRING = "String": STRUCTURE, |machine, this: Text| {
        /// The number of code units.
        "length"() -> usize => this.len();
        /// Whether `part` occurs.
        "contains"(part: Text) -> bool => find(&machine.heap, this, part, 0)? >= 0;
        /// Whether it begins with `part`.
        "startswith"(part: Text) -> bool => search::occurs_at(this.units(), part.units(), 0);
        /// Whether it ends with `part`.
        "endswith"(part: Text) -> bool =>
            search::occurs_at(this.units(), part.units(), this.len().saturating_sub(part.len()));
        /// Where `part` first occurs, or -1.
        "find" | "indexof"(part: Text) -> i64 =>
            find(&machine.heap, this, part, 0)?;
        /// Where `part` first occurs from `start` on, or -1.
        "findat"(part: Text, start: i32) -> i64 =>
            find(&machine.heap, this, part, position(this, start)?)?;
        /// Where `part` last occurs, or -1.
        "findlast" | "lastindexof"(part: Text) -> i64 =>
            find_last(&machine.heap, this, part, this.len())?;
        /// Where `part` last occurs without going past `end`, or -1.
        "findlastat"(part: Text, end: i32) -> i64 =>
            find_last(&machine.heap, this, part, position(this, end)?)?;
        /// Whether a regular expression matches some part.
        "matchespattern"(pattern: String) -> bool =>
            machine.computer.patterns.matches_unless(&machine.heap.interrupt, &pattern, &this.to_string())?;
        /// `count` code units from `start`.
        "substring"(start: i32, count: i32) -> Text => substring(machine, this, start, count)?;
        /// The string with `part` put in at `index`.
        "insert"(index: i32, part: Text) -> Text => edit::splice(&mut machine.heap, this, span(this, index, 0)?, part.units())?;
        /// The string without `count` code units from `start`.
        "remove"(start: i32, count: i32) -> Text => edit::splice(&mut machine.heap, this, span(this, start, count)?, &[])?;
        /// The string with each `old` changed to `new`, in which `$0` stands for what was found.
        "replace"(old: Text, new: Text) -> Text => edit::replace(&mut machine.heap, this, old, new)?;
        /// A list of the pieces between the separators.
        "split"(separator: Text) -> List => edit::split(&mut machine.heap, this, separator)?;
        /// The string with spaces before it, to make it `width` long.
        "padleft"(width: i32) -> Text => edit::pad(&mut machine.heap, this, edit::Side::Left, width)?;
        /// The string with spaces after it, to make it `width` long.
        "padright"(width: i32) -> Text => edit::pad(&mut machine.heap, this, edit::Side::Right, width)?;
        /// The string without white space at its ends.
        "trim"() -> Text => machine.heap.text_of_units(edit::trim_end(edit::trim_start(this.units())));
        /// The string without white space at its start.
        "trimstart"() -> Text => machine.heap.text_of_units(edit::trim_start(this.units()));
        /// The string without white space at its end.
        "trimend"() -> Text => machine.heap.text_of_units(edit::trim_end(this.units()));
        /// The string in upper case.
        "toupper"() -> Text => edit::map(&mut machine.heap, this, fold_case);
        /// The string in lower case.
        "tolower"() -> Text => edit::map(&mut machine.heap, this, edit::lower_case);
        /// The number that it spells; else `default`, or an error.
        "tonumber" | "toscalar"(default: Option<f64>) -> f64 => number::read(&this.to_utf8(), default)?;
        /// The string with each `{n}` or `{n,width}` replaced by an argument.
        "format"(arguments: Varargs) -> Text => format::format(machine, this, arguments)?;
        /// An iterator over the code units.
        "iterator"() -> iterator::Iterator => iterator::Iterator::new(Units { text: this, position: 0 });
    }
}

/// As much of a script's string as a message should quote.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 100;
    shortened(text, LONGEST)
}

/// `text`, or its first `length` characters and three periods.
pub fn shortened(text: &str, length: usize) -> String {
    text.char_indices().nth(length).map_or_else(
        || text.to_owned(),
        |(end, _)| format!("{}...", &text[..end]),
    )
}

#[inline(always)]
fn find(heap: &Heap, text: Text, part: Text, start: usize) -> Result<i64> {
    search::find(&heap.interrupt, text.units(), part.units(), start).map(position_or_minus_one)
}

fn find_last(heap: &Heap, text: Text, part: Text, last: usize) -> Result<i64> {
    search::find_last(&heap.interrupt, text.units(), part.units(), last).map(position_or_minus_one)
}

/// A position in `text`, or its end.
fn position(text: Text, index: i32) -> Result<usize> {
    let position = usize::try_from(index)
        .ok()
        .filter(|&position| position <= text.len());
    position.ok_or_else(|| {
        Stop::error(format!(
            "position {index} is outside a string of length {}",
            text.len()
        ))
    })
}

#[inline]
fn substring(machine: &mut Machine, text: Text, start: i32, count: i32) -> Result<Text> {
    Ok(machine
        .heap
        .text_of_units(&text.units()[span(text, start, count)?]))
}

#[inline]
fn span(text: Text, start: i32, count: i32) -> Result<std::ops::Range<usize>> {
    let start = position(text, start)?;
    match usize::try_from(count) {
        Ok(count) if count <= text.len() - start => Ok(start..start + count),
        _ => fail!(
            "a string of length {} does not have {count} characters from position {start}",
            text.len()
        ),
    }
}

#[derive(Trace)]
struct Units {
    text: Text,
    position: usize,
}

impl Walk for Units {
    fn step(&mut self, machine: &mut Machine) -> Result<Option<Value>> {
        let unit = self.text.units().get(self.position).copied();
        self.position += 1;
        Ok(unit.map(|unit| machine.heap.character(unit).into()))
    }

    fn trace(&self, tracer: &mut Tracer) {
        Trace::trace(self, tracer);
    }
}
