//! A debugger's hold on a run: it sees each processor's statements, and can halt them all.

use std::cell::{Cell, OnceCell};
use std::rc::{Rc, Weak};

use kerbo_engine::ScriptLoader;
use kerbo_runtime::vm::machine::{Event, Machine, Observer};

use super::processors::Processors;

pub trait Debugger {
    /// Returns whether the world is to halt here.
    fn observe(&self, processor: Inspected, event: Event) -> bool;

    /// Is given every processor that is running, the main one first. The world stands still until
    /// this returns. To end the run instead, set its interrupt flag.
    fn halt(&self, processors: &mut [Inspected]);
}

/// A processor that is not running just now.
pub struct Inspected<'a> {
    /// The main processor is 0. Each time that another starts, it gets the next number.
    pub number: usize,
    pub name: &'a str,
    pub machine: &'a mut Machine,
    pub loader: &'a ScriptLoader,
}

/// The debugger's observer on one machine.
pub(super) struct Hook {
    pub debugger: Rc<dyn Debugger>,
    number: usize,
    name: String,
    loader: Rc<ScriptLoader>,
    /// Only the main processor has these.
    pub others: OnceCell<Weak<Processors>>,
    /// Another processor runs inside the main one, so it pauses to have that one halt the world.
    pub wants_halt: Cell<bool>,
    /// How many other processors the main one has started.
    started: Cell<usize>,
}

impl Hook {
    pub fn attach_to_main(
        debugger: Rc<dyn Debugger>,
        machine: &mut Machine,
        loader: &Rc<ScriptLoader>,
    ) -> Rc<Self> {
        Self::attach(debugger, 0, "main", machine, loader)
    }

    pub fn attach_to_another(
        &self,
        name: &str,
        machine: &mut Machine,
        loader: &Rc<ScriptLoader>,
    ) -> Rc<Self> {
        self.started.update(|count| count + 1);
        let debugger = self.debugger.clone();
        Self::attach(debugger, self.started.get(), name, machine, loader)
    }

    fn attach(
        debugger: Rc<dyn Debugger>,
        number: usize,
        name: &str,
        machine: &mut Machine,
        loader: &Rc<ScriptLoader>,
    ) -> Rc<Self> {
        let hook = Rc::new(Self {
            debugger,
            number,
            name: name.to_owned(),
            loader: loader.clone(),
            others: OnceCell::new(),
            wants_halt: Cell::new(false),
            started: Cell::new(0),
        });
        machine.set_observer(hook.clone());
        hook
    }

    pub fn inspect<'a>(&'a self, machine: &'a mut Machine) -> Inspected<'a> {
        Inspected {
            number: self.number,
            name: &self.name,
            machine,
            loader: &self.loader,
        }
    }
}

impl Observer for Hook {
    fn observe(&self, machine: &mut Machine, event: Event) -> bool {
        if !self.debugger.observe(self.inspect(machine), event) {
            return false;
        }
        if self.number > 0 {
            self.wants_halt.set(true);
            return true;
        }
        match self.others.get().and_then(Weak::upgrade) {
            Some(others) => others.halt_from_main(machine),
            None => self.debugger.halt(&mut [self.inspect(machine)]),
        }
        false
    }
}
