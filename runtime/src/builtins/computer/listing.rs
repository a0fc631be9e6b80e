//! The LIST statement. Each kind of list is one [`Listing`].

use std::rc::Rc;

use super::files::Item;
use super::files::values::VolumeValue;
use crate::builtins::prelude::*;
use crate::vm::ops::get_suffix_named;
use crate::vm::tables::api::{self, Kind};

pub struct Listing {
    /// The word after LIST, in lower case.
    pub kind: &'static str,
    pub items: fn(&mut Machine) -> Result<Vec<Value>>,
    /// The suffixes of each item that the printed list shows.
    pub columns: &'static [&'static str],
}

static OWN: &[Listing] = &[
    Listing {
        kind: "files",
        items: files,
        columns: &["name", "size", "isfile"],
    },
    Listing {
        kind: "volumes",
        items: volumes,
        columns: &["name", "capacity", "freespace"],
    },
];

functions! { pub FUNCTIONS: World, |machine| {
    /// LIST … IN: a list of the files, engines or whatever `kind` names.
    "buildlist"(kind: String) -> Vec<Value> => (find(machine, &kind)?.items)(machine)?;
    /// LIST: prints that list as a table.
    "printlist"(kind: String) => {
        let table = table(machine, find(machine, &kind)?)?;
        machine.computer.terminal.print(&table)?;
    };
}}

fn find(machine: &Machine, kind: &str) -> Result<&'static Listing> {
    let kind = kind.to_lowercase();
    OWN.iter()
        .chain(machine.computer.listings)
        .find(|listing| listing.kind == kind)
        .ok_or_else(|| {
            let known = api::entries()
                .filter(|entry| entry.kind == Kind::List)
                .flat_map(api::Entry::names);
            let known: Vec<String> = known.map(str::to_owned).collect();
            if known.contains(&kind) {
                return Stop::unavailable(format!("LIST {}", kind.to_uppercase()));
            }
            Stop::error(format!("LIST cannot list `{kind}`")).misspelt(&kind, known)
        })
}

fn files(machine: &mut Machine) -> Result<Vec<Value>> {
    let directory = machine.computer.files.current().open_exactly()?;
    let items = directory.as_ref().map_or(Ok(Vec::new()), Item::listing)?;
    Ok(items
        .into_iter()
        .map(|item| item.into_value(machine))
        .collect())
}

fn volumes(machine: &mut Machine) -> Result<Vec<Value>> {
    let volumes: Vec<_> = machine
        .computer
        .files
        .volumes()
        .iter()
        .map(Rc::clone)
        .collect();
    Ok(volumes
        .into_iter()
        .map(|volume| VolumeValue(volume).into_value(machine))
        .collect())
}

/// The items in numbered rows, under the names of the suffixes.
fn table(machine: &mut Machine, listing: &Listing) -> Result<String> {
    let headings = listing.columns.iter().map(|suffix| suffix.to_uppercase());
    let mut rows = vec![
        std::iter::once("#".to_owned())
            .chain(headings)
            .collect::<Vec<_>>(),
    ];
    for (number, item) in (listing.items)(machine)?.into_iter().enumerate() {
        let mut row = vec![number.to_string()];
        for suffix in listing.columns {
            let cell = get_suffix_named(machine, item, suffix)?;
            let cell = cell.as_number().map_or(cell, |number| {
                Value::number((number * 100.0).round() / 100.0)
            });
            row.push(machine.describe(cell)?);
        }
        rows.push(row);
    }
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..=listing.columns.len()).map(width).collect();
    let lines = rows.iter().map(|row| {
        let line: String = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell:width$}  "))
            .collect();
        line.trim_end().to_owned()
    });
    Ok(lines.collect::<Vec<_>>().join("\n"))
}
