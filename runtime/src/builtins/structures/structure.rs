//! The suffixes that every value has.

use super::serial::Record;
use crate::builtins::prelude::*;
use crate::vm::tables::api;

class! {
    /// The ancestor of every type.
    pub STRUCTURE = "Structure", |machine, this: Value| {
        /// The printed form.
        "tostring"() -> Text => machine.text_of(this)?;
        /// The name of the type.
        "typename"() -> &str => this.class().name;
        /// Whether the type is `name`, or derives from it.
        "istype"(name: Text) -> bool => this.class().lineage().any(|class| class.is_named(name));
        /// The type and its ancestors.
        "inheritance"() -> String =>
            this.class().lineage().map(|class| class.name).collect::<Vec<_>>().join(" derived from ");
        /// Whether WRITEJSON can save it.
        "isserializable"() -> bool => Record::of(this).is_some();
        /// Whether there is a suffix called `name`. A lexicon's keys count.
        "hassuffix"(name: Text) -> bool => has_suffix(this, name);
        /// The names of the suffixes, sorted and in upper case. A lexicon's keys count, as they are
        /// spelt.
        "suffixnames"() -> Vec<String> => suffix_names(this);
    }
}

class! {
    /// A number.
    pub SCALAR = "Scalar": STRUCTURE, |machine, this: f64| {}
}

class! {
    /// True or False.
    pub BOOLEAN = "Boolean": STRUCTURE, |machine, this: bool| {}
}

fn is_name(text: &str) -> bool {
    text.starts_with(|letter: char| letter.is_alphabetic() || letter == '_')
        && text
            .chars()
            .all(|letter| letter.is_alphanumeric() || letter == '_')
}

fn has_suffix(object: Value, name: Text) -> bool {
    let spelling = name.to_string().to_lowercase();
    let is_key = object
        .as_lexicon()
        .is_some_and(|lexicon| lexicon.find(name.into()).is_some());
    let class = object.class();
    is_key && is_name(&spelling) || class.has_suffix(&spelling) && !is_resource(class, &spelling)
}

/// kOS reads a resource as if it were a suffix, but does not list it as one.
fn is_resource(class: &Class, name: &str) -> bool {
    api::is_resource(name) && !api::has_suffix(class.name, name)
}

fn suffix_names(object: Value) -> Vec<String> {
    let mut names: Vec<_> = object
        .class()
        .suffix_names()
        .into_iter()
        .filter(|name| !is_resource(object.class(), name))
        .map(str::to_uppercase)
        .collect();
    if let Some(lexicon) = object.as_lexicon() {
        names.extend(
            lexicon
                .iter()
                .filter_map(|(key, _)| String::from_value(key))
                .filter(|key| is_name(key)),
        );
        names.sort_by_cached_key(|name| name.to_lowercase());
    }
    names
}
