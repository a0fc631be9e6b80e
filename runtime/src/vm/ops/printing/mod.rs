//! The printed form of values, which PRINT, TOSTRING and `+` with a string share.

pub mod dump;
mod general;
pub(crate) mod notation;
mod positional;

pub use general::{number, with_digits};
use positional::positional;

use crate::vm::heap::Text;
use crate::vm::library::{Installed, Library};
use crate::vm::machine::Machine;
use crate::vm::stop::Result;
use crate::vm::value::Value;

impl Machine {
    #[inline]
    pub fn text_of(&mut self, value: Value) -> Result<Text> {
        value.as_text().map_or_else(|| self.new_text_of(value), Ok)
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
            Ok(text.to_string())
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
