//! Writing JSON, byte for byte as the game does.

use super::{Content, Field, Record};
use crate::builtins::prelude::*;
use crate::vm::ops::printing::notation::{Notation, Page};
use crate::vm::ops::printing::{number, with_digits};

const INDENT: usize = 4;

pub fn to_json(machine: &mut Machine, value: Value) -> Result<String> {
    if Record::of(value).is_none() {
        fail!("{} cannot be saved as JSON", value.class().with_article());
    }
    Json::write(machine, value)
}

struct Json;

impl Notation for Json {
    fn record(page: &mut Page<'_>, record: &Record) -> Result<()> {
        open(page, '{');
        match &record.content {
            Content::Fields(fields) => {
                fields.iter().try_for_each(|(name, field)| {
                    member(page, name, |page| Self::field(page, field))
                })?;
            }
            Content::Items(items) => {
                member(page, "items", |page| array(page, items.iter().copied()))?
            }
            Content::Entries(entries) => {
                member(page, "entries", |page| {
                    array(page, entries.iter().copied().flat_map(<[Value; 2]>::from))
                })?;
            }
        }
        page.text.extend(["\"$type\": \"", record.saved_as, "\""]);
        close(page, '}');
        Ok(())
    }

    fn field(page: &mut Page<'_>, field: &Field) -> Result<()> {
        match field {
            Field::Number(scalar) => page.text += &exact_number(*scalar)?,
            Field::Boolean(truth) => page.text += &truth.to_string(),
            Field::Text(text) => page.text += &serde_json::Value::from(text.as_str()).to_string(),
            Field::Nested(record) => Self::record(page, record)?,
        }
        Ok(())
    }
}

fn member(
    page: &mut Page<'_>,
    name: &str,
    content: impl FnOnce(&mut Page<'_>) -> Result<()>,
) -> Result<()> {
    page.text.extend(["\"", name, "\": "]);
    content(page)?;
    comma(page);
    Ok(())
}

fn array(page: &mut Page<'_>, items: impl Iterator<Item = Value>) -> Result<()> {
    open(page, '[');
    for (position, item) in items.enumerate() {
        if position > 0 {
            comma(page);
        }
        Json::value(page, item)?;
    }
    close(page, ']');
    Ok(())
}

fn open(page: &mut Page<'_>, bracket: char) {
    page.text.push(bracket);
    page.indent += INDENT;
    page.new_line();
}

fn close(page: &mut Page<'_>, bracket: char) {
    page.indent -= INDENT;
    page.new_line();
    page.text.push(bracket);
}

fn comma(page: &mut Page<'_>) {
    page.text.push(',');
    page.new_line();
}

/// 15 digits if they read back exactly, else 17 (`json/number_and_string_text.ks`).
fn exact_number(scalar: f64) -> Result<String> {
    let short = number(scalar);
    if !scalar.is_finite() {
        fail!("{short} cannot be saved as JSON");
    }
    Ok(if short.parse() == Ok(scalar) {
        short
    } else {
        with_digits(scalar, 17)
    })
}
