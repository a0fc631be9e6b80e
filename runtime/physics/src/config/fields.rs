//! Stores state as ConfigNode text, to the bit.
//!
//! A type lists its fields once, in an `exchange` method that both writes and reads them. A key
//! that a file lacks leaves its field as it was, so a later release can add fields.

use std::fmt::Write;

use super::{ConfigNode, LoadError};
use crate::math::{Quat, Vec3};

/// No stored figure comes near this, and products of a few such stay finite.
const LARGEST: f64 = 1e40;

/// One block of a file that is being written or read.
pub(crate) enum Fields<'a> {
    Writing(&'a mut String),
    Reading(&'a ConfigNode<'a>),
}

impl Fields<'_> {
    pub fn value<T: Value>(&mut self, key: &str, field: &mut T) -> Result<(), LoadError> {
        match self {
            Self::Writing(text) => _ = writeln!(text, "{key} = {}", field.text()),
            Self::Reading(block) => {
                if let Some(entry) = block.all(key).next() {
                    *field = T::parse(entry.value).ok_or_else(|| entry.unsound())?;
                }
            }
        }
        Ok(())
    }

    /// A key that is repeated for each item.
    pub fn list<T: Value>(&mut self, key: &str, items: &mut Vec<T>) -> Result<(), LoadError> {
        if let Self::Reading(block) = self {
            let entries = block.all(key);
            let parsed = entries.map(|entry| T::parse(entry.value).ok_or_else(|| entry.unsound()));
            *items = parsed.collect::<Result<_, _>>()?;
            return Ok(());
        }
        items.iter_mut().try_for_each(|item| self.value(key, item))
    }

    /// A key that is left out when there is no value.
    pub fn optional<T: Value>(
        &mut self,
        key: &str,
        field: &mut Option<T>,
    ) -> Result<(), LoadError> {
        let mut items = Vec::from_iter(field.take());
        self.list(key, &mut items)?;
        *field = items.pop();
        Ok(())
    }

    /// A number that must lie within bounds.
    pub fn within(
        &mut self,
        key: &str,
        field: &mut f64,
        lowest: f64,
        highest: f64,
    ) -> Result<(), LoadError> {
        self.value(key, field)?;
        match self {
            Self::Reading(block) if !(lowest..=highest).contains(field) => {
                Err(block.required(key)?.unsound())
            }
            _ => Ok(()),
        }
    }
}

/// What can stand after the `=`.
pub(crate) trait Value: Sized {
    fn text(&self) -> String;
    fn parse(text: &str) -> Option<Self>;
}

macro_rules! plain_values {
    ($($type:ty),*) => {$(
        impl Value for $type {
            fn text(&self) -> String {
                self.to_string()
            }

            fn parse(text: &str) -> Option<Self> {
                text.parse().ok()
            }
        }
    )*};
}

plain_values!(bool, i32, u8, u32, u64, usize);

/// Implements [`Value`] for an enum, by a word for each variant.
macro_rules! one_of {
    ($type:ty { $($variant:ident = $word:literal),* $(,)? }) => {
        impl $crate::config::Value for $type {
            fn text(&self) -> String {
                match self {
                    $(Self::$variant => $word.to_owned(),)*
                }
            }

            fn parse(text: &str) -> Option<Self> {
                match text {
                    $($word => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use one_of;

impl Value for f64 {
    fn text(&self) -> String {
        format!("{self:?}")
    }

    fn parse(text: &str) -> Option<Self> {
        text.parse()
            .ok()
            .filter(|number: &f64| number.abs() < LARGEST)
    }
}

/// What would end a value or be trimmed from it is written as `%` and its byte in hexadecimal.
impl Value for String {
    fn text(&self) -> String {
        let mut text = String::new();
        for (offset, letter) in self.char_indices() {
            let is_inner_space = letter == ' ' && offset > 0 && offset + 1 < self.len();
            let is_special =
                letter.is_whitespace() || letter.is_control() || "%/{},".contains(letter);
            if is_inner_space || !is_special {
                text.push(letter);
                continue;
            }
            for byte in letter.encode_utf8(&mut [0; 4]).bytes() {
                _ = write!(text, "%{byte:02X}");
            }
        }
        text
    }

    fn parse(text: &str) -> Option<Self> {
        let mut pieces = text.split('%');
        let mut bytes = Vec::from(pieces.next()?);
        for piece in pieces {
            let (digits, rest) = piece.split_at_checked(2)?;
            bytes.push(u8::from_str_radix(digits, 16).ok()?);
            bytes.extend(rest.bytes());
        }
        Self::from_utf8(bytes).ok()
    }
}

impl<T: Value, const N: usize> Value for [T; N] {
    fn text(&self) -> String {
        self.each_ref().map(T::text).join(",")
    }

    fn parse(text: &str) -> Option<Self> {
        let items: Option<Vec<T>> = text.split(',').map(T::parse).collect();
        items?.try_into().ok()
    }
}

/// Only the second may itself have commas.
impl<A: Value, B: Value> Value for (A, B) {
    fn text(&self) -> String {
        format!("{},{}", self.0.text(), self.1.text())
    }

    fn parse(text: &str) -> Option<Self> {
        let (first, second) = text.split_once(',')?;
        Some((A::parse(first)?, B::parse(second)?))
    }
}

impl Value for Vec3 {
    fn text(&self) -> String {
        self.to_array().text()
    }

    fn parse(text: &str) -> Option<Self> {
        <[f64; 3]>::parse(text).map(Self::from)
    }
}

impl Value for Quat {
    fn text(&self) -> String {
        [self.x, self.y, self.z, self.w].text()
    }

    fn parse(text: &str) -> Option<Self> {
        let [x, y, z, w] = <[f64; 4]>::parse(text)?;
        let is_unit = (x * x + y * y + z * z + w * w - 1.0).abs() < 1e-3;
        is_unit.then_some(Self::new(x, y, z, w))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_comes_back_as_it_was() {
        for original in ["", " a // b {c}, 100% ", "é\r\n\u{a0}"] {
            let mut file = String::new();
            Fields::Writing(&mut file)
                .value("name", &mut original.to_owned())
                .unwrap();
            let mut copy = "other".to_owned();
            Fields::Reading(&ConfigNode::parse(&file).unwrap())
                .value("name", &mut copy)
                .unwrap();
            assert_eq!(copy, original);
        }
    }
}
