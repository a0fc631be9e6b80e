//! Types, and the suffixes that a value of each may have.

use std::sync::LazyLock;

use kerbo_runtime::library::{self, Class, api};
use rustc_hash::FxHashMap;

use super::Builtin;

/// A class or any that derives from it, by its name in kOS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(&'static str);

/// Types whose suffixes the script or other mods add to.
const OPEN_TYPES: &[&str] = &["Structure", "Lexicon", "Addons", "Addon", "PartModule"];

struct Facts {
    class: &'static Class,
    /// Those of the class, its ancestors and its descendants, each with whether it can be set.
    suffixes: FxHashMap<&'static str, bool>,
}

static TYPES: LazyLock<FxHashMap<&str, Facts>> = LazyLock::new(|| {
    let listed = library::CLASSES.iter().copied().flatten();
    let classes: FxHashMap<_, _> = listed.flat_map(|class| class.lineage()).map(|class| (class.name, class)).collect();
    let mut declared: FxHashMap<&str, Vec<(&str, bool)>> = FxHashMap::default();
    for entry in api::entries() {
        declared.entry(entry.owner).or_default().extend(entry.names().map(|name| (name, entry.is_settable)));
    }
    for class in classes.values() {
        let named = |entry: &'static library::Builtin| entry.names.iter().map(|&name| (name, entry.setter.is_some()));
        declared.entry(class.name).or_default().extend(class.suffixes.iter().flat_map(named));
    }
    let facts = |class: &'static Class| {
        let relatives = classes.values().filter(|other| are_related(class, other));
        let mut suffixes = FxHashMap::default();
        for &(name, is_settable) in relatives.filter_map(|relative| declared.get(relative.name)).flatten() {
            *suffixes.entry(name).or_default() |= is_settable;
        }
        Facts { class, suffixes }
    };
    classes.iter().map(|(&name, class)| (name, facts(class))).collect()
});

/// Whether one class is the other, or derives from it.
fn are_related(first: &'static Class, second: &'static Class) -> bool {
    let derives = |class: &'static Class, base: &Class| class.lineage().any(|ancestor| ancestor.name == base.name);
    derives(first, second) || derives(second, first)
}

impl Type {
    pub const BOOLEAN: Type = Type("Boolean");
    pub const DELEGATE: Type = Type("Delegate");
    pub const DIRECTION: Type = Type("Direction");
    pub const LEXICON: Type = Type("Lexicon");
    pub const LIST: Type = Type("List");
    pub const PATH: Type = Type("Path");
    pub const SCALAR: Type = Type("Scalar");
    pub const STRING: Type = Type("String");
    pub const TIME_SPAN: Type = Type("TimeSpan");
    pub const TIME_STAMP: Type = Type("TimeStamp");
    pub const VECTOR: Type = Type("Vector");

    pub(super) fn declared(declared: library::Type) -> Option<Type> {
        declared.class().map(|class| Type(class.name))
    }

    fn facts(self) -> Option<&'static Facts> {
        TYPES.get(self.0)
    }

    /// Whether a value of this type may pass for one of `other`.
    pub fn may_be(self, other: Type) -> bool {
        self.facts().zip(other.facts()).is_none_or(|(first, second)| are_related(first.class, second.class))
    }

    /// The suffix that every value of this type has under a name.
    pub fn suffix(self, name: &str) -> Option<Builtin> {
        self.facts()?.class.suffix(name).map(|entry| Builtin(Some(entry)))
    }

    pub fn has_open_suffixes(self) -> bool {
        OPEN_TYPES.contains(&self.0) || self.facts().is_none()
    }

    pub fn may_have_suffix(self, name: &str) -> bool {
        self.facts().is_none_or(|facts| facts.suffixes.contains_key(name))
    }

    pub fn may_set_suffix(self, name: &str) -> bool {
        self.facts().is_none_or(|facts| facts.suffixes.get(name) == Some(&true))
    }

    pub fn suffix_names<'a>(self) -> impl Iterator<Item = &'a str> {
        self.facts().into_iter().flat_map(|facts| facts.suffixes.keys()).map(|name| -> &'a str { name })
    }

    /// "a List" or "an Orbit".
    pub fn with_article(self) -> String {
        self.facts().map_or_else(|| format!("a {}", self.0), |facts| facts.class.with_article())
    }
}
