//! What a carried file must allow for in the files that may be loaded before it.

use std::collections::BTreeMap;

use kerbo_ir::lower::{Answer, CallableKind, EarlierFiles, Question};

/// Which of an image's files define each global function and lock.
#[derive(Default)]
pub struct Definers(BTreeMap<String, Vec<(usize, CallableKind)>>);

impl Definers {
    pub fn add(&mut self, file: usize, defined: &[(String, CallableKind)]) {
        for (name, kind) in defined {
            self.0.entry(name.clone()).or_default().push((file, *kind));
        }
    }

    /// What may come before a file that is loaded only once. Nothing is before the entry script.
    pub fn before(&self, file: usize) -> impl EarlierFiles {
        self.earlier(file, false)
    }

    /// A file that can be loaded again may come after any file, and after a copy of itself.
    pub(crate) fn earlier(&self, file: usize, is_reloadable: bool) -> Earlier<'_> {
        Earlier {
            definers: self,
            file,
            is_reloadable,
        }
    }
}

pub(crate) struct Earlier<'a> {
    definers: &'a Definers,
    file: usize,
    is_reloadable: bool,
}

impl Earlier<'_> {
    /// What `name` may have been defined as.
    pub fn kinds(&self, name: &str) -> impl Iterator<Item = CallableKind> {
        let may_be_earlier =
            |definer| self.is_reloadable || (self.file != 0 && definer != self.file);
        let definitions = self.definers.0.get(name).into_iter().flatten();
        definitions
            .filter(move |&&(definer, _)| may_be_earlier(definer))
            .map(|&(_, kind)| kind)
    }
}

impl EarlierFiles for Earlier<'_> {
    fn answer(&self, name: &str, question: Question) -> Answer {
        if self.kinds(name).any(|kind| question.is_met_by(kind)) {
            Answer::Maybe
        } else {
            Answer::No
        }
    }

    fn locks(&self) -> Vec<String> {
        self.definers
            .0
            .keys()
            .filter(|name| self.answer(name, Question::Lock) == Answer::Maybe)
            .cloned()
            .collect()
    }
}
