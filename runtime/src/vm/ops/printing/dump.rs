//! The printed form of collections: a title, then one `[key] = value` a line, indented by level.

use super::notation::{Notation, Page};
use super::number;
use crate::vm::machine::Machine;
use crate::vm::stop::Result;
use crate::vm::tables::{Content, Field, Record};
use crate::vm::value::Value;

const INDENT: usize = 2;

pub fn dump(machine: &mut Machine, collection: Value) -> Result<String> {
    Dump::write(machine, collection)
}

struct Dump;

impl Notation for Dump {
    fn record(page: &mut Page<'_>, record: &Record) -> Result<()> {
        page.text += record.title;
        match &record.content {
            Content::Fields(fields) => fields.iter().try_for_each(|(name, field)| {
                line(
                    page,
                    |page| Self::field(page, &Field::Text((*name).to_owned())),
                    |page| Self::field(page, field),
                )
            }),
            Content::Items(items) => {
                count(page, items.len());
                items.iter().zip(0_u32..).try_for_each(|(&item, position)| {
                    line(
                        page,
                        |page| Self::field(page, &Field::Number(position.into())),
                        |page| Self::value(page, item),
                    )
                })
            }
            Content::Entries(entries) => {
                count(page, entries.len());
                entries.iter().try_for_each(|&(key, value)| {
                    line(
                        page,
                        |page| Self::value(page, key),
                        |page| Self::value(page, value),
                    )
                })
            }
        }
    }

    fn field(page: &mut Page<'_>, field: &Field) -> Result<()> {
        match field {
            Field::Number(scalar) => page.text += &number(*scalar),
            Field::Boolean(truth) => page.text += if *truth { "True" } else { "False" },
            Field::Text(text) => page.text.extend(["\"", text, "\""]),
            Field::Nested(record) => Self::record(page, record)?,
        }
        Ok(())
    }
}

/// The title of an empty collection still ends its line.
fn count(page: &mut Page<'_>, count: usize) {
    page.text += &format!(" of {count} items:{}", if count == 0 { "\n" } else { "" });
}

fn line(
    page: &mut Page<'_>,
    key: impl FnOnce(&mut Page<'_>) -> Result<()>,
    value: impl FnOnce(&mut Page<'_>) -> Result<()>,
) -> Result<()> {
    page.new_line();
    page.indent += INDENT;
    page.text += "[";
    key(page)?;
    page.text += "] = ";
    value(page)?;
    page.indent -= INDENT;
    Ok(())
}
