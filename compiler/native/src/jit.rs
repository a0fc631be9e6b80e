//! The JIT: compiles the functions and loops that the interpreter finds hot.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::rc::Rc;

use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, default_libcall_names};
use kerbo_engine::Error;
use kerbo_interp::Tier;
use kerbo_ir::analysis::Expectations;
use kerbo_ir::ir::{BlockId, Function};
use kerbo_ir::passes::{self, Functions};
use kerbo_runtime::vm::abi::Code;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::program::Program;
use kerbo_runtime::vm::stop::{Reason, Result, Stop};

use crate::Target;
use crate::module::{self, Generator};

/// Code in memory, which is freed with this.
#[derive(Default)]
pub(crate) struct CodeMemory(Option<Generator<JITModule>>);

impl CodeMemory {
    /// Cranelift is set up only when there is something to compile.
    pub fn generator(&mut self) -> std::result::Result<&mut Generator<JITModule>, Error> {
        let generator = match self.0.take() {
            Some(generator) => generator,
            None => {
                let module = JITModule::new(JITBuilder::with_isa(
                    Target::Host.isa(false)?,
                    default_libcall_names(),
                ));
                Generator::new(module).map_err(Error::limit)?
            }
        };
        Ok(self.0.insert(generator))
    }
}

impl Generator<JITModule> {
    /// Makes what has been defined executable, and returns the code of `functions`.
    pub(crate) fn finalise(&mut self, functions: &[FuncId]) -> module::Result<Vec<Code>> {
        self.module.finalize_definitions()?;
        // SAFETY: each was generated with the signature of `Code`.
        let code = |&id| unsafe {
            std::mem::transmute::<*const u8, Code>(self.module.get_finalized_function(id))
        };
        Ok(functions.iter().map(code).collect())
    }
}

impl Drop for CodeMemory {
    fn drop(&mut self) {
        if let Some(generator) = self.0.take() {
            // SAFETY: whatever holds this code's addresses holds this too.
            unsafe { generator.module.free_memory() };
        }
    }
}

/// For one machine.
pub struct Jit {
    is_eager: bool,
    state: RefCell<State>,
}

/// Up to this many functions, types are inferred anew after each load. Beyond it, that would take quadratic time.
const MOST_FUNCTIONS_INFERRED_AGAIN: usize = 500;

#[derive(Default)]
struct State {
    functions: Functions,
    expectations: Expectations,
    /// The functions that have been loaded since `expectations` were last brought up to date.
    unseen: Vec<Rc<Function>>,
    memory: CodeMemory,
}

impl Jit {
    /// An eager JIT compiles every function at its first call, which tests the code generator on short scripts.
    pub fn new(is_eager: bool) -> Self {
        Self {
            is_eager,
            state: RefCell::default(),
        }
    }
}

impl State {
    fn update_expectations(&mut self, program: &Program) {
        let unseen = std::mem::take(&mut self.unseen);
        if unseen.is_empty() {
            return;
        }
        if self.functions.len() - unseen.len() <= MOST_FUNCTIONS_INFERRED_AGAIN {
            self.expectations =
                Expectations::infer(self.functions.values().map(Rc::as_ref), program);
        } else {
            self.expectations
                .extend(unseen.iter().map(Rc::as_ref), program);
        }
    }

    /// If `function` is the rest of one, `origin` is the whole and the loop that it starts at.
    fn compile(
        &mut self,
        machine: &mut Machine,
        mut function: Function,
        origin: Option<(&Function, BlockId)>,
    ) -> Result<Code> {
        self.update_expectations(&machine.program);
        let expectations = &mut self.expectations;
        expectations.observe_globals(machine);
        if let Some((whole, header)) = origin {
            expectations.expect_resumed(whole, header, &machine.program);
        }
        passes::optimise(
            &mut function,
            &self.functions,
            expectations,
            &mut machine.program,
        );

        let generator = self.memory.generator().map_err(cannot_compile)?;
        let id = generator.declare("").map_err(cannot_compile)?;
        // Only a function's calls of itself are direct: any other may yet be compiled again.
        generator.declared = origin
            .is_none()
            .then_some((function.slot, id))
            .into_iter()
            .collect();
        generator
            .define(id, &function, expectations, &machine.program)
            .map_err(cannot_compile)?;
        Ok(generator.finalise(&[id]).map_err(cannot_compile)?[0])
    }
}

fn cannot_compile(cause: impl std::fmt::Display) -> Stop {
    Reason::Limit(format!(
        "cannot compile to native code ({cause}); try --engine interp"
    ))
    .into()
}

// SAFETY: the code comes from `codegen`, and its memory is freed only when the JIT is dropped.
unsafe impl Tier for Jit {
    fn add(&self, function: Rc<Function>) {
        let mut state = self.state.borrow_mut();
        state.functions.insert(function.slot, function.clone());
        state.unseen.push(function);
    }

    fn compile(&self, machine: &mut Machine, function: &Function) -> Result<Code> {
        self.state
            .borrow_mut()
            .compile(machine, function.clone(), None)
    }

    fn compile_rest(
        &self,
        machine: &mut Machine,
        function: &Function,
        header: BlockId,
    ) -> Result<Code> {
        let rest = passes::rest_from(function, header, &machine.program);
        self.state
            .borrow_mut()
            .compile(machine, rest, Some((function, header)))
    }

    fn is_eager(&self) -> bool {
        self.is_eager
    }
}
