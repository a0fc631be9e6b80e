//! Writing JSON, byte for byte as the game does.

use super::{Content, Field, Nesting, Record};
use crate::ops::printing::{number, with_digits};
use crate::prelude::*;

pub fn to_json(machine: &mut Machine, value: Value) -> Result<String> {
    if Record::of(value).is_none() {
        fail!("{} cannot be saved as JSON", value.class().with_article());
    }
    let mut writer = Writer { machine, text: String::new(), nesting: Nesting::default(), indent: 0 };
    writer.value(value)?;
    Ok(writer.text)
}

struct Writer<'a> {
    machine: &'a mut Machine,
    text: String,
    nesting: Nesting,
    indent: usize,
}

impl Writer<'_> {
    /// What is not serialisable becomes its printed form (`json/error_not_serializable.ks`).
    fn value(&mut self, value: Value) -> Result<()> {
        self.machine.heap.reserve_text(self.text.len())?;
        let Some(record) = Record::of(value) else {
            let description = self.machine.describe(value)?;
            return self.field(&Field::Text(description));
        };
        self.nesting.enter(value)?;
        self.record(&record)?;
        self.nesting.leave();
        Ok(())
    }

    fn record(&mut self, record: &Record) -> Result<()> {
        self.open('{');
        match &record.content {
            Content::Fields(fields) => {
                fields.iter().try_for_each(|(name, field)| self.member(name, |writer| writer.field(field)))?;
            }
            Content::Items(items) => self.member("items", |writer| writer.array(items.iter().copied()))?,
            Content::Entries(entries) => {
                self.member("entries", |writer| writer.array(entries.iter().copied().flat_map(<[Value; 2]>::from)))?;
            }
        }
        self.text.extend(["\"$type\": \"", record.saved_as, "\""]);
        self.close('}');
        Ok(())
    }

    fn member(&mut self, name: &str, content: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.text.extend(["\"", name, "\": "]);
        content(self)?;
        self.end_line(',');
        Ok(())
    }

    fn array(&mut self, items: impl IntoIterator<Item = Value>) -> Result<()> {
        self.open('[');
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                self.end_line(',');
            }
            self.value(item)?;
        }
        self.close(']');
        Ok(())
    }

    fn field(&mut self, field: &Field) -> Result<()> {
        match field {
            Field::Number(scalar) => self.text += &exact_number(*scalar)?,
            Field::Boolean(truth) => self.text += &truth.to_string(),
            Field::Text(text) => self.text += &serde_json::Value::from(text.as_str()).to_string(),
            Field::Nested(record) => self.record(record)?,
        }
        Ok(())
    }

    fn open(&mut self, bracket: char) {
        self.indent += 1;
        self.end_line(bracket);
    }

    fn close(&mut self, bracket: char) {
        self.indent -= 1;
        self.new_line();
        self.text.push(bracket);
    }

    fn end_line(&mut self, mark: char) {
        self.text.push(mark);
        self.new_line();
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("    ", self.indent));
    }
}

/// 15 digits if they read back exactly, else 17 (`json/number_and_string_text.ks`).
fn exact_number(scalar: f64) -> Result<String> {
    let short = number(scalar);
    if !scalar.is_finite() {
        fail!("{short} cannot be saved as JSON");
    }
    Ok(if short.parse() == Ok(scalar) { short } else { with_digits(scalar, 17) })
}
