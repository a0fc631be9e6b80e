//! Functions as the interpreter keeps them, and the counts that tell when one is worth compiling.
#![allow(unsafe_code)]

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::slice;

use kerbo_ir::analysis::{FlowGraph, live_into};
use kerbo_ir::ir::{BlockId, Function, ValueId};
use kerbo_ir::lower::Unit;
use kerbo_ir::passes;
use kerbo_runtime::abi::{Code, Context, Returned};
use kerbo_runtime::heap::Delegate;
use kerbo_runtime::machine::Machine;
use kerbo_runtime::ops;
use kerbo_runtime::stop::Result;
use kerbo_runtime::value::Value;

use crate::bytecode::Bytecode;
use crate::execute::Activation;
use crate::translate::translate;

/// Compiling a function costs about as much as interpreting it this often, or as this many passes of a loop.
const CALLS_BEFORE_COMPILING: u32 = 2000;
const PASSES_BEFORE_COMPILING: u32 = 1000;

/// A compiler that takes over what runs often.
///
/// # Safety
/// The code that it returns must keep to the convention of [`Code`], and last as long as the tier.
pub unsafe trait Tier {
    /// Shows it a function that has been loaded, which others may inline.
    fn add(&self, function: Rc<Function>);

    fn compile(&self, machine: &mut Machine, function: &Function) -> Result<Code>;

    /// Compiles [`passes::rest_from`] a loop.
    fn compile_rest(&self, machine: &mut Machine, function: &Function, header: BlockId) -> Result<Code>;

    /// Whether to compile every function at its first call.
    fn is_eager(&self) -> bool;
}

/// Owns the functions of one machine, and must outlive its runs.
pub struct Interpreter {
    routines: RefCell<Vec<Rc<Routine>>>,
    tier: Option<Rc<dyn Tier>>,
    /// Without it, the IR runs as it was lowered, as a reference for the passes.
    optimises: bool,
}

impl Interpreter {
    pub fn new(tier: Option<Rc<dyn Tier>>, optimises: bool) -> Self {
        Self { routines: RefCell::default(), tier, optimises }
    }

    /// Links a unit that was lowered into the machine's program, and returns its body.
    pub fn install(&self, machine: &mut Machine, unit: Unit) -> Result<Delegate> {
        machine.link()?;
        for function in unit.functions {
            let routine = Rc::new(Routine {
                is_file_body: function.slot == unit.interface.body,
                function: Rc::new(function),
                optimises: self.optimises,
                tier: self.tier.clone(),
                bytecode: OnceCell::new(),
                calls_left: Cell::new(0),
                passes_left: Cell::new(0),
                rests: RefCell::default(),
            });
            self.tier.iter().for_each(|tier| tier.add(routine.function.clone()));
            // SAFETY: `enter` keeps to the convention, and the interpreter keeps the routine.
            unsafe { machine.context().install(routine.function.slot, enter, Rc::as_ptr(&routine).cast()) };
            self.routines.borrow_mut().push(routine);
        }
        // SAFETY: the body is installed, and closes over nothing.
        Ok(unsafe { machine.heap.delegate(unit.interface.body, Value::ZERO) })
    }
}

pub struct Routine {
    function: Rc<Function>,
    is_file_body: bool,
    optimises: bool,
    tier: Option<Rc<dyn Tier>>,
    bytecode: OnceCell<Bytecode>,
    calls_left: Cell<u32>,
    passes_left: Cell<u32>,
    /// The loops from which the rest has been compiled, with what each takes.
    rests: RefCell<Vec<(BlockId, Code, Vec<ValueId>)>>,
}

kerbo_runtime::code! {
    unsafe fn enter(
        context: &Context,
        counter: i64,
        depth: u64,
        delegate: Value,
        arguments: *const Value,
        count: usize,
    ) -> Returned {
        // SAFETY: the convention of `Code`; and `install` has put a routine beside this entry.
        unsafe {
            let routine = &*context.engine_data(delegate.as_delegate().unwrap_unchecked().function()).cast::<Routine>();
            let calls_left = routine.calls_left.get();
            routine.calls_left.set(calls_left.wrapping_sub(1));
            if calls_left == 0
                && let Some(native) = routine.prepare(context, depth)
            {
                return native(context, counter, depth, delegate, arguments, count);
            }
            let (code, machine) = (routine.bytecode.get().unwrap_unchecked(), context.machine());
            let top = machine.registers.top.get();
            let Some(registers) = machine.registers.push(code.register_count as usize) else {
                machine.abort(context.recorded_call(depth as u16 - 1), ops::too_deep())
            };
            for (position, &constant) in code.constants.iter().enumerate() {
                // Volatile, or a few constants would cost a call of `memcpy`.
                registers.add(position).write_volatile(constant);
            }
            let arguments = slice::from_raw_parts(arguments, count);
            let returned = Activation { context, routine, code, registers, depth, delegate, arguments }.run(counter);
            context.machine().registers.top.set(top);
            returned
        }
    }
}

impl Routine {
    /// At the first call, and when the calls have run out: returns native code, or makes sure of the bytecode.
    #[cold]
    fn prepare(&self, context: &Context, depth: u64) -> Option<Code> {
        // SAFETY: the machine has called this function.
        let machine = unsafe { context.machine() };
        let is_first_call = self.bytecode.get().is_none();
        // One pass of a loop around others may be long, and only its head can be resumed.
        let has_nested_loops = self.tier.is_some() && has_nested_loops(&self.function);
        // A file's body waits for its loops: by then it has loaded the libraries that they call.
        let is_due = |tier: &&Rc<dyn Tier>| tier.is_eager() || !is_first_call || has_nested_loops && !self.is_file_body;
        if let Some(tier) = self.tier.as_ref().filter(is_due) {
            let caller = context.recorded_call(depth as u16 - 1);
            let native = tier.compile(machine, &self.function).unwrap_or_else(|stop| machine.abort(caller, stop));
            // SAFETY: the tier's promise.
            unsafe { context.install(self.function.slot, native, std::ptr::null()) };
            return Some(native);
        }
        self.calls_left.set(if self.tier.is_some() { CALLS_BEFORE_COMPILING } else { u32::MAX });
        self.passes_left.set(if has_nested_loops { 0 } else { PASSES_BEFORE_COMPILING });
        self.bytecode.get_or_init(|| {
            let mut function = Function::clone(&self.function);
            if self.optimises {
                passes::forward(&mut function);
                passes::simplify(&mut function, &machine.program);
            }
            translate(function, context, self.tier.is_some())
        });
        None
    }

    /// Runs the rest of the call as native code, if its loops have run often enough.
    #[inline]
    pub fn pass_loop_head(&self, activation: &Activation<'_>, number: usize, counter: i64) -> Option<Returned> {
        match self.passes_left.get().checked_sub(1) {
            Some(passes_left) => {
                self.passes_left.set(passes_left);
                None
            }
            None => self.resume_natively(activation, activation.code.loops[number], counter),
        }
    }

    #[inline(never)]
    fn resume_natively(&self, activation: &Activation<'_>, header: BlockId, counter: i64) -> Option<Returned> {
        // A function that keeps being called is better compiled whole, at its next call.
        let calls_left = self.calls_left.replace(0);
        if calls_left != CALLS_BEFORE_COMPILING && calls_left != 0 {
            self.passes_left.set(PASSES_BEFORE_COMPILING);
            return None;
        }
        let Activation { context, code, depth, delegate, .. } = *activation;
        // SAFETY: the machine has called this function.
        let machine = unsafe { context.machine() };
        let known = self.rests.borrow().iter().find(|(from, ..)| *from == header).cloned();
        let live = known.as_ref().map_or_else(|| live_into(&code.function, header), |(.., live)| live.clone());
        // In a list, since a vector would leak if the script failed.
        let values = machine.heap.list(live.iter().map(|&value| activation.value(value)));
        let native = match known {
            Some((_, native, _)) => native,
            None => {
                let compiled = self.tier.as_ref()?.compile_rest(machine, &code.function, header);
                let native =
                    compiled.unwrap_or_else(|stop| machine.abort(context.recorded_call(depth as u16 - 1), stop));
                self.rests.borrow_mut().push((header, native, live));
                native
            }
        };
        // SAFETY: the tier's promise. The code reads its values before its first safepoint.
        Some(unsafe { native(context, counter, depth, delegate, values.items_address(), values.len()) })
    }
}

fn has_nested_loops(function: &Function) -> bool {
    let graph = FlowGraph::new(function);
    let outermost = graph.outermost_loops();
    graph.order.iter().any(|&block| graph.is_loop_header(block) && outermost[block.index()] != Some(block))
}
