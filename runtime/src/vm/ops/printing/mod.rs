//! The printed form of values, which PRINT, TOSTRING and `+` with a string share.

pub mod dump;
mod general;
pub(crate) mod notation;
mod positional;

pub use general::with_digits;
use positional::positional;

use crate::vm::heap::{Text, to_utf8};
use crate::vm::library::{Installed, Library};
use crate::vm::machine::Machine;
use crate::vm::stop::Result;
use crate::vm::value::Value;

/// A number as kOS prints it: 15 significant digits.
pub fn number(number: f64) -> String {
    match positional(number, &mut [0; positional::LONGEST]) {
        Some(units) => to_utf8(units),
        None => with_digits(number, 15),
    }
}

impl Machine {
    #[inline]
    pub fn text_of(&mut self, value: Value) -> Result<Text> {
        value.as_text().map_or_else(|| self.new_text_of(value), Ok)
    }

    /// `left + right` for two strings, or for a string and a number, with no string made of the
    /// number. `None` for other operands, and past a limit.
    #[inline]
    pub(crate) fn concatenate(&mut self, left: Value, right: Value) -> Option<Text> {
        let mut digits = [0; positional::LONGEST];
        let joined = match (left.as_text(), right.as_text()) {
            (Some(left), Some(right)) => self.heap.append(left, right.units()),
            (Some(left), None) => match positional(right.as_number()?, &mut digits) {
                Some(units) => self.heap.append(left, units),
                None => {
                    let right = self.new_text_of(right).ok()?;
                    self.heap.append(left, right.units())
                }
            },
            (None, Some(right)) => match positional(left.as_number()?, &mut digits) {
                Some(units) => self.heap.concatenate(units, right.units()),
                None => {
                    let left = self.new_text_of(left).ok()?;
                    self.heap.append(left, right.units())
                }
            },
            (None, None) => return None,
        };
        joined.ok()
    }

    fn new_text_of(&mut self, value: Value) -> Result<Text> {
        match positional(value.as_float(), &mut [0; positional::LONGEST]) {
            Some(units) => Ok(self.heap.text_of_units(units)),
            None => self
                .describe(value)
                .map(|description| self.heap.text(&description)),
        }
    }

    pub fn describe(&mut self, value: Value) -> Result<String> {
        if let Some(scalar) = value.as_number() {
            Ok(number(scalar))
        } else if let Some(truth) = value.as_boolean() {
            Ok(if truth { "True" } else { "False" }.to_owned())
        } else if let Some(text) = value.as_text() {
            Ok(text.to_utf8())
        } else if let Some(vector) = value.as_vector() {
            let [x, y, z] = vector.get().to_array().map(number);
            Ok(format!("V({x}, {y}, {z})"))
        } else if let Some(held) = value.as_delegate() {
            Ok(Installed::describe_delegate(held))
        } else if let Some(structure) = value.as_structure() {
            structure.describe(self, value)
        } else {
            dump::dump(self, value)
        }
    }
}
