//! The suffixes of lexicons.

use super::enumerable::Enumerable;
use super::search::position;
use crate::builtins::prelude::*;
use crate::builtins::structures::serial::MAX_DEPTH;
use crate::builtins::structures::string::excerpt;
use crate::vm::heap::{Heap, Matching};

functions! { pub FUNCTIONS: Pure, |machine| {
    /// A lexicon of keys and values in turn, given as arguments or in one collection.
    "lexicon" | "lex"(entries: Varargs) -> Lexicon => match entries {
        &[collection] => from_collection(machine, collection)?,
        _ => from_pairs(&mut machine.heap, entries)?,
    };
}}

class! {
    /// Values reached by key. A key that is a name can also be used as a suffix.
    pub LEXICON = "Lexicon": STRUCTURE, |machine, this: Lexicon| {
        /// Adds a key that is not there yet.
        "add"(key: Value, value: Value) => add(machine, this, key, value)?;
        /// Removes a key, and tells whether it was there.
        "remove"(key: Value) -> bool => this.remove(key);
        /// Removes every key.
        "clear"() => this.reset(this.matching());
        /// The number of keys.
        "length"() -> usize => this.len();
        /// Whether `key` is there.
        "haskey"(key: Value) -> bool => this.find(key).is_some();
        /// Whether some key has `value`.
        "hasvalue"(value: Value) -> bool =>
            position(&machine.heap, this.iter().map(|(_, held)| held), value)?.is_some();
        /// A new list of the keys.
        "keys"() -> List => column(&mut machine.heap, this, |(key, _)| key);
        /// A new list of the values.
        "values"() -> List => column(&mut machine.heap, this, |(_, value)| value);
        /// A new lexicon of the same keys and values, which ignores case.
        "copy"() -> Lexicon => copy(&mut machine.heap, this);
        /// The printed form.
        "dump"() -> Text => machine.text_of(this.into())?;
        /// Whether keys that differ in case are different keys. Changing it empties the lexicon.
        "casesensitive" | "case" -> bool => this.matching() == Matching::ExactCase,
            set(minds_case: bool) => set_case(this, minds_case);
    }
}

#[inline]
pub fn from_pairs(heap: &mut Heap, entries: &[Value]) -> Result<Lexicon> {
    let (pairs, []) = entries.as_chunks() else {
        fail!(
            "LEXICON needs a value for each key, but was given {} items",
            entries.len()
        );
    };
    let lexicon = heap.lexicon(pairs.len());
    for &[key, value] in pairs {
        heap.interrupt.check()?;
        lexicon.set(heap, key, value);
    }
    Ok(lexicon)
}

/// As in kOS, a collection whose one item is a collection stands for that one.
fn from_collection(machine: &mut Machine, mut collection: Value) -> Result<Lexicon> {
    for _ in 0..MAX_DEPTH {
        let Some(source) = Enumerable::from_value(collection) else {
            fail!(
                "the one argument of LEXICON must be a collection, not {}",
                collection.class().with_article()
            );
        };
        let mut entries = source.to_list(machine)?.to_vec();
        // Here alone, a stack is read from its bottom.
        if matches!(source, Enumerable::Stack(_)) {
            entries.reverse();
        }
        match entries[..] {
            [inner] if Enumerable::from_value(inner).is_some() => collection = inner,
            _ => return from_pairs(&mut machine.heap, &entries),
        }
    }
    fail!("the argument of LEXICON is nested more than {MAX_DEPTH} deep")
}

#[inline]
fn add(machine: &mut Machine, lexicon: Lexicon, key: Value, value: Value) -> Result<()> {
    if lexicon.find(key).is_some() {
        let stop = Stop::error(format!(
            "the lexicon already has the key \"{}\"",
            excerpt(&machine.describe(key)?)
        ));
        return Err(stop.help("to replace its value, write `set lexicon[key] to value.`"));
    }
    lexicon.insert_new(&mut machine.heap, key, value);
    Ok(())
}

/// As in kOS, the copy ignores case. Where that would merge keys kOS fails, and this copy minds
/// case instead.
pub fn copy(heap: &mut Heap, lexicon: Lexicon) -> Lexicon {
    let twin = heap.lexicon(lexicon.len());
    if lexicon.matching() == Matching::ExactCase {
        if lexicon
            .iter()
            .all(|(key, value)| twin.set(heap, key, value))
        {
            return twin;
        }
        twin.reset(Matching::ExactCase);
    }
    for (key, value) in lexicon.iter() {
        twin.insert_new(heap, key, value);
    }
    twin
}

pub(crate) fn column(
    heap: &mut Heap,
    lexicon: Lexicon,
    pick: impl Fn((Value, Value)) -> Value,
) -> List {
    let list = heap.list_with_capacity(lexicon.len());
    for entry in lexicon.iter() {
        list.push(heap, pick(entry));
    }
    list
}

fn set_case(lexicon: Lexicon, minds_case: bool) {
    let matching = if minds_case {
        Matching::ExactCase
    } else {
        Matching::AnyCase
    };
    if matching != lexicon.matching() {
        lexicon.reset(matching);
    }
}
