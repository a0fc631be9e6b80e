//! Running other files. Each path is compiled once, when it is first run, by a loader that the
//! runtime is given.

use std::rc::Rc;

use kerbo_encoding::Encoding;
use rustc_hash::FxHashMap;

use super::Machine;
use crate::vm::heap::{Delegate, Trace};
use crate::vm::program::Slot;
use crate::vm::stop::Result;
use crate::vm::value::Value;

/// The source of one file.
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
}

pub trait Loader {
    /// Compiles `script` for `machine`, knowing the files loaded before it, and returns its body.
    fn load(&self, machine: &mut Machine, script: &Script) -> Result<Delegate>;

    /// Fails as `load` would, and changes nothing.
    fn check(&self, machine: &Machine, script: &Script) -> Result<()>;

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
