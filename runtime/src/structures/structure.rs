//! The suffixes that every value has.

use super::serial::Record;
use crate::prelude::*;

class! {
    /// The ancestor of every type.
    pub STRUCTURE = "Structure", |machine, this: Value| {
        /// The printed form.
        "tostring"() -> Text => machine.text_of(this)?;
        /// The name of the type.
        "typename"() -> &str => this.class().name;
        /// Whether the type is `name`, or derives from it.
        "istype"(name: String) -> bool => this.class().lineage().any(|class| class.name.eq_ignore_ascii_case(&name));
        /// The type and its ancestors.
        "inheritance"() -> String => this.class().lineage().map(|class| class.name).collect::<Vec<_>>().join(" derived from ");
        /// Whether WRITEJSON can save it.
        "isserializable"() -> bool => Record::of(this).is_some();
        /// Whether there is a suffix called `name`. A lexicon's keys count.
        "hassuffix"(name: Text) -> bool => has_suffix(this, name);
        /// The names of the suffixes, sorted and in upper case.
        "suffixnames"() -> Vec<String> => this.class().suffix_names().into_iter().map(str::to_uppercase).collect();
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

fn has_suffix(object: Value, name: Text) -> bool {
    let spelling = name.to_string().to_lowercase();
    let is_name = spelling.starts_with(|letter: char| letter.is_alphabetic() || letter == '_')
        && spelling.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let is_key = object.as_lexicon().is_some_and(|lexicon| lexicon.find(name.into()).is_some());
    is_key && is_name || object.class().has_suffix(&spelling)
}
