//! `object:suffix`: the class's own suffixes first, then a lexicon's keys or a structure's extra
//! ones.
//!
//! A suffix is never a safepoint. It sees the clock and the world as of the last one.

use super::call_value;
use super::indexing::{find_cached, set_key, text_keys};
use crate::vm::abi::{Cache, Place};
use crate::vm::machine::Machine;
use crate::vm::stop::{Result, Stop};
use crate::vm::tables::Builtin;
use crate::vm::value::Value;

#[inline]
fn class_suffix(machine: &mut Machine, cache: &Cache, object: Value) -> Option<&'static Builtin> {
    let class = object.class();
    if !cache
        .class
        .get()
        .is_some_and(|cached| std::ptr::eq(cached, class))
    {
        cache
            .suffix
            .set(machine.linker.find_suffix(class, cache.name.get()));
        cache.class.set(Some(class));
    }
    cache.suffix.get()
}

#[inline]
pub fn get_suffix(machine: &mut Machine, cache: &Cache, object: Value) -> Result<Value> {
    match class_suffix(machine, cache, object) {
        Some(suffix) => suffix.call_awake(machine, object, &[]),
        None => get_extra(machine, cache, object),
    }
}

/// `object:name` for a caller that has no cache. `name` is in lower case.
pub fn get_suffix_named(machine: &mut Machine, object: Value, name: &str) -> Result<Value> {
    let suffix = object
        .class()
        .suffix(name)
        .ok_or_else(|| missing_suffix(object, name))?;
    suffix.call_awake(machine, object, &[])
}

#[inline]
fn get_extra(machine: &mut Machine, cache: &Cache, object: Value) -> Result<Value> {
    let found = match (object.as_lexicon(), object.as_structure()) {
        (Some(lexicon), _) => find_cached(cache, lexicon)
            .and_then(|slot| lexicon.entry_at(slot))
            .map(|(_, value)| value),
        (_, Some(structure)) => structure.extra_suffix(machine, &cache.name())?,
        _ => None,
    };
    found.ok_or_else(|| missing_suffix(object, &cache.name()))
}

#[inline]
pub fn set_suffix(machine: &mut Machine, cache: &Cache, object: Value, value: Value) -> Result<()> {
    match class_suffix(machine, cache, object) {
        Some(suffix) if suffix.setter.is_some() => suffix.assign(machine, object, value),
        // As in kOS, this makes a key even if a read-only suffix hides it.
        _ if object.as_lexicon().is_some() => set_key(machine, cache, object, value),
        Some(suffix) => suffix.assign(machine, object, value),
        None => Err(missing_suffix(object, &cache.name())),
    }
}

/// `object:suffix(arguments)`. A suffix that is not a method gives a value, which is then called.
#[inline]
pub fn call_suffix(
    machine: &mut Machine,
    place: impl FnOnce() -> Place,
    cache: &Cache,
    object: Value,
    arguments: &[Value],
) -> Result<Value> {
    let callee = match class_suffix(machine, cache, object) {
        Some(suffix) if suffix.calls_its_object() => object,
        Some(suffix) if suffix.is_method() => return suffix.call_awake(machine, object, arguments),
        Some(suffix) => suffix.call_awake(machine, object, &[])?,
        None => get_extra(machine, cache, object)?,
    };
    call_value(machine, place(), callee, arguments)
}

#[cold]
fn missing_suffix(object: Value, name: &str) -> Stop {
    if name.is_empty() {
        return Stop::error("a suffix must be a name, not a number, string or Boolean")
            .help("put any other key of a lexicon in square brackets");
    }
    let class = object.class();
    if class.has_suffix(name) {
        return Stop::unavailable(format!("{}:{}", class.name, name.to_uppercase()));
    }
    let mut candidates: Vec<String> = class
        .suffix_names()
        .into_iter()
        .map(str::to_owned)
        .collect();
    let Some(lexicon) = object.as_lexicon() else {
        return Stop::error(format!("{} has no suffix `{name}`", class.with_article()))
            .misspelt(name, candidates);
    };
    candidates.extend(text_keys(lexicon));
    Stop::error(format!("the lexicon has no key or suffix `{name}`")).misspelt(name, candidates)
}
