//! `object[index]`, with a cache for a constant string as the index.

use kerbo_encoding::is_same_name;

use crate::fail;
use crate::vm::abi::Cache;
use crate::vm::heap::keys::is_same_key;
use crate::vm::heap::{Lexicon, Matching};
use crate::vm::machine::Machine;
use crate::vm::stop::{Result, Stop};
use crate::vm::tables::FromValue;
use crate::vm::value::Value;

/// A position below `length`. A fraction rounds half to even.
#[inline]
pub fn list_position(index: Value, length: usize) -> Result<usize> {
    let position = i32::from_value(index).and_then(|position| usize::try_from(position).ok());
    position
        .filter(|&position| position < length)
        .ok_or_else(|| bad_position(index, length))
}

#[cold]
fn bad_position(index: Value, length: usize) -> Stop {
    let Some(number) = index.as_number() else {
        return Stop::error(format!(
            "an index must be a Scalar, not {}",
            index.class().with_article()
        ));
    };
    let stop = Stop::error(format!(
        "index {} is out of range",
        super::printing::number(number)
    ));
    match length {
        0 => stop.help("there are no items"),
        _ => stop.help(format!("the indexes run from 0 to {}", length - 1)),
    }
}

#[cold]
pub fn missing_key(machine: &mut Machine, lexicon: Lexicon, key: Value) -> Stop {
    let key = machine.describe(key).unwrap_or_default();
    let stop = Stop::error(format!("the lexicon has no key \"{key}\""));
    let keys = text_keys(lexicon);
    if keys
        .iter()
        .any(|other| is_same_name(other, &key) && other.chars().count() != key.chars().count())
    {
        return stop
            .help("it has one that looks the same, but only one of the two has its accents as separate characters");
    }
    stop.misspelt(&key, keys)
}

pub(super) fn text_keys(lexicon: Lexicon) -> Vec<String> {
    lexicon
        .iter()
        .filter_map(|(key, _)| key.as_text())
        .map(|key| key.to_string())
        .collect()
}

#[inline]
pub fn get_index(machine: &mut Machine, object: Value, index: Value) -> Result<Value> {
    if let Some(lexicon) = object.as_lexicon() {
        // Long keys take long to compare.
        machine.check_interrupt()?;
        return lexicon
            .get(index)
            .ok_or_else(|| missing_key(machine, lexicon, index));
    }
    if let Some(list) = object.as_list() {
        return Ok(list
            .get(list_position(index, list.len())?)
            .unwrap_or(Value::ZERO));
    }
    if let Some(text) = object.as_text() {
        return Ok(machine
            .heap
            .character(text.units()[list_position(index, text.len())?])
            .into());
    }
    match object
        .as_structure()
        .map(|structure| structure.get_index(machine, index))
        .transpose()?
        .flatten()
    {
        Some(item) => Ok(item),
        None => fail!("{} cannot be indexed", object.class().with_article()),
    }
}

#[inline]
pub fn set_index(machine: &mut Machine, object: Value, index: Value, value: Value) -> Result<()> {
    if let Some(lexicon) = object.as_lexicon() {
        machine.check_interrupt()?;
        lexicon.set(&mut machine.heap, index, value);
    } else if let Some(list) = object.as_list() {
        list.set(list_position(index, list.len())?, value);
    } else {
        fail!(
            "the items of {} cannot be set",
            object.class().with_article()
        );
    }
    Ok(())
}

/// The slot of the cache's name in `lexicon`. It is remembered for next time.
#[inline]
pub(crate) fn find_cached(cache: &Cache, lexicon: Lexicon) -> Option<usize> {
    let position = cache.position.get();
    if lexicon
        .entry_at(position)
        .is_some_and(|(key, _)| key == cache.key.get())
    {
        return Some(position);
    }
    find_and_remember(cache, lexicon)
}

#[inline(never)]
fn find_and_remember(cache: &Cache, lexicon: Lexicon) -> Option<usize> {
    let name = cache.name.get();
    // Records that were read from a file have their keys in the same slots, but in other strings.
    let cached = cache.position.get();
    let position = match lexicon.entry_at(cached) {
        Some((key, _)) if is_same_key(key, name, lexicon.matching()) => cached,
        _ => lexicon.find(name)?,
    };
    if lexicon.matching() == Matching::AnyCase {
        lexicon.share_key(position, name);
        cache.key.set(lexicon.entry_at(position)?.0);
        cache.position.set(position);
    }
    Some(position)
}

#[inline]
pub fn get_key(machine: &mut Machine, cache: &Cache, object: Value) -> Result<Value> {
    match object
        .as_lexicon()
        .and_then(|lexicon| lexicon.entry_at(find_cached(cache, lexicon)?))
    {
        Some((_, value)) => Ok(value),
        None => get_index(machine, object, cache.name.get()),
    }
}

#[inline]
pub fn set_key(machine: &mut Machine, cache: &Cache, object: Value, value: Value) -> Result<()> {
    match object
        .as_lexicon()
        .and_then(|lexicon| Some((lexicon, find_cached(cache, lexicon)?)))
    {
        Some((lexicon, position)) => lexicon.set_at(position, value),
        None => set_index(machine, object, cache.name.get(), value)?,
    }
    Ok(())
}
