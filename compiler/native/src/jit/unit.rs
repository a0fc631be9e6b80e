//! One function that the JIT has compiled, and what happens when its fast version leaves.
//!
//! The general version is compiled at the first side exit. If exits keep coming, a guess was wrong.
//! Types are then inferred anew from what the program has loaded and stored since, and the function
//! is compiled again as a *cautious* version, which has a slow path wherever the first had a guard.
//! Calls go there from then on, and a running loop moves over at its head.
#![allow(unsafe_code)]

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

use kerbo_ir::analysis::Likely;
use kerbo_ir::ir::Function;
use kerbo_runtime::vm::abi::{Code, Context, Returned};
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::program::Program;
use kerbo_runtime::vm::stop::{Result, Stop};
use kerbo_runtime::vm::value::Value;
use kerbo_typed::{Options, Source, Versions};

use super::{CodeMemory, Jit, State, Stopwatch, cannot_compile};
use crate::codegen::Counterpart;

/// Compiling a function again costs about as much as this many side exits.
const EXITS_PER_WINDOW: u32 = 1000;

/// Exits that are further apart than this, in opcodes, cost too little to matter.
const TOLERABLE_INTERVAL: i64 = 5000;

pub(super) struct Unit {
    memory: Weak<RefCell<CodeMemory>>,
    state: Weak<RefCell<State>>,
    stopwatch: Stopwatch,
    function: Function,
    likely: Vec<Likely>,
    options: Options,
    /// It is the whole function, and not the rest of one call.
    is_whole: bool,
    versions: Versions,
    general: Cell<Option<Code>>,
    /// The exits in the current window, and the opcode count at its start.
    window: Cell<(u32, i64)>,
    /// The types that were inferred once a guess had proved wrong.
    revised: OnceCell<Vec<Likely>>,
    /// The cautious version that is entered at the heads of loops.
    cautious_loops: Cell<Option<Code>>,
}

impl Unit {
    /// `resumed` is what the rest of a call is about to be given, and `None` for a whole function.
    pub fn compile(
        jit: &Jit,
        function: Function,
        likely: Vec<Likely>,
        resumed: Option<&[Value]>,
        program: &Program,
    ) -> Result<(Rc<Self>, Code)> {
        let options = jit
            .memory
            .borrow_mut()
            .generator()
            .map_err(cannot_compile)?
            .options();
        let versions = Versions::new(
            &Source::new(&function, &likely, program, options)
                .resuming(resumed.unwrap_or_default()),
        );
        let unit = Rc::new(Self {
            memory: Rc::downgrade(&jit.memory),
            state: Rc::downgrade(&jit.state),
            stopwatch: jit.stopwatch.clone(),
            function,
            likely,
            options,
            is_whole: resumed.is_none(),
            versions,
            general: Cell::new(None),
            window: Cell::new((0, 0)),
            revised: OnceCell::new(),
            cautious_loops: Cell::new(None),
        });
        let handler = Counterpart::Handler {
            address: leave as Code as usize,
            data: Rc::as_ptr(&unit) as usize,
            values: unit.versions.most_handed_over(),
        };
        let code = unit.define(&unit.versions.fast, handler, program)?;
        Ok((unit, code))
    }

    fn source<'a>(&'a self, program: &'a Program, speculates: bool) -> Source<'a> {
        let revised = if speculates { None } else { self.revised.get() };
        Source::new(
            &self.function,
            revised.unwrap_or(&self.likely),
            program,
            Options {
                speculates,
                ..self.options
            },
        )
    }

    fn define(
        &self,
        version: &kerbo_typed::ir::Function,
        counterpart: Counterpart,
        program: &Program,
    ) -> Result<Code> {
        let memory = self.memory.upgrade().ok_or_else(is_gone)?;
        let mut memory = memory.borrow_mut();
        let generator = memory.generator().map_err(cannot_compile)?;
        let title = program.title_of_function(self.function.slot);
        let id = generator.declare(title).map_err(cannot_compile)?;
        // Only a function's calls of itself are direct, since any other may yet be compiled again.
        generator.declared.clear();
        if self.is_whole && version.start.is_some() {
            generator.declared.insert(self.function.slot, id);
        }
        generator
            .define(id, version, counterpart)
            .map_err(cannot_compile)?;
        Ok(generator.finalise(&[id]).map_err(cannot_compile)?[0])
    }

    /// Counts a side exit, and returns the general version.
    #[inline]
    fn note_exit(&self, machine: &Machine, count: i64) -> Result<Code> {
        let (exits, start) = self.window.get();
        self.window.set(if exits < EXITS_PER_WINDOW {
            (exits + 1, start)
        } else {
            (0, count)
        });
        if exits == EXITS_PER_WINDOW && count - start < i64::from(exits) * TOLERABLE_INTERVAL {
            self.give_up_guessing(machine)?;
        }
        self.general
            .get()
            .map_or_else(|| self.compile_general(&machine.program), Ok)
    }

    #[cold]
    fn compile_general(&self, program: &Program) -> Result<Code> {
        let _lap = self.stopwatch.start();
        let general = self.versions.general(&self.source(program, true));
        let code = self.define(&general, Counterpart::Caller, program)?;
        self.general.set(Some(code));
        Ok(code)
    }

    #[cold]
    fn give_up_guessing(&self, machine: &Machine) -> Result<()> {
        if self.revised.get().is_some() {
            return Ok(());
        }
        let _lap = self.stopwatch.start();
        let state = self.state.upgrade().ok_or_else(is_gone)?;
        let mut state = state.borrow_mut();
        state.update_inference(machine);
        state.inference.recall_resumed(&self.function, &self.likely);
        let revised = state.types(&self.function, machine);
        self.revised.get_or_init(|| revised);
        if !self.is_whole {
            return Ok(());
        }
        let cautious = Versions::new(&self.source(&machine.program, false));
        if !cautious.needs_general() {
            let code = self.define(&cautious.fast, Counterpart::None, &machine.program)?;
            // SAFETY: the code keeps to the convention, and lasts as long as the JIT.
            unsafe {
                machine
                    .context()
                    .install(self.function.slot, code, std::ptr::null())
            };
        }
        Ok(())
    }

    fn cautious_loops(&self, program: &Program) -> Result<Code> {
        if let Some(code) = self.cautious_loops.get() {
            return Ok(code);
        }
        let _lap = self.stopwatch.start();
        let code = self.define(
            &Versions::loops(&self.source(program, false)),
            Counterpart::Caller,
            program,
        )?;
        self.cautious_loops.set(Some(code));
        Ok(code)
    }
}

fn is_gone() -> Stop {
    cannot_compile("the JIT is gone")
}

kerbo_runtime::code! {
    unsafe fn leave(
        context: &Context,
        count: i64,
        depth: u64,
        unused: Value,
        exchange: *const Value,
        unit: usize,
    ) -> Returned {
        // SAFETY: a fast version passes its own unit, which the JIT keeps, and a filled exchange.
        // The versions called here take that exchange, and this frame owns nothing.
        unsafe {
            let unit = &*(unit as *const Unit);
            let caller = || context.caller_of(depth);
            let general = context.attempt(caller, |machine| unit.note_exit(machine, count));
            let returned = general(context, count, depth, unused, exchange, 0);
            if returned.value.is_present() || unit.revised.get().is_none() {
                return returned;
            }
            let loops = context.attempt(caller, |machine| unit.cautious_loops(&machine.program));
            loops(context, returned.counter, depth, unused, exchange, 0)
        }
    }
}
