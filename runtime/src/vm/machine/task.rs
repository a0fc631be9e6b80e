//! A script's own stack.
//!
//! A script runs as a coroutine. WAIT is then a call, and a trigger a nested call; several processors can take
//! turns; and an error just leaves the stack, so that compiled code never tests a result.
#![allow(unsafe_code)]

use std::ptr;

use corosensei::stack::{DefaultStack, Stack};
use corosensei::{Coroutine, CoroutineResult, Yielder};

use super::Machine;
use crate::vm::abi::Place;
use crate::vm::heap::Delegate;
use crate::vm::program::Site;
use crate::vm::stop::{Result, Stop};

/// Room for the deepest calls, and for the compiler on top of them. Only what is touched costs memory.
const STACK_BYTES: usize = 128 << 20;

/// How a program stopped, and where.
#[derive(Clone, Debug)]
pub struct Failure {
    pub stop: Stop,
    /// Innermost first. Empty if no script code was running.
    pub stack: Vec<Site>,
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self {
            stop,
            stack: Vec::new(),
        }
    }
}

pub enum Progress {
    /// The script called [`Machine::pause`].
    Paused,
    Finished(std::result::Result<(), Failure>),
}

enum Request {
    /// With the lowest address of the stack that is in use.
    Collect(usize),
    Pause,
    Abort(Failure),
}

/// How code on the script's stack gets off it.
pub(super) struct StackLink {
    yielder: *const Yielder<(), Request>,
    /// A lock whose value was refused: the error belongs to it, not to the code that its trigger interrupted.
    culprit: Option<Site>,
}

impl Default for StackLink {
    fn default() -> Self {
        Self {
            yielder: ptr::null(),
            culprit: None,
        }
    }
}

/// A machine with a program on its stack.
pub struct Task {
    /// Owned, but as a pointer, since the coroutine holds it too.
    machine: *mut Machine,
    coroutine: Coroutine<(), Request, Result<()>>,
    stack_base: usize,
}

impl Task {
    /// Prepares to run `program`, which is the only place from which script code may be called.
    pub fn new(
        machine: Box<Machine>,
        program: impl FnOnce(&mut Machine) -> Result<()> + 'static,
    ) -> std::io::Result<Self> {
        let stack = DefaultStack::new(STACK_BYTES)?;
        let stack_base = stack.base().get();
        let machine = Box::into_raw(machine);
        let coroutine = Coroutine::with_stack(stack, move |yielder, ()| {
            // SAFETY: the task owns the machine, and touches it only while this coroutine is suspended.
            let machine = unsafe { &mut *machine };
            machine.stack.yielder = yielder;
            program(machine)
        });
        Ok(Self {
            machine,
            coroutine,
            stack_base,
        })
    }

    pub fn machine(&mut self) -> &mut Machine {
        // SAFETY: the coroutine is not running, since that takes this same borrow.
        unsafe { &mut *self.machine }
    }

    /// Runs until the program pauses or ends. A task that has finished stays so.
    pub fn resume(&mut self) -> Progress {
        while !self.coroutine.done() {
            match self.coroutine.resume(()) {
                CoroutineResult::Yield(Request::Collect(top)) => self.collect(top),
                CoroutineResult::Yield(Request::Pause) => return Progress::Paused,
                CoroutineResult::Yield(Request::Abort(failure)) => {
                    return self.finish(Err(failure));
                }
                CoroutineResult::Return(result) => {
                    return self.finish(result.map_err(Failure::from));
                }
            }
        }
        Progress::Finished(Ok(()))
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
        self.leave_stack();
        // SAFETY: the pointer came from a box, and `drop` skips a null one.
        unsafe { Box::from_raw(std::mem::replace(&mut self.machine, ptr::null_mut())) }
    }

    fn finish(&mut self, result: std::result::Result<(), Failure>) -> Progress {
        self.leave_stack();
        // An interruption is reported even if the program has ended before it could notice.
        Progress::Finished(match (self.machine().check_interrupt(), result) {
            (Err(stop), Err(failure)) => Err(Failure { stop, ..failure }),
            (Err(stop), Ok(())) => Err(stop.into()),
            (Ok(()), result) => result,
        })
    }

    fn leave_stack(&mut self) {
        if self.coroutine.started() {
            // SAFETY: nothing refers to the stack. Frames that call script code own nothing that must be dropped.
            unsafe { self.coroutine.force_reset() };
        }
        let machine = self.machine();
        machine.stack = StackLink::default();
        machine.place = Place::default();
        machine.registers.top.set(0);
    }

    fn collect(&mut self, top: usize) {
        // SAFETY: the addresses lie in the coroutine's stack. Volatile, since some were never written.
        let stack = (top..self.stack_base)
            .step_by(8)
            .map(|address| unsafe { (address as *const u64).read_volatile() });
        let machine = self.machine();
        let mut tracer = machine
            .heap
            .begin_collection(stack.chain(machine.registers.in_use()));
        machine.trace_roots(&mut tracer);
        machine.heap.finish_collection(tracer);
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        if !self.machine.is_null() {
            self.leave_stack();
            // SAFETY: the pointer came from a box, and the coroutine is gone.
            drop(unsafe { Box::from_raw(self.machine) });
        }
    }
}

impl Machine {
    fn suspend(&mut self, request: Request) {
        // SAFETY: the yielder lives on the stack that this runs on, and is null when there is none.
        if let Some(yielder) = unsafe { self.stack.yielder.as_ref() } {
            // The other side of the switch changes the machine.
            std::hint::black_box(&mut *self);
            yielder.suspend(request);
            std::hint::black_box(&mut *self);
        }
    }

    /// Returns from [`Task::resume`], so that another processor can have its turn.
    pub fn pause(&mut self) {
        self.suspend(Request::Pause);
    }

    /// Collects from the other stack, since the switch puts every register on this one.
    #[inline(never)]
    pub(super) fn collect(&mut self) {
        const SWITCH_FRAMES: usize = 2048;
        let marker = 0_u64;
        self.suspend(Request::Collect(
            ptr::from_ref(std::hint::black_box(&marker)) as usize - SWITCH_FRAMES,
        ));
    }

    pub(super) fn blame(&mut self, lock: Delegate) {
        self.stack.culprit = self.program.site_of_function(lock.function());
    }

    /// Ends the program from `place`. Only code that the machine has called may use this.
    #[cold]
    pub fn abort(&mut self, place: Place, stop: Stop) -> ! {
        let mut stack: Vec<Site> = self.stack.culprit.take().into_iter().collect();
        let mut place = place;
        while place.depth() > 0 {
            let before = stack.len();
            stack.extend(self.program.inline_chain(place.site()));
            let calls = (stack.len() - before).max(1) as u16;
            place = self
                .context
                .recorded_call(place.depth().saturating_sub(calls));
        }
        self.suspend(Request::Abort(Failure { stop, stack }));
        std::process::abort()
    }
}
