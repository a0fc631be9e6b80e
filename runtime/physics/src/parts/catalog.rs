//! The parts and resources that vessels can be built from.
//!
//! A stock part is parsed only when it is asked for: reading the whole table would cost more than
//! most scripts take to run.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use super::{PartType, Resource, resource};

const STOCK_TABLES: [&str; 6] = [
    include_str!("../../data/parts/command.toml"),
    include_str!("../../data/parts/engines.toml"),
    include_str!("../../data/parts/equipment.toml"),
    include_str!("../../data/parts/making_history.toml"),
    include_str!("../../data/parts/structure.toml"),
    include_str!("../../data/parts/tanks.toml"),
];

/// Each stock part's name and text. An entry's first key is its name.
static STOCK_ENTRIES: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
    const HEADING: &str = "[[part]]";
    let mut entries = Vec::new();
    for table in STOCK_TABLES {
        let mut headings = memchr::memmem::find_iter(table.as_bytes(), HEADING).peekable();
        while let Some(start) = headings.next() {
            let end = headings.peek().copied().unwrap_or(table.len());
            let entry = &table[start + HEADING.len()..end];
            entries.extend(entry.split('"').nth(1).map(|name| (name, entry)));
        }
    }
    entries
});

/// The stock parts and resources, and any that were added over them.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    parts: BTreeMap<String, Arc<PartType>>,
    resources: Vec<Resource>,
}

impl Catalog {
    pub fn add_part(&mut self, part: PartType) {
        self.parts.insert(part.name.clone(), Arc::new(part));
    }

    pub fn add_resource(&mut self, resource: Resource) {
        self.resources.push(resource);
    }

    /// The part of this name, as craft files spell it.
    pub fn part(&self, name: &str) -> Option<Arc<PartType>> {
        self.parts.get(name).cloned().or_else(|| {
            let (_, entry) = STOCK_ENTRIES
                .iter()
                .find(|(stock_name, _)| *stock_name == name)?;
            toml::from_str(entry).ok().map(Arc::new)
        })
    }

    pub fn part_names(&self) -> impl Iterator<Item = &str> {
        let stock = STOCK_ENTRIES
            .iter()
            .map(|(name, _)| *name)
            .filter(|name| !self.parts.contains_key(*name));
        self.parts.keys().map(String::as_str).chain(stock)
    }

    pub fn resources(&self) -> impl Iterator<Item = &Resource> {
        let is_replaced = |stock: &Resource| {
            self.resources
                .iter()
                .any(|added| added.is_named(&stock.name))
        };
        resource::STOCK
            .iter()
            .filter(move |stock| !is_replaced(stock))
            .chain(&self.resources)
    }

    /// The resource of this name, in any letter case.
    pub fn resource(&self, name: &str) -> Option<&Resource> {
        self.resources
            .iter()
            .rev()
            .chain(&resource::STOCK)
            .find(|resource| resource.is_named(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_stock_entry_parses_under_its_name() {
        assert!(STOCK_ENTRIES.len() > 100);
        for (name, entry) in STOCK_ENTRIES.iter() {
            let part: PartType =
                toml::from_str(entry).unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_eq!(part.name, *name);
        }
    }
}
