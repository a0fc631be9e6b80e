//! What an executable carries besides its code: the program's tables, and its scripts as source.

mod compiled;
mod lower;
mod sources;

use std::collections::BTreeMap;

use kerbo_ir::lower::{Answer, CallableKind, EarlierFiles, Interface, Question};
use kerbo_runtime::vm::program::{FileId, Program, SlotId};
use serde::{Deserialize, Serialize};

pub use self::compiled::CompiledImage;
pub use self::lower::{BuildOptions, LoweredProgram};

/// It is read only by the runtime that was linked with it, so the format needs no version.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Image {
    pub program: Program,
    /// The entry script first.
    pub files: Vec<CarriedFile>,
    /// The slots of the compiled functions, in the order of the table of their addresses.
    pub functions: Vec<SlotId>,
    pub clobber_builtins: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CarriedFile {
    /// Its path in the archive.
    pub path: String,
    pub source: FileId,
    /// `None` if the file does not compile. It then fails when it is run, as in kOS.
    pub interface: Option<Interface>,
    pub needs_clobbering: bool,
}

impl Image {
    pub fn to_bytes(&self) -> Vec<u8> {
        // Only a writer can make this fail, and there is none.
        postcard::to_stdvec(self).unwrap_or_default()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes).ok()
    }
}

/// Which of an image's files define each global function and lock.
#[derive(Default)]
pub struct Definers(BTreeMap<String, Vec<(usize, CallableKind)>>);

impl Definers {
    pub fn add(&mut self, file: usize, defined: &[(String, CallableKind)]) {
        for (name, kind) in defined {
            self.0.entry(name.clone()).or_default().push((file, *kind));
        }
    }

    /// What `name` may have been defined as before `file` is loaded. Nothing is before the entry script.
    pub(crate) fn kinds_before(
        &self,
        file: usize,
        name: &str,
    ) -> impl Iterator<Item = CallableKind> {
        let definitions = self.0.get(name).filter(|_| file != 0).into_iter().flatten();
        definitions
            .filter(move |(definer, _)| *definer != file)
            .map(|&(_, kind)| kind)
    }

    pub fn before(&self, file: usize) -> impl EarlierFiles {
        Before {
            definers: self,
            file,
        }
    }
}

struct Before<'a> {
    definers: &'a Definers,
    file: usize,
}

impl EarlierFiles for Before<'_> {
    fn answer(&self, name: &str, question: Question) -> Answer {
        let is_possible = self
            .definers
            .kinds_before(self.file, name)
            .any(|kind| question.is_met_by(kind));
        if is_possible {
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
