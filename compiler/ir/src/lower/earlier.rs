//! What a file's meaning owes to the files loaded before it.
//!
//! A bare name is a call if an earlier file defines it (`run/names_known_by_load_order`). A loader
//! at run time knows the answer. An executable does not, so its code tests a flag that is set when
//! the file is loaded.

use std::collections::BTreeMap;

use kerbo_grammar::ast::File;
use kerbo_runtime::vm::program::{Program, Slot, SlotId};
use kerbo_sema::names::{CallableKind, Resolution};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// Asked of a name: does an earlier file define it as this?
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Question {
    Callable,
    Function,
    Lock,
}

impl Question {
    pub fn is_met_by(self, kind: CallableKind) -> bool {
        matches!(
            (self, kind),
            (Self::Callable, _)
                | (Self::Function, CallableKind::Function)
                | (Self::Lock, CallableKind::Lock)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    /// It depends on the order of loading.
    Maybe,
}

/// What is known of the files that are loaded before the one being lowered.
pub trait EarlierFiles {
    fn answer(&self, name: &str, question: Question) -> Answer;

    /// The names that are or may be locks, in a fixed order.
    fn locks(&self) -> Vec<String>;
}

/// The global functions and locks of the files loaded so far. The first definition of a name stays.
#[derive(Clone, Default)]
pub struct KnownCallables {
    kinds: BTreeMap<String, CallableKind>,
    /// The names that the next file to define them may have, as in a terminal.
    replaceable: FxHashSet<String>,
}

impl KnownCallables {
    pub fn add(&mut self, defined: &[(String, CallableKind)]) {
        for (name, kind) in defined {
            self.kinds.entry(name.clone()).or_insert(*kind);
        }
    }

    /// Lets each name that is known now be defined once more.
    pub fn allow_replacing(&mut self) {
        self.replaceable = self.kinds.keys().cloned().collect();
    }

    /// Forgets the names that a file is about to define anew.
    pub fn make_way_for(&mut self, syntax: &File) {
        if self.replaceable.is_empty() {
            return;
        }
        for (name, _) in Resolution::new(syntax).scopes.global_callables() {
            if self.replaceable.remove(&name) {
                self.kinds.remove(&name);
            }
        }
    }

    pub fn holds(&self, name: &str, question: Question) -> bool {
        self.kinds
            .get(name)
            .is_some_and(|&kind| question.is_met_by(kind))
    }
}

impl EarlierFiles for KnownCallables {
    fn answer(&self, name: &str, question: Question) -> Answer {
        if self.holds(name, question) {
            Answer::Yes
        } else {
            Answer::No
        }
    }

    fn locks(&self) -> Vec<String> {
        self.kinds
            .keys()
            .filter(|name| self.holds(name, Question::Lock))
            .cloned()
            .collect()
    }
}

/// What a file's code takes for granted about earlier files.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Assumptions {
    /// Each slot must be made present if the answer is yes.
    pub flags: BTreeMap<(String, Question), SlotId>,
    /// The names for which some question was answered with no.
    denied: FxHashSet<String>,
    /// If the file has an UNLOCK ALL, the earlier locks that it covers.
    unlocks: Option<Vec<String>>,
}

impl Assumptions {
    /// Whether code that was lowered with no answer but `No` and `Maybe` is right after `known`.
    /// `expected` tells which of those definitions the lowering allowed for.
    pub fn hold(
        &self,
        known: &KnownCallables,
        expected: impl Fn(&str, CallableKind) -> bool,
    ) -> bool {
        known
            .kinds
            .iter()
            .filter(|&(name, &kind)| !expected(name, kind))
            .all(|(name, &kind)| {
                let is_missed_lock = kind == CallableKind::Lock
                    && self
                        .unlocks
                        .as_ref()
                        .is_some_and(|locks| !locks.contains(name));
                !self.denied.contains(name) && !is_missed_lock
            })
    }
}

/// A fact that is known now, or when the file is loaded.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fact {
    Holds(bool),
    Flag(SlotId),
}

/// Asks about earlier files, and records what the answers made the lowering assume.
pub(super) struct LoadOrder<'a> {
    earlier: &'a dyn EarlierFiles,
    pub assumptions: Assumptions,
}

impl<'a> LoadOrder<'a> {
    pub fn new(earlier: &'a dyn EarlierFiles) -> Self {
        Self {
            earlier,
            assumptions: Assumptions::default(),
        }
    }

    pub fn ask(&mut self, program: &mut Program, name: &str, question: Question) -> Fact {
        match self.earlier.answer(name, question) {
            Answer::Yes => Fact::Holds(true),
            Answer::No => {
                if !self.assumptions.denied.contains(name) {
                    self.assumptions.denied.insert(name.to_owned());
                }
                Fact::Holds(false)
            }
            Answer::Maybe => {
                let flag = self.assumptions.flags.entry((name.to_owned(), question));
                Fact::Flag(*flag.or_insert_with(|| program.slot(Slot::Hidden)))
            }
        }
    }

    /// The earlier locks, for an UNLOCK ALL.
    pub fn locks(&mut self) -> Vec<String> {
        self.assumptions
            .unlocks
            .insert(self.earlier.locks())
            .clone()
    }
}
