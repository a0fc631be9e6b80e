//! One kOS processor, as a value: many can run side by side.
//!
//! Each part of [`Machine`] owns its own state. What stays a method of the machine is what may run
//! script code, which can reach every part.

mod clock;
mod host;
mod linker;
mod meter;
mod observer;
mod options;
mod registers;
mod scheduler;
mod scripts;
mod stack;
mod task;

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use clock::{Clock, TICK_SECONDS};
#[doc(hidden)]
pub use host::HostFunction;
use host::HostFunctions;
use linker::Linker;
pub use meter::{Costs, Meter};
use observer::Observation;
#[doc(hidden)]
pub use observer::{Event, Local, Observer, Probe};
pub use options::{Options, Settings};
pub use registers::RegisterStack;
#[doc(hidden)]
pub use scheduler::NativeTrigger;
use scheduler::Scheduler;
pub use scheduler::{Control, NEVER, Priority, Watcher};
use scripts::Scripts;
pub use scripts::{Loader, Script};
pub use stack::Failure;
use stack::ScriptStack;
pub use task::{Progress, Task};

use crate::vm::abi::{Context, Place};
use crate::vm::heap::{Heap, Trace, Tracer};
use crate::vm::interrupt::Interrupt;
use crate::vm::library::{Installed, Library};
use crate::vm::program::Program;
use crate::vm::stop::Result;
use crate::vm::tables::{Builtin, Effect};
use crate::vm::value::Value;

/// `heap`, `program` and `registers` belong together: none may be swapped for another machine's.
pub struct Machine {
    pub heap: Heap,
    pub clock: Clock,
    pub settings: Settings,
    /// The terminal, the volumes and all else that the library keeps between calls.
    pub computer: <Installed as Library>::Computer,
    /// The script's windows, drawings and voices.
    pub interface: <Installed as Library>::Windows,
    /// The link to the world.
    pub flight: <Installed as Library>::Flight,
    pub program: Program,
    pub registers: RegisterStack,
    /// There is one only in a run that is measured.
    pub meter: Option<Box<Meter>>,
    pub(crate) context: Rc<Context>,
    /// Where the script last entered a part of the runtime that may call it back.
    pub(crate) place: Place,
    pub(in crate::vm) linker: Linker,
    pub(in crate::vm) stack: ScriptStack,
    pub(crate) scripts: Scripts,
    scheduler: Scheduler,
    host_functions: HostFunctions,
    /// There is one only in a run that is debugged.
    observation: Option<Box<Observation>>,
}

impl Machine {
    /// The machine is boxed, since a running script holds its address.
    pub fn new(program: Program, loader: Rc<dyn Loader>, options: Options) -> Box<Self> {
        let context = Context::new();
        let devices = Installed::devices(options.computer, options.flight);
        let mut machine = Box::new(Self {
            heap: Heap::new(context.clone(), options.heap, devices.interrupt),
            clock: Clock::new(context.clone(), options.settings.instructions_per_tick),
            settings: options.settings,
            computer: devices.computer,
            interface: devices.windows,
            flight: devices.flight,
            program,
            registers: RegisterStack::default(),
            meter: None,
            context,
            place: Place::default(),
            linker: Linker::default(),
            stack: ScriptStack::NONE,
            scripts: Scripts::new(loader),
            scheduler: Scheduler::default(),
            host_functions: HostFunctions::default(),
            observation: None,
        });
        Installed::attach(&mut machine);
        machine
    }

    /// Has this machine stop with `Reason::Interrupted` soon after any thread sets `flag`.
    #[doc(hidden)]
    pub fn interrupt_on(&mut self, flag: Arc<AtomicBool>) {
        self.heap.interrupt = Interrupt::from_flag(flag);
    }

    /// Fails if the run has been asked to stop.
    #[doc(hidden)]
    #[inline(always)]
    pub fn check_interrupt(&self) -> Result<()> {
        self.heap.interrupt.check()
    }

    /// Native code tests for an interruption only now and then. After work on this many items, the
    /// test is made at once, so that a loop of long operations still stops soon.
    #[inline]
    pub(crate) fn note_work(&mut self, items: usize) {
        const MOST_UNNOTED: usize = 256;
        if items > MOST_UNNOTED && self.check_interrupt().is_err() {
            self.alert_watchers();
        }
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Calls a built-in function, or reads or sets a built-in variable. One that touches the world
    /// is a safepoint.
    #[inline]
    pub fn call_builtin(
        &mut self,
        place: impl FnOnce() -> Place,
        builtin: &Builtin,
        name: Value,
        arguments: &[Value],
    ) -> Result<Value> {
        if builtin.effect == Effect::World {
            self.call_world_builtin(place(), builtin, name, arguments)
        } else {
            builtin.call_awake(self, name, arguments)
        }
    }

    #[inline(never)]
    fn call_world_builtin(
        &mut self,
        place: Place,
        builtin: &Builtin,
        name: Value,
        arguments: &[Value],
    ) -> Result<Value> {
        self.pass_safepoint(place)?;
        builtin.call(self, name, arguments)
    }

    fn trace_roots(&self, tracer: &mut Tracer) {
        // Every field is named, so that a new one cannot be left out by accident.
        let Self {
            context,
            program,
            scheduler,
            scripts,
            computer,
            flight,
            interface,
            observation,
            // The collector scans these two conservatively.
            registers: _,
            stack: _,
            // The linker's strings are all in slots, and the rest hold no values.
            linker: _,
            heap: _,
            clock: _,
            settings: _,
            meter: _,
            place: _,
            host_functions: _,
        } = self;
        context.first_slots(program.slot_count()).trace(tracer);
        scheduler.trace(tracer);
        scripts.trace(tracer);
        observation.trace(tracer);
        Trace::trace(computer, tracer);
        Trace::trace(flight, tracer);
        Trace::trace(interface, tracer);
    }
}
