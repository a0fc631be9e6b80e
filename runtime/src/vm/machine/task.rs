//! Tasks: the way into a machine from outside, with a stack for its scripts to run on.
#![allow(unsafe_code)]

use std::{io, mem, ptr};

use super::Machine;
use super::stack::{Collection, Failure, Fiber, ScriptStack, Step};
use crate::vm::abi::Place;
use crate::vm::heap::Delegate;
use crate::vm::stop::{Reason, Result, Stop};
use crate::vm::value::Value;

pub enum Progress {
    /// The script called [`Machine::pause`].
    Paused,
    Finished(std::result::Result<(), Failure>),
}

/// A machine with a program on its stack.
pub struct Task {
    /// The task owns the machine, but as a pointer, since the fiber holds it too.
    owned: *mut Machine,
    /// The same machine, as a paused fiber has lent it.
    lent: *mut Machine,
    /// It is dropped as soon as it has finished.
    fiber: Option<Fiber>,
}

impl Task {
    /// Prepares to run `program`. A script's failure leaves the stack at once, so `program` must
    /// own nothing that needs a drop while it calls script code or sleeps. A panic in it is a
    /// failure too.
    pub fn new(
        machine: Box<Machine>,
        program: impl FnOnce(&mut Machine) -> Result<()> + 'static,
    ) -> io::Result<Self> {
        let machine = Box::into_raw(machine);
        let mut task = Self {
            owned: machine,
            lent: machine,
            fiber: None,
        };
        let program = |machine: &mut Machine| program(machine).map(|()| Value::ZERO);
        // SAFETY: the task drops the fiber before the machine, and uses only `lent` meanwhile.
        task.fiber = Some(unsafe { Fiber::new(machine, Collection::Allowed, program) }?);
        Ok(task)
    }

    pub fn machine(&mut self) -> &mut Machine {
        // SAFETY: the fiber is not running, since that takes this same borrow.
        unsafe { &mut *self.lent }
    }

    /// Runs until the program pauses or ends. A task that has finished stays so.
    pub fn resume(&mut self) -> Progress {
        match self.fiber.as_mut().map(Fiber::resume) {
            Some(Step::Paused(machine)) => {
                self.lent = machine;
                Progress::Paused
            }
            Some(Step::Finished(result)) => {
                self.drop_fiber();
                Progress::Finished(self.report(result.err()))
            }
            None => Progress::Finished(Ok(())),
        }
    }

    /// Runs to the end, through any pauses.
    pub fn run(&mut self) -> std::result::Result<(), Failure> {
        loop {
            if let Progress::Finished(result) = self.resume() {
                return result;
            }
        }
    }

    /// Ends the task, if it has not ended, and gives the machine back for another.
    pub fn into_machine(mut self) -> Box<Machine> {
        self.drop_fiber();
        // SAFETY: the pointer came from a box, and `drop` skips a null one.
        unsafe { Box::from_raw(mem::replace(&mut self.owned, ptr::null_mut())) }
    }

    /// An interruption is reported even if the program has ended before it could notice. Only a
    /// panic matters more.
    fn report(&mut self, failure: Option<Failure>) -> std::result::Result<(), Failure> {
        match (failure, self.machine().check_interrupt()) {
            (Some(failure), Err(stop)) if !failure.stop.is_internal() => {
                Err(Failure { stop, ..failure })
            }
            (Some(failure), _) => Err(failure),
            (None, interruption) => interruption.map_err(Failure::from),
        }
    }

    fn drop_fiber(&mut self) {
        self.fiber = None;
        self.lent = self.owned;
        let machine = self.machine();
        machine.stack = ScriptStack::NONE;
        machine.place = Place::default();
        machine.registers.top.set(0);
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        if !self.owned.is_null() {
            self.fiber = None;
            // SAFETY: the pointer came from a box, and the fiber is gone.
            drop(unsafe { Box::from_raw(self.owned) });
        }
    }
}

impl Machine {
    /// Calls `delegate` on a stack of its own, so that its failure comes back to the caller.
    ///
    /// It needs no task, but it is slow to start, and no garbage is collected meanwhile. After a
    /// failure, [`Machine::recover`] makes the machine fit to go on.
    #[doc(hidden)]
    pub fn try_call(
        &mut self,
        delegate: Delegate,
        arguments: &[Value],
    ) -> std::result::Result<Value, Failure> {
        let bound = self.heap.bound_delegate(delegate, arguments);
        let stack = mem::replace(&mut self.stack, ScriptStack::NONE);
        let place = self.place;
        let top = self.registers.top.get();
        let caller = self.context.machine.get();
        let result = run_to_end(self, bound);
        self.stack = stack;
        self.place = place;
        self.registers.top.set(top);
        self.context.machine.set(caller);
        result
    }
}

fn run_to_end(machine: &mut Machine, delegate: Delegate) -> std::result::Result<Value, Failure> {
    let program = move |machine: &mut Machine| Ok(machine.call(delegate, &[]));
    // SAFETY: the fiber is dropped before this borrow ends, and nothing else uses it meanwhile.
    let fiber = unsafe { Fiber::new(machine, Collection::Forbidden, program) };
    let mut fiber = fiber.map_err(|error| {
        let message = format!("there is no memory for the script's stack: {error}");
        Failure::from(Stop::from(Reason::Limit(message)))
    })?;
    loop {
        if let Step::Finished(result) = fiber.resume() {
            return result;
        }
    }
}
