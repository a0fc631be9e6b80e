//! Code that was compiled before a REBOOT, so that a loop of them compiles nothing anew and does
//! not grow in memory.
//!
//! What a file compiles to depends on the files loaded before it. The loads since each start are
//! therefore kept as paths through a tree, and code is used again only at the same place on a path.

use std::collections::HashMap;

use kerbo_ir::lower::Interface;
use kerbo_runtime::vm::machine::Script;

const ROOT: usize = 0;

#[derive(Default)]
pub(crate) struct LoadHistory {
    /// For each load, the place that it leads to, and its code.
    steps: HashMap<Load, (usize, Interface)>,
    place: usize,
}

/// All that decides what a script compiles to.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Load {
    place: usize,
    name: String,
    text: String,
    may_clobber: bool,
}

impl LoadHistory {
    pub fn next_load(&self, script: &Script, may_clobber: bool) -> Load {
        Load {
            place: self.place,
            name: script.name.clone(),
            text: script.text.clone(),
            may_clobber,
        }
    }

    /// Moves on, if this load has been made before.
    pub fn repeat(&mut self, load: &Load) -> Option<Interface> {
        let (place, interface) = self.steps.get(load)?;
        self.place = *place;
        Some(interface.clone())
    }

    pub fn add(&mut self, load: Load, interface: Interface) {
        self.place = self.steps.len() + 1;
        self.steps.insert(load, (self.place, interface));
    }

    /// Moves on past a load whose code the history need not supply.
    pub fn pass(&mut self, load: Load, interface: &Interface) {
        if self.repeat(&load).is_none() {
            self.add(load, interface.clone());
        }
    }

    pub fn restart(&mut self) {
        self.place = ROOT;
    }
}
