//! The printed form of collections: a title, then one `[key] = value` a line, indented by level.

use super::{Content, Field, Nesting, Record};
use crate::ops::printing::number;
use crate::prelude::*;

pub fn dump(machine: &mut Machine, collection: Value) -> Result<String> {
    let mut printer = Printer { machine, text: String::new(), nesting: Nesting::default(), depth: 0 };
    printer.value(collection)?;
    Ok(printer.text)
}

struct Printer<'a> {
    machine: &'a mut Machine,
    text: String,
    nesting: Nesting,
    depth: usize,
}

impl Printer<'_> {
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
        self.depth += 1;
        self.text += record.title;
        match &record.content {
            Content::Fields(fields) => self.fields(fields)?,
            Content::Items(items) => self.items(items)?,
            Content::Entries(entries) => self.entries(entries)?,
        }
        self.depth -= 1;
        Ok(())
    }

    fn fields(&mut self, fields: &[(&str, Field)]) -> Result<()> {
        fields.iter().try_for_each(|(name, field)| {
            self.start_line();
            self.text += &format!("\"{name}\"] = ");
            self.field(field)
        })
    }

    fn items(&mut self, items: &[Value]) -> Result<()> {
        self.count(items.len());
        items.iter().enumerate().try_for_each(|(position, &item)| {
            self.start_line();
            self.text += &format!("{position}] = ");
            self.value(item)
        })
    }

    fn entries(&mut self, entries: &[(Value, Value)]) -> Result<()> {
        self.count(entries.len());
        entries.iter().try_for_each(|&(key, value)| {
            self.start_line();
            self.value(key)?;
            self.text += "] = ";
            self.value(value)
        })
    }

    fn field(&mut self, field: &Field) -> Result<()> {
        match field {
            Field::Number(scalar) => self.text += &number(*scalar),
            Field::Boolean(truth) => self.text += if *truth { "True" } else { "False" },
            Field::Text(text) => self.text.extend(["\"", text, "\""]),
            Field::Nested(record) => self.record(record)?,
        }
        Ok(())
    }

    /// The title of an empty collection still ends its line.
    fn count(&mut self, count: usize) {
        self.text += &format!(" of {count} items:{}", if count == 0 { "\n" } else { "" });
    }

    fn start_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.depth - 1));
        self.text.push('[');
    }
}
