//! A function as the interpreter keeps it, and its handing over to a compiler.
#![allow(unsafe_code)]

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use kerbo_ir::analysis::{FlowGraph, live_into};
use kerbo_ir::ir::{BlockId, Function, ValueId};
use kerbo_ir::passes;
use kerbo_runtime::vm::abi::{Code, Context};
use kerbo_runtime::vm::heap::List;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::value::Value;

use crate::bytecode::Bytecode;
use crate::hotness::Hotness;
use crate::translate::{HotLoop, translate};

/// A compiler that takes over what runs often.
///
/// # Safety
/// The code that it returns must keep to the convention of [`Code`], and last as long as the tier.
pub unsafe trait Tier {
    /// Shows it a function that has been loaded, which others may inline.
    fn add(&self, function: Rc<Function>);

    fn compile(&self, machine: &mut Machine, function: &Function) -> Result<Code>;

    /// Compiles [`passes::rest_from`] a loop.
    fn compile_rest(
        &self,
        machine: &mut Machine,
        function: &Function,
        header: BlockId,
    ) -> Result<Code>;

    /// Whether to compile every function at its first call.
    fn is_eager(&self) -> bool;

    /// Whether a run of this many opcodes has been long enough for compiling to begin.
    #[doc(hidden)]
    fn is_affordable(&self, _machine: &Machine, _opcodes: i64) -> bool {
        true
    }

    /// How many passes each pass of a loop counts as. Tests raise it to enter short loops.
    #[doc(hidden)]
    fn haste(&self) -> i64 {
        1
    }

    /// Shows it the values that the code which it is asked for next will be given first.
    #[doc(hidden)]
    fn observe(&self, _values: &[Value]) {}
}

pub struct LoadedFunction {
    function: Rc<Function>,
    optimises: bool,
    tier: Option<Rc<dyn Tier>>,
    /// It is made at the first call.
    pub bytecode: OnceCell<Bytecode>,
    pub hotness: Hotness,
    osr_entries: RefCell<Vec<OsrEntry>>,
}

/// An entry for on-stack replacement: the rest of a function from the head of a loop, compiled.
struct OsrEntry {
    header: BlockId,
    code: Code,
    /// It takes these values in place of arguments.
    live: Vec<ValueId>,
}

impl LoadedFunction {
    pub fn new(function: Rc<Function>, optimises: bool, tier: Option<Rc<dyn Tier>>) -> Self {
        Self {
            function,
            optimises,
            tier,
            bytecode: OnceCell::new(),
            hotness: Hotness::default(),
            osr_entries: RefCell::default(),
        }
    }

    /// At the first call, and when the function is hot: returns native code, or makes sure of
    /// the bytecode.
    #[cold]
    pub fn prepare(
        &self,
        context: &Context,
        machine: &mut Machine,
        counter: i64,
        arguments: &[Value],
    ) -> Result<Option<Code>> {
        let is_first_call = self.bytecode.get().is_none();
        match &self.tier {
            Some(tier)
                if tier.is_eager() || (!is_first_call && tier.is_affordable(machine, counter)) =>
            {
                tier.observe(arguments);
                let native = tier.compile(machine, &self.function)?;
                // SAFETY: the tier's promise.
                unsafe { context.install(self.function.slot, native, std::ptr::null()) };
                return Ok(Some(native));
            }
            Some(_) => self.hotness.postpone(),
            None => self.hotness.stop_counting(),
        }
        self.bytecode.get_or_init(|| self.translate(machine));
        Ok(None)
    }

    fn translate(&self, machine: &Machine) -> Bytecode {
        let mut function = Function::clone(&self.function);
        if self.optimises {
            passes::forward(&mut function);
            passes::simplify(&mut function, &machine.program);
        }
        let mut loops = Vec::new();
        if let Some(tier) = &self.tier {
            let mut headers = passes::resumable_loops(&function, &FlowGraph::new(&function));
            headers.sort_unstable();
            let pass_work = self.hotness.start(&function, &headers);
            for (header, work) in headers.into_iter().zip(pass_work) {
                let work = u32::try_from(work * tier.haste())
                    .unwrap_or(u32::MAX)
                    .max(1);
                loops.push(HotLoop { header, work });
            }
        }
        translate(function, &loops, machine, self.optimises)
    }

    /// The code that goes on from the head of a loop, if that is worth compiling by now, and the
    /// values to pass it.
    pub fn osr_entry(
        &self,
        machine: &mut Machine,
        code: &Bytecode,
        number: usize,
        counter: i64,
        value_of: impl Fn(ValueId) -> Value,
    ) -> Result<Option<(Code, List)>> {
        let Some(tier) = &self.tier else {
            return Ok(None);
        };
        if !tier.is_affordable(machine, counter) {
            self.hotness.postpone();
            return Ok(None);
        }
        let header = code.loops[number];
        let mut entries = self.osr_entries.borrow_mut();
        let entry = match entries.iter().position(|entry| entry.header == header) {
            Some(known) => &entries[known],
            None => {
                let live = live_into(&code.function, header);
                tier.observe(&Vec::from_iter(live.iter().copied().map(&value_of)));
                let code = tier.compile_rest(machine, &code.function, header)?;
                entries.push_mut(OsrEntry { header, code, live })
            }
        };
        let values = entry.live.iter().copied().map(value_of);
        Ok(Some((entry.code, machine.heap.list(values))))
    }
}
