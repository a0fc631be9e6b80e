//! What is built into kOS, read from the runtime's tables.
//!
//! The list of kOS's API says which names exist. Arguments and results are known only for those
//! that kerbo models.

mod classes;

use std::sync::LazyLock;

pub use classes::Type;
use kerbo_runtime::vm::tables::{self, api};
use rustc_hash::FxHashSet;

use crate::script::signature::Arity;

/// The functions in whose arguments a bare word is the name of a file or volume.
const PATH_FUNCTIONS: &[&str] = &[
    "cd",
    "chdir",
    "copypath",
    "create",
    "createdir",
    "deletepath",
    "exists",
    "movepath",
    "open",
    "path",
    "readjson",
    "volume",
    "writejson",
];

/// A function, variable or suffix, with its table entry if kerbo models it.
#[derive(Clone, Copy)]
pub struct Builtin(Option<&'static tables::Builtin>);

impl Builtin {
    pub fn arity(self) -> Arity {
        let range = self.method().map(tables::Builtin::argument_range);
        range.map_or(Arity::ANY, |(least, most)| Arity { least, most })
    }

    /// The type of each parameter, where it is restricted.
    pub fn parameters(self) -> impl Iterator<Item = Option<Type>> {
        self.method()
            .into_iter()
            .flat_map(|method| method.parameters)
            .map(|parameter| Type::declared(parameter.accepts))
    }

    pub fn result(self) -> Option<Type> {
        Type::declared(self.0?.result)
    }

    /// The type that a variable or suffix must be set to, where it is restricted. The tables give
    /// only the type that it reads as, which is the same but for the controls and a few others.
    pub fn setter(self) -> Option<Type> {
        let entry = self.0.filter(|entry| entry.setter.is_some())?;
        self.result()
            .filter(|_| !["options", "shipname"].contains(&entry.name()))
    }

    pub fn is_method(self) -> bool {
        self.method().is_some()
    }

    fn method(self) -> Option<&'static tables::Builtin> {
        self.0.filter(|entry| entry.is_method())
    }
}

pub fn function(name: &str) -> Option<Builtin> {
    let modelled = tables::function(name);
    (modelled.is_some() || api::is_function(name)).then_some(Builtin(modelled))
}

pub fn variable(name: &str) -> Option<Builtin> {
    api::variable(name).map(|_| Builtin(tables::variable(name)))
}

pub fn is_name(name: &str) -> bool {
    variable(name).or_else(|| function(name)).is_some()
}

pub fn is_settable(name: &str) -> bool {
    api::variable(name).is_some_and(|entry| entry.is_settable)
}

pub fn takes_paths(function: &str) -> bool {
    PATH_FUNCTIONS.contains(&function)
}

/// The names of all functions and variables.
pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| api::global_names().collect());
    NAMES.iter().map(|name| -> &'a str { name })
}

static SUFFIXES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    let suffixes = api::entries()
        .filter(|entry| matches!(entry.kind, api::Kind::Suffix | api::Kind::Resource));
    suffixes.flat_map(api::Entry::names).collect()
});

/// Whether any type has this suffix.
pub fn is_suffix(name: &str) -> bool {
    SUFFIXES.contains(name)
}

pub fn suffix_names<'a>() -> impl Iterator<Item = &'a str> {
    SUFFIXES.iter().map(|name| -> &'a str { name })
}
