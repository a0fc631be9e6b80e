//! A script's own stack.
//!
//! A script runs as a coroutine. WAIT is then a call, and a trigger a nested call; several
//! processors can take turns; and an error just leaves the stack, so that generated code never
//! tests a result.
//!
//! Nothing on a stack that is left gets dropped, so no frame that calls script code may own
//! anything. Those frames are the engines', the scheduler's, the watchers' and the task's own. A
//! built-in is never among them: it asks to sleep, and the scheduler does so after it has returned.
//!
//! Only one side of a switch has the machine. The script's side lends its borrow with each request.
#![allow(unsafe_code)]

use std::hint::black_box;
use std::{io, mem, ptr};

use corosensei::stack::{DefaultStack, Stack};
use corosensei::{Coroutine, CoroutineResult, Yielder};

use super::{Event, Machine};
use crate::vm::abi::Place;
use crate::vm::heap::Delegate;
use crate::vm::program::Site;
use crate::vm::stop::{Result, Stop, catch_panic};
use crate::vm::value::Value;

/// Room for the deepest calls, and for the compiler on top of them. Only what is touched costs
/// memory.
const STACK_BYTES: usize = 128 << 20;

/// The runtime calls no script code with less than this left.
const RESERVED_BYTES: usize = 16 << 20;

/// More than the frames of a switch take, even in a debug build.
const SWITCH_WORDS: usize = 512;

/// How a program stopped, and where.
#[derive(Clone, Debug)]
pub struct Failure {
    pub stop: Stop,
    /// The innermost call is first. It is empty if no script code was running.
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

enum Request {
    /// The address is below all that is on the stack.
    Collect(*mut Machine, usize),
    Pause(*mut Machine),
    Leave(Failure),
}

/// What the machine knows of the stack that it is running on.
pub(in crate::vm) struct ScriptStack {
    /// It is null while the machine is on no script's stack, as when its task is paused.
    yielder: *const Yielder<(), Request>,
    /// The lowest address from which script code may be called.
    floor: usize,
    /// How many triggers are running within each other.
    pub(super) nested_triggers: u32,
    /// A lock whose value was refused. The error belongs to it, not to the code that its trigger
    /// interrupted.
    pub(super) culprit: Option<Site>,
}

impl ScriptStack {
    pub(super) const NONE: Self = Self {
        yielder: ptr::null(),
        floor: usize::MAX,
        nested_triggers: 0,
        culprit: None,
    };

    pub fn is_in_use(&self) -> bool {
        !self.yielder.is_null()
    }

    /// Whether this is a script's stack, with room for a call.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        let marker = mem::MaybeUninit::<u8>::uninit();
        marker.as_ptr().addr() > self.floor
    }
}

/// Whether a fiber may collect garbage.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Collection {
    Allowed,
    /// The code that started the fiber holds values on a stack that the collector does not scan.
    Forbidden,
}

/// A stack with a program on it, seen from outside.
pub(super) struct Fiber {
    coroutine: Coroutine<(), Request, Result<Value>>,
    base: usize,
    collection: Collection,
}

pub(super) enum Step {
    /// The machine may be used through this pointer until the fiber is resumed or dropped.
    Paused(*mut Machine),
    Finished(std::result::Result<Value, Failure>),
}

impl Fiber {
    /// # Safety
    /// `machine` must outlive the fiber. Once the fiber has begun, and until it has finished or is
    /// dropped, the machine may be used only as [`Step::Paused`] lends it.
    pub unsafe fn new(
        machine: *mut Machine,
        collection: Collection,
        program: impl FnOnce(&mut Machine) -> Result<Value> + 'static,
    ) -> io::Result<Self> {
        let stack = DefaultStack::new(STACK_BYTES)?;
        let base = stack.base().get();
        let coroutine = Coroutine::with_stack(stack, move |yielder, ()| {
            // SAFETY: the caller's promise.
            let machine = unsafe { &mut *machine };
            machine.stack = ScriptStack {
                yielder,
                floor: base - STACK_BYTES + RESERVED_BYTES,
                ..ScriptStack::NONE
            };
            catch_panic(|| program(machine))
        });
        Ok(Self {
            coroutine,
            base,
            collection,
        })
    }

    /// Must not be called again once it has finished.
    pub fn resume(&mut self) -> Step {
        loop {
            match self.coroutine.resume(()) {
                CoroutineResult::Yield(Request::Collect(machine, top)) => {
                    // SAFETY: the script's side has lent the machine until it is resumed.
                    if let Err(stop) = self.collect(unsafe { &mut *machine }, top) {
                        return Step::Finished(Err(stop.into()));
                    }
                }
                CoroutineResult::Yield(Request::Pause(machine)) => return Step::Paused(machine),
                CoroutineResult::Yield(Request::Leave(failure)) => {
                    return Step::Finished(Err(failure));
                }
                CoroutineResult::Return(result) => {
                    return Step::Finished(result.map_err(Failure::from));
                }
            }
        }
    }

    fn collect(&self, machine: &mut Machine, top: usize) -> Result<()> {
        if self.collection == Collection::Forbidden || !machine.heap.can_collect() {
            return Ok(());
        }
        // SAFETY: the addresses lie in the part of the stack that has been touched. The read is
        // volatile, since some of the words are padding.
        let word_at = |address| unsafe { (address as *const u64).read_volatile() };
        debug_assert!(
            (0..SWITCH_WORDS / 4).all(|word| word_at(top + 8 * word) == 0),
            "the switch has come near the end of its room"
        );
        let stack = (top..self.base).step_by(8).map(word_at);
        let collected = catch_panic(|| {
            let words = stack.chain(machine.registers.in_use());
            let mut tracer = machine.heap.begin_collection(words);
            machine.trace_roots(&mut tracer);
            machine.heap.finish_collection(tracer);
            Ok(())
        });
        collected.inspect_err(|_| machine.heap.abandon_collection())
    }
}

impl Drop for Fiber {
    fn drop(&mut self) {
        if self.coroutine.started() {
            // SAFETY: nothing refers to the stack, and its frames own nothing that needs a drop.
            unsafe { self.coroutine.force_reset() };
        }
    }
}

/// Clears the room in which the caller's next call will put its frames, and gives its lowest
/// address. The collector can then read all of it, even where a stack's pages are only committed
/// as they are touched, as on Windows.
#[inline(never)]
fn clear_room_for_switch() -> usize {
    let mut room = [0_u64; SWITCH_WORDS];
    black_box(&mut room).as_ptr().expose_provenance()
}

impl Machine {
    /// Returns from [`Task::resume`](super::Task::resume), so that another processor can have its
    /// turn. Outside a task it does nothing.
    pub fn pause(&mut self) {
        let stack = mem::replace(&mut self.stack, ScriptStack::NONE);
        // SAFETY: the yielder lives on the stack that this runs on, and is null if there is none.
        if let Some(yielder) = unsafe { stack.yielder.as_ref() } {
            yielder.suspend(Request::Pause(self));
        }
        self.stack = stack;
    }

    /// Collects from the other stack, since the switch puts every register on this one.
    #[inline(never)]
    pub(super) fn collect(&mut self) {
        // SAFETY: the yielder lives on the stack that this runs on, and is null if there is none.
        if let Some(yielder) = unsafe { self.stack.yielder.as_ref() } {
            let top = clear_room_for_switch();
            yielder.suspend(Request::Collect(self, top));
        }
    }

    pub(super) fn blame(&mut self, lock: Delegate) {
        self.stack.culprit = self.program.site_of_function(lock.function());
    }

    /// Ends the program from `place`.
    ///
    /// # Safety
    /// No frame on the script's stack may own anything that needs a drop.
    #[cold]
    #[inline(never)]
    pub(crate) unsafe fn leave_stack(&mut self, place: Place, stop: Stop) -> ! {
        // SAFETY: the yielder lives on the stack that this runs on, and is null if there is none.
        let Some(yielder) = (unsafe { self.stack.yielder.as_ref() }) else {
            panic!("a script failed outside a task: {:?}", stop.reason());
        };
        let stack = self.backtrace(place);
        let failure = Failure { stop, stack };
        self.notify(place, Event::Failure(&failure));
        yielder.suspend(Request::Leave(failure));
        unreachable!("a stack that was left is never resumed")
    }

    fn backtrace(&mut self, mut place: Place) -> Vec<Site> {
        let mut sites = Vec::from_iter(self.stack.culprit.take());
        while place.depth() > 0 {
            let before = sites.len();
            sites.extend(self.program.inline_chain(place.site()));
            let calls = (sites.len() - before).max(1) as u16;
            place = self
                .context
                .recorded_call(place.depth().saturating_sub(calls));
        }
        sites
    }
}
