//! Every name that kOS has, whether or not kerbo models it.
//!
//! The clobber rule goes by this list. A name that is here and in no table is *unavailable*: using
//! it says so.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

const TABLE: &str = include_str!("../../../data/api.tsv");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Function,
    Variable,
    Suffix,
    /// A stock resource, as a suffix of a vessel or stage.
    Resource,
    /// What LIST can list.
    List,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub kind: Kind,
    /// The class that declares a suffix.
    pub owner: &'static str,
    /// Aliases, separated by `|`. `ag11..ag250` stands for all that range.
    pub spelling: &'static str,
    pub is_settable: bool,
    /// How many of 34 public repositories use it.
    pub repositories: u32,
}

impl Entry {
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.spelling.split('|').filter(|name| !name.is_empty())
    }

    fn parse(line: &'static str) -> Option<Self> {
        let mut fields = line.split('\t');
        let kind = match fields.next()? {
            "function" => Kind::Function,
            "bound" => Kind::Variable,
            "suffix" => Kind::Suffix,
            "resource-suffix" => Kind::Resource,
            "list" => Kind::List,
            _ => return None,
        };
        let owner = fields.next()?;
        let spelling = fields.next()?;
        let access = fields.next()?;
        Some(Self {
            kind,
            owner,
            spelling,
            is_settable: access == "set",
            repositories: fields.next()?.parse().ok()?,
        })
    }
}

pub fn entries() -> impl Iterator<Item = Entry> {
    TABLE.lines().filter_map(Entry::parse)
}

/// The table starts with these, so that a run need not read the rest.
fn globals() -> impl Iterator<Item = Entry> {
    entries().take_while(|entry| matches!(entry.kind, Kind::Function | Kind::Variable))
}

fn index(kind: Kind) -> FxHashMap<&'static str, Entry> {
    let entries = globals().filter(|entry| entry.kind == kind);
    entries
        .flat_map(|entry| entry.names().map(move |name| (name, entry)))
        .collect()
}

pub fn is_function(name: &str) -> bool {
    static INDEX: LazyLock<FxHashMap<&str, Entry>> = LazyLock::new(|| index(Kind::Function));
    INDEX.contains_key(name)
}

pub fn variable(name: &str) -> Option<Entry> {
    static INDEX: LazyLock<FxHashMap<&str, Entry>> = LazyLock::new(|| index(Kind::Variable));
    let group = name
        .strip_prefix("ag")
        .filter(|digits| !digits.starts_with('0'))
        .and_then(|digits| digits.parse().ok());
    INDEX
        .get(if matches!(group, Some(11..=250_u32)) {
            "ag11..ag250"
        } else {
            name
        })
        .copied()
}

/// The names of all functions and variables.
pub fn global_names() -> impl Iterator<Item = &'static str> {
    globals()
        .flat_map(Entry::names)
        .filter(|name| !name.contains('.'))
}

/// The suffixes that a class declares itself.
pub fn suffixes_of(class: &str) -> impl Iterator<Item = &'static str> {
    static INDEX: LazyLock<FxHashMap<&str, Vec<&str>>> = LazyLock::new(|| {
        let mut index: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for entry in entries().filter(|entry| entry.kind == Kind::Suffix) {
            index.entry(entry.owner).or_default().extend(entry.names());
        }
        index
    });
    INDEX.get(class).into_iter().flatten().copied()
}

/// Whether any class has a suffix of this name.
pub fn is_any_suffix(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        entries()
            .filter(|entry| matches!(entry.kind, Kind::Suffix | Kind::Resource))
            .flat_map(Entry::names)
            .collect()
    });
    NAMES.contains(name)
}

/// Whether `name` is that of a stock resource.
pub(crate) fn is_resource(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        let resources = entries().filter(|entry| entry.kind == Kind::Resource);
        resources.flat_map(Entry::names).collect()
    });
    NAMES.contains(name)
}

pub fn has_suffix(class: &str, name: &str) -> bool {
    suffixes_of(class).any(|suffix| suffix == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn functions_and_variables_come_first() {
        let all = entries()
            .filter(|entry| matches!(entry.kind, Kind::Function | Kind::Variable))
            .count();
        assert_eq!(globals().count(), all);
        assert_eq!(entries().count(), TABLE.lines().count() - 1);
    }

    #[test]
    fn action_groups_end_at_250() {
        assert!(variable("ag1").is_some() && variable("ag250").is_some());
        assert!(variable("ag251").is_none() && variable("ag011").is_none());
    }
}
