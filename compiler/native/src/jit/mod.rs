//! The JIT: compiles the functions and loops that the interpreter finds hot.
#![allow(unsafe_code)]

mod memory;
mod stopwatch;
mod unit;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use kerbo_interp::Tier;
use kerbo_ir::analysis::{FlowGraph, Kinds, Likely, TypeInference};
use kerbo_ir::ir::{BlockId, Function, Op};
use kerbo_ir::passes::{self, Functions};
use kerbo_runtime::vm::abi::Code;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::stop::{Reason, Result, Stop};
use kerbo_runtime::vm::value::Value;
pub(crate) use memory::CodeMemory;
use stopwatch::Stopwatch;
use unit::Unit;

/// Each is for one machine.
pub struct Jit {
    is_eager: bool,
    haste: i64,
    stopwatch: Stopwatch,
    memory: Rc<RefCell<CodeMemory>>,
    state: Rc<RefCell<State>>,
}

/// Up to this many functions, types are inferred anew after each load. Beyond it, that would take quadratic time.
const MOST_FUNCTIONS_INFERRED_AGAIN: usize = 500;

/// Setting Cranelift up takes about as long as interpreting this many opcodes, and inferring the
/// types of one instruction as long as the second number.
const OPCODES_TO_SET_UP: i64 = 1_000_000;
const OPCODES_TO_INFER: i64 = 1000;

/// A script that has waited for this many ticks is flying. Most of its time then goes to the flight
/// model, which compiling does not speed up, so it must run for longer to repay the set-up.
const TICKS_OF_A_FLIGHT: u64 = 100;
const OPCODES_TO_SET_UP_IN_FLIGHT: i64 = 8_000_000;

#[derive(Default)]
struct State {
    functions: Functions,
    inference: TypeInference,
    /// The functions that have been loaded since `inference` was last brought up to date.
    unseen: Vec<Rc<Function>>,
    /// The instructions of all the functions.
    size: usize,
    /// What the function that is about to be compiled has been given.
    observed: Vec<Value>,
    /// Their code holds their addresses.
    units: Vec<Rc<Unit>>,
}

impl Jit {
    /// An eager JIT compiles every function at its first call, which tests the code generator on short scripts.
    pub fn new(is_eager: bool) -> Self {
        Self {
            is_eager,
            haste: 1,
            stopwatch: Stopwatch::default(),
            memory: Rc::default(),
            state: Rc::default(),
        }
    }

    /// Finds loops hot `haste` times sooner, so that short scripts test on-stack replacement.
    #[doc(hidden)]
    pub fn hasty(haste: i64) -> Self {
        Self {
            haste,
            ..Self::new(false)
        }
    }

    /// The time that all its compiling has taken so far.
    #[doc(hidden)]
    pub fn compile_time(&self) -> Duration {
        self.stopwatch.total()
    }
}

impl State {
    fn update_inference(&mut self, machine: &Machine) {
        let unseen = std::mem::take(&mut self.unseen);
        if self.functions.len() - unseen.len() > MOST_FUNCTIONS_INFERRED_AGAIN {
            self.inference
                .extend(unseen.iter().map(Rc::as_ref), &machine.program);
        } else if !unseen.is_empty() {
            self.inference =
                TypeInference::infer(self.functions.values().map(Rc::as_ref), &machine.program);
        }
        self.inference.observe_globals(machine);
    }

    fn types(&self, function: &Function, machine: &Machine) -> Vec<Likely> {
        self.inference
            .types(function, &FlowGraph::new(function), &machine.program)
    }

    fn compile(
        &mut self,
        jit: &Jit,
        machine: &mut Machine,
        mut function: Function,
        resumed: Option<&[Value]>,
    ) -> Result<Code> {
        passes::optimise(
            &mut function,
            &self.functions,
            &self.inference,
            &mut machine.program,
        );
        machine.link()?;
        let likely = self.types(&function, machine);
        let (unit, code) = Unit::compile(jit, function, likely, resumed, &machine.program)?;
        self.units.push(unit);
        Ok(code)
    }
}

fn cannot_compile(cause: impl std::fmt::Display) -> Stop {
    Reason::Limit(format!(
        "cannot compile to native code ({cause}); try --engine interp"
    ))
    .into()
}

/// Frames and counters are no script's values, so what may be one is made absent.
fn hide_internal(rest: &Function, values: &mut [Value]) {
    for instruction in &rest.values {
        if let Op::Resumed(position, kinds) = instruction.op
            && kinds.contains(Kinds::INTERNAL)
            && kinds != Kinds::ANY
            && let Some(value) = values.get_mut(position as usize)
        {
            *value = Value::ABSENT;
        }
    }
}

// SAFETY: the code comes from `codegen`, and its memory is freed only when the JIT is dropped.
unsafe impl Tier for Jit {
    fn add(&self, function: Rc<Function>) {
        let mut state = self.state.borrow_mut();
        state.size += function.instructions().count();
        state.functions.insert(function.slot, function.clone());
        state.unseen.push(function);
    }

    fn is_affordable(&self, machine: &Machine, opcodes: i64) -> bool {
        let state = self.state.borrow();
        let clock = &machine.clock;
        let ticks_of_work = opcodes / clock.instructions_per_tick();
        let has_waited = clock.tick() > ticks_of_work as u64 + TICKS_OF_A_FLIGHT;
        let set_up = if has_waited {
            OPCODES_TO_SET_UP_IN_FLIGHT
        } else {
            OPCODES_TO_SET_UP
        };
        self.haste > 1
            || state.unseen.is_empty()
            || opcodes >= set_up + OPCODES_TO_INFER * state.size as i64
    }

    fn haste(&self) -> i64 {
        self.haste
    }

    fn observe(&self, values: &[Value]) {
        self.state.borrow_mut().observed = values.to_vec();
    }

    fn compile(&self, machine: &mut Machine, function: &Function) -> Result<Code> {
        let _lap = self.stopwatch.start();
        let mut state = self.state.borrow_mut();
        let arguments = std::mem::take(&mut state.observed);
        state.update_inference(machine);
        state.inference.observe_arguments(function.slot, &arguments);
        state.compile(self, machine, function.clone(), None)
    }

    fn compile_rest(
        &self,
        machine: &mut Machine,
        function: &Function,
        header: BlockId,
    ) -> Result<Code> {
        let _lap = self.stopwatch.start();
        let rest = passes::rest_from(function, header, &machine.program);
        let mut state = self.state.borrow_mut();
        let mut values = std::mem::take(&mut state.observed);
        hide_internal(&rest, &mut values);
        state.update_inference(machine);
        state
            .inference
            .expect_resumed(function, header, &machine.program);
        state.inference.observe_resumed(&values);
        state.compile(self, machine, rest, Some(&values))
    }

    fn is_eager(&self) -> bool {
        self.is_eager
    }
}
