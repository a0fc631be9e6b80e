//! One kOS processor, as a value: many can run side by side.

mod clock;
mod controls;
mod host;
mod linking;
mod meter;
mod queues;
mod registers;
mod scheduler;
mod scripts;
mod task;
mod triggers;
mod watchers;

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use clock::{Clock, TICK_SECONDS};
pub use controls::Control;
#[doc(hidden)]
pub use host::HostFunction;
pub use meter::{Costs, Meter};
pub use registers::RegisterStack;
use rustc_hash::FxHashMap;
pub use scripts::{Loader, Script};
pub use task::{Failure, Progress, Task};
pub use triggers::Priority;
pub use watchers::{NEVER, Watcher};

use crate::builtins::computer::{Computer, ComputerOptions};
use crate::builtins::flight::{Flight, FlightOptions, Lookout};
use crate::builtins::windows::Interface;
use crate::vm::abi::{Context, Place};
use crate::vm::heap::{Heap, HeapOptions, Text, Tracer};
use crate::vm::interrupt::Interrupt;
use crate::vm::program::Program;
use crate::vm::stop::Result;
use crate::vm::tables::{Builtin, Class, Effect};
use crate::vm::value::Value;

#[derive(Default)]
pub struct Options {
    pub heap: HeapOptions,
    pub computer: ComputerOptions,
    pub flight: FlightOptions,
    pub settings: Settings,
}

/// The parts of CONFIG that the language itself depends on.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// At the start. Afterwards the clock has it.
    pub instructions_per_tick: u32,
    /// NaN and infinity are errors.
    pub safe_mode: bool,
    pub clobber_builtins: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            instructions_per_tick: 200,
            safe_mode: true,
            clobber_builtins: false,
        }
    }
}

pub struct Machine {
    pub heap: Heap,
    pub clock: Clock,
    pub settings: Settings,
    /// Terminal, volumes and all else that the library keeps between calls.
    pub computer: Computer,
    pub interface: Interface,
    pub flight: Flight,
    pub program: Program,
    pub registers: RegisterStack,
    /// Only in a run that is measured.
    pub meter: Option<Box<Meter>>,
    pub(crate) context: Rc<Context>,
    /// Where the script last entered a part of the runtime that may call it back.
    pub(crate) place: Place,
    /// By class, and by name as one of `constants`.
    pub(crate) found_suffixes: FxHashMap<(*const Class, Value), Option<&'static Builtin>>,
    host_functions: host::HostFunctions,
    linked_slots: usize,
    constants: FxHashMap<String, Text>,
    triggers: queues::Triggers,
    watchers: watchers::Watchers,
    scripts: scripts::Scripts,
    stack: task::StackLink,
}

impl Machine {
    /// Boxed, since a running script holds its address.
    pub fn new(program: Program, loader: Rc<dyn Loader>, options: Options) -> Box<Self> {
        let context = Context::new();
        let interrupt = Interrupt::from_function(options.computer.interrupted);
        let mut machine = Box::new(Self {
            heap: Heap::new(context.clone(), options.heap, interrupt),
            clock: Clock::new(context.clone(), options.settings.instructions_per_tick),
            settings: options.settings,
            host_functions: host::HostFunctions::default(),
            computer: Computer::new(options.computer),
            flight: Flight::new(options.flight),
            interface: Interface::default(),
            program,
            registers: RegisterStack::default(),
            meter: None,
            context,
            place: Place::default(),
            found_suffixes: FxHashMap::default(),
            linked_slots: 0,
            constants: FxHashMap::default(),
            triggers: queues::Triggers::default(),
            watchers: watchers::Watchers::default(),
            scripts: scripts::Scripts::new(loader),
            stack: task::StackLink::default(),
        });
        machine.watch(Rc::new(Lookout));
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

    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Calls a built-in function, or reads or sets a built-in variable. One that touches the world is a safepoint.
    #[inline]
    pub fn call_builtin(
        &mut self,
        place: impl FnOnce() -> Place,
        builtin: &Builtin,
        name: Value,
        arguments: &[Value],
    ) -> Result<Value> {
        if builtin.effect == Effect::World {
            self.pass_safepoint(place())?;
        }
        builtin.call(self, name, arguments)
    }

    fn trace_roots(&self, tracer: &mut Tracer) {
        tracer.values(
            self.context
                .first_slots(self.program.slot_count())
                .iter()
                .map(|slot| slot.get()),
        );
        self.triggers.trace(tracer);
        self.watchers.trace(tracer);
        self.scripts.trace(tracer);
        self.computer.trace(tracer);
        self.flight.trace(tracer);
        self.interface.trace(tracer);
    }
}
