//! What a debugger sees of a running script.
//!
//! Code that is lowered for an observed machine reports each statement through a probe, and keeps
//! every local in a frame. The first variable of such a frame is a string with the names of the
//! others. Code for any other machine has neither, so it pays nothing.
#![allow(unsafe_code)]

use std::rc::Rc;

use super::{Failure, Machine, Priority};
use crate::vm::abi::Place;
use crate::vm::heap::{Frame, Trace};
use crate::vm::stop::Result;
use crate::vm::value::Value;

/// A point at which code reports to the observer. It is no safepoint and costs no opcodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe {
    /// A file, function, lock or trigger has been called.
    Entry,
    /// A statement is about to run, or a loop to go back to its head.
    Statement,
    /// WAIT UNTIL is about to sleep again.
    Retest,
}

impl Probe {
    const ALL: [Self; 3] = [Self::Entry, Self::Statement, Self::Retest];

    /// The operand that stands for it in code.
    pub fn operand(self) -> Value {
        Value::counter(self as u32)
    }
}

#[derive(Clone, Copy)]
pub enum Event<'a> {
    Probe(Probe),
    /// The program is about to end. Its calls can still be inspected.
    Failure(&'a Failure),
}

pub trait Observer {
    /// The event is at [`Machine::current_place`]. Returns whether to pause the machine's task.
    fn observe(&self, machine: &mut Machine, event: Event) -> bool;
}

#[derive(Trace)]
pub(super) struct Observation {
    #[trace(unsafe_ignore)]
    observer: Rc<dyn Observer>,
    /// The innermost frame of each call as of its last probe, outermost call first.
    environments: Vec<Value>,
}

/// A local that exists now.
pub struct Local {
    /// As its declaration spells it.
    pub name: String,
    /// Whether it is a function or lock, whose value is its delegate.
    pub is_callable: bool,
    pub value: Value,
}

impl Local {
    /// What follows the name of a function or lock in a frame's list of names.
    pub const CALLABLE_MARK: char = '*';
}

#[doc(hidden)]
impl Machine {
    /// This must come before any script is loaded.
    pub fn set_observer(&mut self, observer: Rc<dyn Observer>) {
        self.observation = Some(Box::new(Observation {
            observer,
            environments: Vec::new(),
        }));
    }

    pub fn is_observed(&self) -> bool {
        self.observation.is_some()
    }

    /// Where the script is, for as long as it is paused or being observed.
    pub fn current_place(&self) -> Place {
        self.place
    }

    /// The priority of the code that is running.
    pub fn priority(&self) -> Priority {
        self.scheduler.priority()
    }

    /// Reports a probe.
    ///
    /// # Safety
    /// `environment` must be zero, or a frame of code that was lowered to be observed.
    pub unsafe fn probe(&mut self, place: Place, probe: Value, environment: Value) -> Result<()> {
        if self.priority() != Priority::Uninterrupted
            && let Some(observation) = &mut self.observation
        {
            let callers = usize::from(place.depth()).saturating_sub(1);
            observation.environments.resize(callers, Value::ZERO);
            observation.environments.push(environment);
            self.notify(place, Event::Probe(Probe::ALL[probe.as_counter() as usize]));
        }
        self.check_interrupt()
    }

    /// What runs off the clock, as a debugger's own expressions do, is not the script's doing.
    pub(super) fn notify(&mut self, place: Place, event: Event) {
        let observer = match &self.observation {
            Some(it) if self.priority() != Priority::Uninterrupted => it.observer.clone(),
            _ => return,
        };
        let outer = std::mem::replace(&mut self.place, place);
        let pauses = observer.observe(self, event);
        // A paused task may never go on, so this frame must own nothing by then.
        drop(observer);
        if pauses {
            self.pause();
        }
        self.place = outer;
    }

    /// The locals that the call at `depth` can see, for each scope from the innermost outward.
    pub fn locals_at(&self, depth: usize) -> Vec<Vec<Local>> {
        let environment = self
            .observation
            .as_ref()
            .and_then(|it| it.environments.get(depth.checked_sub(1)?));
        let mut next = environment.copied().unwrap_or(Value::ZERO);
        let mut scopes = Vec::new();
        while next != Value::ZERO {
            // SAFETY: the caller of `probe` has promised a frame, and its parent is one or zero.
            let frame = unsafe { Frame::from_value(next) };
            scopes.push(locals_of(frame));
            next = frame.parent();
        }
        scopes
    }
}

fn locals_of(frame: Frame) -> Vec<Local> {
    let mut values = frame.variables().iter().map(|variable| variable.get());
    let names = values.next().and_then(Value::as_text);
    let names = names.map(|names| names.to_string()).unwrap_or_default();
    let local = |(name, value): (&str, Value)| Local {
        name: name.trim_end_matches(Local::CALLABLE_MARK).to_owned(),
        is_callable: name.ends_with(Local::CALLABLE_MARK),
        value,
    };
    let named = names.split_terminator(' ').zip(values).map(local);
    named.filter(|local| local.value.is_present()).collect()
}
