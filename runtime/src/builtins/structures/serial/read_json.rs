//! Reading JSON: the game's, ours, or a player's with bare numbers and strings in its arrays.
//!
//! Each object becomes a value as soon as it closes. No tree of the whole text is built, and a
//! fault has a line.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;

use super::MAX_DEPTH;
use super::fields::{Fields, Json};
use crate::builtins::prelude::*;
use crate::vm::stop::Reason;

/// A collection is an object and an array, and its innermost item an object more.
const MAX_BRACKETS: usize = 2 * MAX_DEPTH + 2;

/// About what an item or a field takes, in its collection and on the way there.
const BYTES_PER_ITEM: usize = 48;

/// A result on its way through serde.
type Parsed<T, Error> = std::result::Result<T, Error>;

/// `origin` names the text in errors.
pub fn from_json(machine: &mut Machine, text: &str, origin: &str) -> Result<Value> {
    let text = escape_controls(text);
    let mut parser = Deserializer::from_str(&text);
    parser.disable_recursion_limit();
    let mut reader = Reader {
        machine,
        depth: 0,
        bytes: text.len(),
        fault: None,
    };
    let parsed = (&mut reader)
        .deserialize(&mut parser)
        .and_then(|json| parser.end().map(|()| json));
    let value = match (parsed, reader.fault) {
        (Ok(json), _) => json.to_value(machine),
        (Err(error), None) => Err(Stop::error(error.to_string())),
        (Err(error), Some(fault)) => Err(reword(fault, |message| {
            format!(
                "{message} at line {} column {}",
                error.line(),
                error.column()
            )
        })),
    };
    value.map_err(|stop| reword(stop, |message| format!("cannot read {origin}: {message}")))
}

fn reword(stop: Stop, change: impl FnOnce(String) -> String) -> Stop {
    match stop.reason().clone() {
        Reason::Error { message, hint } => Reason::Error {
            message: change(message),
            hint,
        }
        .into(),
        Reason::Limit(message) => Reason::Limit(change(message)).into(),
        _ => stop,
    }
}

/// The game leaves most control characters bare in its strings, which standard JSON forbids.
fn escape_controls(text: &str) -> Cow<'_, str> {
    let mut escaped = String::new();
    let mut copied_to = 0;
    let mut is_in_string = false;
    let mut follows_backslash = false;
    for (position, byte) in text.bytes().enumerate() {
        if is_in_string && byte < b' ' {
            escaped.extend([&text[copied_to..position], &format!("\\u{byte:04x}")]);
            copied_to = position + 1;
        }
        is_in_string ^= byte == b'"' && !follows_backslash;
        follows_backslash = byte == b'\\' && !follows_backslash;
    }
    if escaped.is_empty() {
        text.into()
    } else {
        (escaped + &text[copied_to..]).into()
    }
}

struct Reader<'a> {
    machine: &'a mut Machine,
    /// In brackets.
    depth: usize,
    /// An estimate of the memory that is in use for the reading.
    bytes: usize,
    /// Serde's errors hold only text and a place, so one of ours waits here.
    fault: Option<Stop>,
}

impl Reader<'_> {
    fn check<T, Error: de::Error>(&mut self, result: Result<T>) -> Parsed<T, Error> {
        result.map_err(|stop| {
            self.fault = Some(stop);
            Error::custom("stopped")
        })
    }

    fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_BRACKETS {
            return Err(Reason::Limit(format!(
                "its collections are nested more than {MAX_DEPTH} deep"
            ))
            .into());
        }
        Ok(())
    }

    fn count_item(&mut self, json: &Json) -> Result<()> {
        self.bytes += BYTES_PER_ITEM
            + if let Json::Text(text) = json {
                2 * text.len()
            } else {
                0
            };
        self.machine.heap.reserve(self.bytes)
    }
}

impl<'text> DeserializeSeed<'text> for &mut Reader<'_> {
    type Value = Json;

    fn deserialize<Parser: de::Deserializer<'text>>(
        self,
        parser: Parser,
    ) -> Parsed<Json, Parser::Error> {
        parser.deserialize_any(self)
    }
}

impl<'text> Visitor<'text> for &mut Reader<'_> {
    type Value = Json;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value")
    }

    fn visit_unit<Error>(self) -> Parsed<Json, Error> {
        Ok(Json::Null)
    }

    fn visit_bool<Error>(self, truth: bool) -> Parsed<Json, Error> {
        Ok(Json::Value(Value::boolean(truth)))
    }

    fn visit_i64<Error>(self, number: i64) -> Parsed<Json, Error> {
        Ok(Json::Value(Value::number(number as f64)))
    }

    fn visit_u64<Error>(self, number: u64) -> Parsed<Json, Error> {
        Ok(Json::Value(Value::number(number as f64)))
    }

    fn visit_f64<Error>(self, number: f64) -> Parsed<Json, Error> {
        Ok(Json::Value(Value::number(number)))
    }

    fn visit_str<Error>(self, text: &str) -> Parsed<Json, Error> {
        Ok(Json::Text(text.to_owned()))
    }

    fn visit_seq<Array: SeqAccess<'text>>(self, mut array: Array) -> Parsed<Json, Array::Error> {
        let entered = self.enter();
        self.check(entered)?;
        let mut items = Vec::new();
        while let Some(json) = array.next_element_seed(&mut *self)? {
            let item = self
                .count_item(&json)
                .and_then(|()| json.to_value(self.machine));
            items.push(self.check(item)?);
        }
        self.depth -= 1;
        Ok(Json::Array(items))
    }

    fn visit_map<Object: MapAccess<'text>>(
        self,
        mut object: Object,
    ) -> Parsed<Json, Object::Error> {
        let entered = self.enter();
        self.check(entered)?;
        let mut fields = Vec::new();
        while let Some(name) = object.next_key()? {
            let json = object.next_value_seed(&mut *self)?;
            let counted = self.count_item(&json);
            self.check(counted)?;
            fields.push((name, json));
        }
        self.depth -= 1;
        let value = Fields::new(&fields).to_value(self.machine);
        self.check(value).map(Json::Value)
    }
}
