//! The walk over nested records that the printed form and JSON share.

use crate::fail;
use crate::vm::machine::Machine;
use crate::vm::stop::{Reason, Result};
use crate::vm::tables::{Field, Record};
use crate::vm::value::Value;

/// How deep collections may be nested when they are printed, saved or read.
pub const MAX_DEPTH: usize = 500;

/// A way to write records.
pub trait Notation {
    fn record(page: &mut Page<'_>, record: &Record) -> Result<()>;

    fn field(page: &mut Page<'_>, field: &Field) -> Result<()>;

    fn write(machine: &mut Machine, value: Value) -> Result<String> {
        let mut page = Page {
            machine,
            text: String::new(),
            indent: 0,
            ancestors: Vec::new(),
        };
        Self::value(&mut page, value).map(|()| page.text)
    }

    /// What is not serialisable becomes its printed form (`json/error_not_serializable.ks`).
    fn value(page: &mut Page<'_>, value: Value) -> Result<()> {
        page.machine.heap.reserve_text(page.text.len())?;
        let Some(record) = Record::of(value) else {
            let description = page.machine.describe(value)?;
            return Self::field(page, &Field::Text(description));
        };
        if page.ancestors.contains(&value) {
            fail!(
                "{} that contains itself cannot be printed or saved",
                value.class().with_article()
            );
        }
        if page.ancestors.len() > MAX_DEPTH {
            let message =
                format!("collections nested more than {MAX_DEPTH} deep cannot be printed or saved");
            return Err(Reason::Limit(message).into());
        }
        page.ancestors.push(value);
        Self::record(page, &record)?;
        page.ancestors.pop();
        Ok(())
    }
}

/// The text so far.
pub struct Page<'a> {
    machine: &'a mut Machine,
    pub text: String,
    /// In spaces.
    pub indent: usize,
    /// The values that the walk is inside of.
    ancestors: Vec<Value>,
}

impl Page<'_> {
    pub fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', self.indent));
    }
}
