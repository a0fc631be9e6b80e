//! Completion of names and suffixes, from the library's tables and the globals that exist. It runs
//! no code.

use std::collections::{BTreeMap, BTreeSet};

use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::program::Slot;
use kerbo_runtime::vm::tables::{self, CLASSES, Class, api};

const KEYWORDS: &str = "break choose clearscreen compile declare defined else false for from function global local lock \
    parameter preserve print reboot remove return runoncepath runpath set shutdown switch then toggle true unlock unset \
    until wait when";
const COMMANDS: [&str; 6] = ["help", "pause", "quit", "reset", "resume", "status"];

/// The script's globals, each with its class if it is a variable.
#[derive(Default)]
pub struct Vocabulary(BTreeMap<String, Option<&'static Class>>);

impl Vocabulary {
    pub fn of(machine: &Machine) -> Self {
        let mut globals: BTreeMap<_, _> = machine
            .global_names()
            .into_iter()
            .map(|name| (name, None))
            .collect();
        for (id, slot) in machine.program.slots() {
            if let Slot::Variable(name) = slot
                && let value = machine.read_slot(*id)
                && value.is_present()
            {
                globals.insert(name.clone(), Some(value.class()));
            }
        }
        Self(globals)
    }

    /// Where the word at the end of `text` begins, and what it could become.
    pub fn complete(&self, text: &str) -> (usize, Vec<String>) {
        let (before, word) = split_last_word(text);
        let words: BTreeSet<&str> = match before.strip_suffix(':') {
            Some("") => COMMANDS.into(),
            Some(object) => match self.class_of(object) {
                Some(class) => class.suffix_names().into_iter().collect(),
                None => CLASSES
                    .iter()
                    .copied()
                    .flatten()
                    .flat_map(|class| class.suffix_names())
                    .collect(),
            },
            None => {
                let mut names: BTreeSet<&str> = self.0.keys().map(String::as_str).collect();
                names.extend(
                    api::global_names()
                        .chain(KEYWORDS.split(' '))
                        .collect::<Vec<_>>(),
                );
                names
            }
        };
        let word = word.to_lowercase();
        (
            before.len(),
            words
                .into_iter()
                .filter(|whole| whole.starts_with(&word))
                .map(str::to_owned)
                .collect(),
        )
    }

    /// Of the chain of names, such as `ship:orbit`, that `text` ends with.
    fn class_of(&self, text: &str) -> Option<&'static Class> {
        let start = text
            .trim_end_matches(|letter| is_in_name(letter) || letter == ':')
            .len();
        let chain = text[start..].to_lowercase();
        let mut names = chain.split(':');
        let first = names.next()?;
        let class = self
            .0
            .get(first)
            .copied()
            .unwrap_or_else(|| tables::variable(first)?.result.class())?;
        names.try_fold(class, |class, name| class.suffix(name)?.result.class())
    }
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn split_last_word(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(is_in_name).len())
}

#[cfg(test)]
mod tests {
    use super::Vocabulary;

    #[test]
    fn suffixes_follow_the_declared_types() {
        let complete = |text| Vocabulary::default().complete(text);
        assert_eq!(
            complete("print SHIP:orbit:Apo"),
            (17, vec!["apoapsis".to_owned()])
        );
        assert_eq!(complete("ship:velocity:su").1, ["suffixnames", "surface"]);
        assert_eq!(complete("f(é):normali").1, ["normalized"]);
        assert_eq!(complete("unlo").1, ["unlock"]);
        assert_eq!(complete(":qu").1, ["quit"]);
    }
}
