//! The parts and resources that vessels can be built from.
//!
//! The build script sorts the built-in parts by name and compresses them in small packs. A run thus
//! reads only the parts that it uses, however many there are.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use miniz_oxide::inflate::decompress_to_vec;

use super::{Origin, PartFile, PartType, Resource, Style, resource};

static PACKS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/parts.packs"));
static NAMES: &str = include_str!(concat!(env!("OUT_DIR"), "/parts.names"));

/// The name of the last part in each pack, and where the pack starts.
const INDEX: &[(&str, usize)] = include!(concat!(env!("OUT_DIR"), "/parts.index"));

static INFLATED: [OnceLock<Option<String>>; INDEX.len()] = [const { OnceLock::new() }; INDEX.len()];

/// The stock parts and resources, and any that were added over them.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    parts: BTreeMap<String, Arc<PartFile>>,
    resources: Vec<Resource>,
}

impl Catalog {
    pub fn add_part(&mut self, part: PartType) {
        self.add_file(PartFile::of_kind(part));
    }

    pub(crate) fn add_file(&mut self, file: PartFile) {
        self.parts.insert(file.kind.name.clone(), Arc::new(file));
    }

    pub fn add_resource(&mut self, resource: Resource) {
        self.resources.push(resource);
    }

    /// The part of this name, as craft files spell it.
    pub fn part(&self, name: &str) -> Option<Arc<PartType>> {
        self.file(name).map(|file| Arc::clone(&file.kind))
    }

    #[doc(hidden)]
    pub fn file(&self, name: &str) -> Option<Arc<PartFile>> {
        self.parts
            .get(name)
            .cloned()
            .or_else(|| built_in_file(name))
    }

    pub fn part_names(&self) -> impl Iterator<Item = &str> {
        let stock = built_in_names().filter(|name| !self.parts.contains_key(*name));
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

pub(crate) fn built_in_file(name: &str) -> Option<Arc<PartFile>> {
    let text = built_in_text(name)?.into();
    PartFile::parse(text, Origin::BuiltIn, Style::default())
        .ok()
        .map(Arc::new)
}

/// The `PART` block of a built-in part.
pub(crate) fn built_in_text(name: &str) -> Option<&'static str> {
    let pack = INDEX.partition_point(|&(last, _)| last < name);
    let &(_, start) = INDEX.get(pack)?;
    let inflate = || String::from_utf8(decompress_to_vec(&PACKS[start..]).ok()?).ok();
    let mut blocks = INFLATED[pack]
        .get_or_init(inflate)
        .as_ref()?
        .split_inclusive("\n}\n");
    blocks.find_map(|block| {
        let block = block.trim_start();
        let (own, _) = block.strip_prefix("PART {\n\tname = ")?.split_once('\n')?;
        (own == name).then_some(block)
    })
}

fn built_in_names<'a>() -> impl Iterator<Item = &'a str> {
    NAMES.lines()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_part_is_found_and_read_in_each_variant() {
        assert!(built_in_names().count() > 500);
        for name in built_in_names() {
            let text = built_in_text(name).unwrap_or_else(|| panic!("{name} is not found"));
            let read = |variant| {
                PartFile::parse(
                    text.into(),
                    Origin::BuiltIn,
                    Style {
                        variant,
                        scale: 1.0,
                    },
                )
                .unwrap_or_else(|error| panic!("{name}: {error}"))
            };
            for (variant, _) in read(None).variants {
                assert_eq!(read(Some(variant)).kind.name, name);
            }
        }
    }

    #[test]
    fn names_between_and_beyond_those_of_the_table_are_not_found() {
        for name in ["", "fuelTank.", "~", "é"] {
            assert_eq!(built_in_text(name), None);
        }
    }
}
