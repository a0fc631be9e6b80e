//! The list of all tables, and lookup by name.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Builtin, Class, api};
use crate::vm::library::{Installed, Library};

/// Each folder of the library lists its own tables.
pub static FUNCTIONS: &[&[&[Builtin]]] = Installed::FUNCTIONS;
pub static VARIABLES: &[&[&[Builtin]]] = Installed::VARIABLES;
pub static CLASSES: &[&[&Class]] = Installed::CLASSES;

type Index = FxHashMap<&'static str, &'static Builtin>;

fn index(folders: &'static [&[&[Builtin]]]) -> Index {
    let entries = folders.iter().copied().flatten().copied().flatten();
    entries
        .flat_map(|entry| entry.names.iter().map(move |&name| (name, entry)))
        .collect()
}

/// The built-in function that kerbo has under a lower-case name.
pub fn function(name: &str) -> Option<&'static Builtin> {
    static INDEX: LazyLock<Index> = LazyLock::new(|| index(FUNCTIONS));
    INDEX.get(name).copied()
}

/// The built-in variable that kerbo has under a lower-case name.
pub fn variable(name: &str) -> Option<&'static Builtin> {
    static INDEX: LazyLock<Index> = LazyLock::new(|| index(VARIABLES));
    INDEX.get(name).copied().or_else(|| {
        let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
        api::variable(name).and_then(|_| INDEX.get(format!("{stem}#").as_str()).copied())
    })
}
