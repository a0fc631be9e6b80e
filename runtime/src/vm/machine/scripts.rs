//! Running other files. Each path is compiled once, when it is first run, by a loader that the
//! runtime is given.

use std::borrow::Cow;
use std::rc::Rc;

use kerbo_encoding::Encoding;
use rustc_hash::FxHashMap;

use super::Machine;
use crate::vm::heap::{Delegate, Trace};
use crate::vm::program::Slot;
use crate::vm::stop::Result;
use crate::vm::value::Value;

/// How the game's compiled files start: packed, and in older releases plain.
const BYTECODE_MAGICS: [&[u8; 4]; 2] = [b"\x1F\x8B\x08\x00", b"k\x03XE"];

/// The source of one file, or else the game's bytecode, with one character for each byte.
#[derive(Clone, Debug)]
pub struct Script {
    /// What diagnostics call it.
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
}

impl Script {
    /// A script that was not read from a file.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            encoding: Encoding::Utf8,
        }
    }

    /// The script that a file holds, if it is of the game's bytecode.
    #[doc(hidden)]
    pub fn of_bytecode(name: &str, file: &[u8]) -> Option<Self> {
        let is_bytecode = BYTECODE_MAGICS.contains(&file.first_chunk()?);
        is_bytecode.then(|| {
            Self::new(
                name,
                String::from_iter(file.iter().copied().map(char::from)),
            )
        })
    }

    #[doc(hidden)]
    pub fn is_bytecode(&self) -> bool {
        is_bytecode(&self.text)
    }

    /// What a file holds whose script has this text.
    #[doc(hidden)]
    pub fn stored(text: &str) -> Cow<'_, [u8]> {
        if is_bytecode(text) {
            text.chars().map(|letter| letter as u8).collect()
        } else {
            text.as_bytes().into()
        }
    }
}

fn is_bytecode(text: &str) -> bool {
    let starts_with = |magic: &[u8; 4]| text.chars().take(4).eq(magic.map(char::from));
    BYTECODE_MAGICS.into_iter().any(starts_with)
}

pub trait Loader {
    /// Compiles `script` for `machine`, knowing the files loaded before it, and returns its body.
    fn load(&self, machine: &mut Machine, script: &Script) -> Result<Delegate>;

    /// Fails as `load` would, and changes nothing.
    fn check(&self, machine: &Machine, script: &Script) -> Result<()>;

    /// Fails as `check` does, and else gives the game's bytecode for `script`, if it can make that.
    #[doc(hidden)]
    fn generate_bytecode(&self, machine: &Machine, script: &Script) -> Result<Option<Vec<u8>>> {
        self.check(machine, script).map(|()| None)
    }

    /// From now on no file counts as loaded before.
    fn forget(&self) {}
}

#[derive(Trace)]
pub(crate) struct Scripts {
    #[trace(unsafe_ignore)]
    loader: Rc<dyn Loader>,
    /// The body of each file, by its resolved path.
    loaded: FxHashMap<String, Delegate>,
}

impl Scripts {
    pub(super) fn new(loader: Rc<dyn Loader>) -> Self {
        Self {
            loader,
            loaded: FxHashMap::default(),
        }
    }

    pub fn body_of(&self, path: &str) -> Option<Delegate> {
        self.loaded.get(path).copied()
    }
}

impl Machine {
    /// Compiles `script` as the file at the resolved path `path`.
    pub fn load(&mut self, path: String, script: &Script) -> Result<Delegate> {
        let body = Rc::clone(&self.scripts.loader).load(self, script)?;
        self.scripts.loaded.insert(path, body);
        Ok(body)
    }

    pub fn check(&self, script: &Script) -> Result<()> {
        self.scripts.loader.check(self, script)
    }

    pub(crate) fn generate_bytecode(&self, script: &Script) -> Result<Option<Vec<u8>>> {
        self.scripts.loader.generate_bytecode(self, script)
    }

    /// Has each file read again when it is next run.
    pub fn forget_files(&mut self) {
        self.scripts.loaded.clear();
    }

    /// Drops the triggers and globals, and has each file compiled afresh when it is next run.
    pub(crate) fn forget_program(&mut self) {
        self.drop_triggers();
        self.forget_files();
        self.scripts.loader.forget();
        for (id, slot) in self.program.globals() {
            self.context.cell(id).set(Value::ABSENT);
            // Native code that outlives the program must not take the name to be still bound.
            if matches!(slot, Slot::Callable(_)) {
                self.context.cell(id.second()).set(Value::ZERO);
            }
        }
        self.bind_host_functions();
    }
}
