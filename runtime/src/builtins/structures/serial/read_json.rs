//! Reading JSON: the game's, ours, or a player's with bare numbers and strings in its arrays.
//!
//! The dialect is that of the game's reader, which loads many hand-edited files. Commas may be
//! missing or surplus, control characters may be bare, and what follows the value is ignored.
//!
//! Each object becomes a value as soon as it closes. No tree of the whole text is built, and a
//! fault has a line.

use super::MAX_DEPTH;
use super::fields::{Fields, Json};
use crate::builtins::prelude::*;
use crate::vm::stop::Reason;

/// A collection is an object and an array, and its innermost item an object more.
const MAX_BRACKETS: usize = 2 * MAX_DEPTH + 2;

/// About what an item or a field takes, in its collection and on the way there.
const BYTES_PER_ITEM: usize = 48;

/// `origin` names the text in errors.
pub fn from_json(machine: &mut Machine, text: &str, origin: &str) -> Result<Value> {
    let mut reader = Reader {
        machine,
        rest: text,
        depth: 0,
        bytes: text.len(),
    };
    reader.document().map_err(|stop| {
        let read = &text[..text.len() - reader.rest.len()];
        let line = read.matches('\n').count() + 1;
        let column = read.chars().rev().take_while(|&it| it != '\n').count() + 1;
        reword(stop, |message| {
            format!("cannot read {origin}: {message} at line {line} column {column}")
        })
    })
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

struct Reader<'a> {
    machine: &'a mut Machine,
    rest: &'a str,
    /// In brackets.
    depth: usize,
    /// An estimate of the memory that is in use for the reading.
    bytes: usize,
}

impl Reader<'_> {
    fn document(&mut self) -> Result<Value> {
        self.skip_space();
        let is_object = self.rest.starts_with('{');
        let value = self.value()?.to_value(self.machine)?;
        if !is_object {
            fail!("it holds a bare value, not an object");
        }
        Ok(value)
    }

    fn skip_space(&mut self) {
        let spaces = [' ', '\t', '\n', '\r', '\u{8}', '\u{c}'];
        self.rest = self.rest.trim_start_matches(spaces);
    }

    /// Takes `word`, if it comes next.
    fn eat(&mut self, word: &str) -> bool {
        self.skip_space();
        let after = self.rest.strip_prefix(word);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expected(&self, what: &str) -> Stop {
        if self.rest.is_empty() {
            Stop::error(format!("EOF in place of {what}"))
        } else {
            Stop::error(format!("expected {what}"))
        }
    }

    fn value(&mut self) -> Result<Json> {
        self.skip_space();
        match self.rest.bytes().next() {
            Some(b'"') => self.string().map(Json::Text),
            Some(b'-' | b'0'..=b'9') => self.number(),
            _ if self.eat("{") => self.object(),
            _ if self.eat("[") => self.array(),
            _ if self.eat("true") => Ok(Json::Value(Value::TRUE)),
            _ if self.eat("false") => Ok(Json::Value(Value::FALSE)),
            _ if self.eat("null") => Ok(Json::Null),
            _ => Err(self.expected("a value")),
        }
    }

    fn number(&mut self) -> Result<Json> {
        let is_of_number = |sign| matches!(sign, '0'..='9' | '+' | '-' | '.' | 'e' | 'E');
        let after = self.rest.trim_start_matches(is_of_number);
        let digits = &self.rest[..self.rest.len() - after.len()];
        let Some(number) = digits.parse().ok().filter(|it: &f64| it.is_finite()) else {
            return Err(self.expected("a number"));
        };
        self.rest = after;
        let is_whole = !digits.contains(['.', 'e', 'E']);
        Ok(if is_whole && digits.parse::<i32>().is_err() {
            Json::LongInteger(number)
        } else {
            Json::Value(Value::number(number))
        })
    }

    /// The opening quote comes next.
    fn string(&mut self) -> Result<String> {
        self.rest = &self.rest[1..];
        let mut text = String::new();
        while let Some(end) = self.rest.find(['"', '\\']) {
            text += &self.rest[..end];
            let is_closed = self.rest[end..].starts_with('"');
            self.rest = &self.rest[end + 1..];
            if is_closed {
                return Ok(text);
            }
            text.extend(self.escape()?);
        }
        self.rest = "";
        Err(self.expected("a closing quote"))
    }

    /// What follows a backslash. The game drops an escape that it does not know.
    fn escape(&mut self) -> Result<Option<char>> {
        let mut letters = self.rest.chars();
        let letter = letters.next();
        self.rest = letters.as_str();
        Ok(match letter {
            Some('"' | '\\' | '/') => letter,
            Some('b') => Some('\u{8}'),
            Some('f') => Some('\u{c}'),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('u') => {
                let mut units = vec![self.code_unit()?];
                if matches!(units[0], 0xD800..0xDC00)
                    && let Some(after) = self.rest.strip_prefix("\\u")
                {
                    self.rest = after;
                    units.push(self.code_unit()?);
                }
                String::from_utf16_lossy(&units).chars().next()
            }
            _ => None,
        })
    }

    fn code_unit(&mut self) -> Result<u16> {
        let unit = self.rest.get(..4);
        let unit = unit.and_then(|digits| u16::from_str_radix(digits, 16).ok());
        let unit = unit.ok_or_else(|| self.expected("four hexadecimal digits"))?;
        self.rest = &self.rest[4..];
        Ok(unit)
    }

    /// Calls `read_item` for each item up to the bracket `close`.
    fn items(
        &mut self,
        close: &str,
        mut read_item: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_BRACKETS {
            let message = format!("its collections are nested more than {MAX_DEPTH} deep");
            return Err(Reason::Limit(message).into());
        }
        while !self.eat(close) {
            if !self.eat(",") {
                read_item(self)?;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn counted_value(&mut self) -> Result<Json> {
        let json = self.value()?;
        self.bytes += BYTES_PER_ITEM;
        if let Json::Text(text) = &json {
            self.bytes += 2 * text.len();
        }
        self.machine.heap.reserve(self.bytes)?;
        Ok(json)
    }

    fn array(&mut self) -> Result<Json> {
        let mut items = Vec::new();
        self.items("]", |reader| {
            items.push(reader.counted_value()?.to_value(reader.machine)?);
            Ok(())
        })?;
        Ok(Json::Array(items))
    }

    fn object(&mut self) -> Result<Json> {
        let mut fields = Vec::new();
        self.items("}", |reader| {
            if !reader.rest.starts_with('"') {
                return Err(reader.expected("a name in quotes, or `}`"));
            }
            let name = reader.string()?;
            if !reader.eat(":") {
                return Err(reader.expected("`:`"));
            }
            fields.push((name, reader.counted_value()?));
            Ok(())
        })?;
        Fields::new(&fields).to_value(self.machine).map(Json::Value)
    }
}
