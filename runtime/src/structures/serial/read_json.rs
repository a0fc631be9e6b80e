//! Reading JSON: the game's, ours, or a player's with bare numbers and strings in its arrays.

use serde::Deserialize;
use serde_json::{Deserializer, Map, Value as Json};

use super::MAX_DEPTH;
use super::readers::READERS;
use crate::prelude::*;
use crate::stop::Reason;

/// A collection is an object and an array, and its innermost item an object more.
const MAX_BRACKETS: usize = 2 * MAX_DEPTH + 2;

/// Roughly what a byte of text becomes while it is read.
const BYTES_PER_BYTE: usize = 16;

/// `origin` names the text in errors.
pub fn from_json(machine: &mut Machine, text: &str, origin: &str) -> Result<Value> {
    machine.heap.reserve(text.len().saturating_mul(BYTES_PER_BYTE))?;
    let result = parse(text).and_then(|json| build(machine, &json));
    result.map_err(|stop| match stop.reason().clone() {
        Reason::Error { message, hint } => {
            Reason::Error { message: format!("cannot read {origin}: {message}"), hint }.into()
        }
        _ => stop,
    })
}

fn parse(text: &str) -> Result<Json> {
    let text = standardise(text)?;
    let mut parser = Deserializer::from_str(&text);
    parser.disable_recursion_limit();
    let json = Json::deserialize(&mut parser).and_then(|json| parser.end().map(|()| json));
    json.map_err(|error| Stop::error(error.to_string()))
}

/// Escapes the control characters that the game leaves bare in strings, and checks the depth.
fn standardise(text: &str) -> Result<String> {
    let mut standard = String::with_capacity(text.len());
    let (mut depth, mut is_in_string, mut is_escaped) = (0_usize, false, false);
    for character in text.chars() {
        match character {
            '\0'..' ' if is_in_string => standard += &format!("\\u{:04x}", u32::from(character)),
            _ => standard.push(character),
        }
        match character {
            '"' if !is_escaped => is_in_string = !is_in_string,
            '{' | '[' if !is_in_string => depth += 1,
            '}' | ']' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
        if depth > MAX_BRACKETS {
            fail!("its collections are nested more than {MAX_DEPTH} deep");
        }
    }
    Ok(standard)
}

fn build(machine: &mut Machine, json: &Json) -> Result<Value> {
    match json {
        Json::Bool(truth) => Ok(Value::boolean(*truth)),
        Json::Number(number) => Ok(Value::number(number.as_f64().unwrap_or(f64::NAN))),
        Json::String(text) => Ok(text.as_str().into_value(machine)),
        Json::Object(fields) => build_object(machine, &Fields(fields)),
        Json::Array(_) => Err(not_from_kos("an array stands outside a collection")),
        Json::Null => Err(not_from_kos("it holds a null")),
    }
}

fn build_object(machine: &mut Machine, fields: &Fields<'_>) -> Result<Value> {
    let saved_as = fields.text("$type").map_err(|_| not_from_kos("an object has no \"$type\""))?;
    // Older releases of kOS added a collection's type arguments and its assembly.
    let saved_as = saved_as.split(['`', ',']).next().unwrap_or(saved_as);
    match READERS.iter().find(|(name, _)| *name == saved_as) {
        Some((_, read)) => read(machine, fields),
        None => fail!("kerbo does not know the type \"{saved_as}\""),
    }
}

fn not_from_kos(fault: &str) -> Stop {
    Stop::error(fault).help("READJSON reads the form that WRITEJSON writes, in which each object names its type")
}

/// The fields of one object.
pub struct Fields<'a>(&'a Map<String, Json>);

impl Fields<'_> {
    pub fn value(&self, machine: &mut Machine, name: &str) -> Result<Value> {
        build(machine, self.get(name, "a value", Some)?)
    }

    /// Bare, or in an object of its own.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.get(name, "a number", |json| json.get("value").unwrap_or(json).as_f64())
    }

    pub fn numbers<const COUNT: usize>(&self, names: [&str; COUNT]) -> Result<[f64; COUNT]> {
        let mut numbers = [0.0; COUNT];
        for (number, name) in numbers.iter_mut().zip(names) {
            *number = self.number(name)?;
        }
        Ok(numbers)
    }

    pub fn text(&self, name: &str) -> Result<&str> {
        self.get(name, "a string", Json::as_str)
    }

    pub fn array(&self, machine: &mut Machine, name: &str) -> Result<Vec<Value>> {
        self.get(name, "an array", Json::as_array)?.iter().map(|item| build(machine, item)).collect()
    }

    fn get<'a, T>(&'a self, name: &str, kind: &str, convert: impl FnOnce(&'a Json) -> Option<T>) -> Result<T> {
        self.0.get(name).and_then(convert).ok_or_else(|| Stop::error(format!("an object lacks {kind} \"{name}\"")))
    }
}
