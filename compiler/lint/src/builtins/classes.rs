//! Types, and the suffixes that a value of each may have.

use std::sync::LazyLock;

use kerbo_runtime::vm::tables::{self, Class, api};
use rustc_hash::FxHashMap;

use super::Builtin;

/// A class or any that derives from it, by its name in kOS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(&'static str);

/// Types whose suffixes the script or other mods add to.
const OPEN_TYPES: &[&str] = &["Structure", "Lexicon", "Addons", "Addon", "PartModule"];

/// Each suffix, with whether it can be set.
type Suffixes = FxHashMap<&'static str, bool>;

static CLASSES: LazyLock<FxHashMap<&str, &Class>> = LazyLock::new(|| {
    let listed = tables::CLASSES.iter().copied().flatten();
    listed
        .flat_map(|class| class.lineage())
        .map(|class| (class.name, class))
        .collect()
});

/// For each class, the suffixes of its ancestors, itself and its descendants. It is built
/// on first use, since a plain run never needs it.
static SUFFIXES: LazyLock<FxHashMap<&str, Suffixes>> = LazyLock::new(|| {
    let mut declared: FxHashMap<&str, Vec<(&str, bool)>> = FxHashMap::default();
    for entry in api::entries() {
        declared
            .entry(entry.owner)
            .or_default()
            .extend(entry.names().map(|name| (name, entry.is_settable)));
    }
    for class in CLASSES.values() {
        let named = |entry: &'static tables::Builtin| {
            entry
                .names
                .iter()
                .map(|&name| (name, entry.setter.is_some()))
        };
        declared
            .entry(class.name)
            .or_default()
            .extend(class.suffixes.iter().flat_map(named));
    }
    let of_family = |class: &'static Class| {
        let relatives = CLASSES.values().filter(|other| are_related(class, other));
        let mut suffixes = Suffixes::default();
        for &(name, is_settable) in relatives
            .filter_map(|relative| declared.get(relative.name))
            .flatten()
        {
            *suffixes.entry(name).or_default() |= is_settable;
        }
        suffixes
    };
    CLASSES
        .iter()
        .map(|(&name, class)| (name, of_family(class)))
        .collect()
});

/// Whether one class is the other, or derives from it.
fn are_related(first: &'static Class, second: &'static Class) -> bool {
    let derives = |class: &'static Class, base: &Class| {
        class.lineage().any(|ancestor| ancestor.name == base.name)
    };
    derives(first, second) || derives(second, first)
}

impl Type {
    pub const BODY: Type = Type("Body");
    pub const BOOLEAN: Type = Type("Boolean");
    pub const DELEGATE: Type = Type("Delegate");
    pub const DIRECTION: Type = Type("Direction");
    pub const LEXICON: Type = Type("Lexicon");
    pub const LIST: Type = Type("List");
    pub const GEO_COORDINATES: Type = Type("GeoCoordinates");
    pub const NODE: Type = Type("Node");
    pub const PATH: Type = Type("Path");
    pub const SCALAR: Type = Type("Scalar");
    pub const STAGE: Type = Type("Stage");
    pub const STRING: Type = Type("String");
    pub const TIME_SPAN: Type = Type("TimeSpan");
    pub const TIME_STAMP: Type = Type("TimeStamp");
    pub const VECTOR: Type = Type("Vector");
    pub const VESSEL: Type = Type("Vessel");

    pub fn name(self) -> &'static str {
        self.0
    }

    /// The names of all of kOS's types, some of them twice.
    pub fn names() -> impl Iterator<Item = &'static str> {
        CLASSES
            .keys()
            .copied()
            .chain(api::entries().map(|entry| entry.owner))
    }

    pub(super) fn declared(declared: tables::Type) -> Option<Type> {
        declared.class().map(|class| Type(class.name))
    }

    fn class(self) -> Option<&'static Class> {
        CLASSES.get(self.0).copied()
    }

    fn suffixes(self) -> Option<&'static Suffixes> {
        SUFFIXES.get(self.0)
    }

    /// Whether a value of this type may pass for one of `other`.
    pub fn may_be(self, other: Type) -> bool {
        self.class()
            .zip(other.class())
            .is_none_or(|(first, second)| are_related(first, second))
    }

    /// The suffix that every value of this type has under a name.
    pub fn suffix(self, name: &str) -> Option<Builtin> {
        self.class()?.suffix(name).map(|entry| Builtin(Some(entry)))
    }

    pub fn has_open_suffixes(self) -> bool {
        OPEN_TYPES.contains(&self.0) || self.class().is_none()
    }

    pub fn may_have_suffix(self, name: &str) -> bool {
        self.suffixes()
            .is_none_or(|suffixes| suffixes.contains_key(name))
    }

    pub fn may_set_suffix(self, name: &str) -> bool {
        self.suffixes()
            .is_none_or(|suffixes| suffixes.get(name) == Some(&true))
    }

    pub fn suffix_names<'a>(self) -> impl Iterator<Item = &'a str> {
        self.suffixes()
            .into_iter()
            .flat_map(Suffixes::keys)
            .map(|name| -> &'a str { name })
    }

    /// "a List" or "an Orbit".
    pub fn with_article(self) -> String {
        self.class()
            .map_or_else(|| format!("a {}", self.0), Class::with_article)
    }
}
