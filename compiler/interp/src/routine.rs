//! Functions as the interpreter keeps them, and their handing over to a compiler.
#![allow(unsafe_code)]

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::slice;

use kerbo_ir::analysis::live_into;
use kerbo_ir::ir::{BlockId, Function, ValueId};
use kerbo_ir::lower::Unit;
use kerbo_ir::passes;
use kerbo_runtime::vm::abi::{Code, Context, Returned};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::value::Value;

use crate::bytecode::Bytecode;
use crate::execute::Activation;
use crate::heat::Heat;
use crate::translate::translate;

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
        Self {
            routines: RefCell::default(),
            tier,
            optimises,
        }
    }

    /// Links a unit that was lowered into the machine's program, and returns its body.
    pub fn install(&self, machine: &mut Machine, unit: Unit) -> Result<Delegate> {
        machine.link()?;
        for function in unit.functions {
            let routine = Rc::new(Routine {
                heat: Heat::new(function.slot == unit.interface.body),
                function: Rc::new(function),
                optimises: self.optimises,
                tier: self.tier.clone(),
                bytecode: OnceCell::new(),
                rests: RefCell::default(),
            });
            if let Some(tier) = &self.tier {
                tier.add(routine.function.clone());
            }
            // SAFETY: `enter` keeps to the convention, and the interpreter keeps the routine.
            unsafe {
                machine
                    .context()
                    .install(routine.function.slot, enter, Rc::as_ptr(&routine).cast())
            };
            self.routines.borrow_mut().push(routine);
        }
        // SAFETY: the body is installed, and closes over nothing.
        Ok(unsafe { machine.heap.delegate(unit.interface.body, Value::ZERO) })
    }
}

pub struct Routine {
    function: Rc<Function>,
    optimises: bool,
    tier: Option<Rc<dyn Tier>>,
    bytecode: OnceCell<Bytecode>,
    heat: Heat,
    rests: RefCell<Vec<Rest>>,
}

/// The rest of a function from the head of a loop, compiled.
#[derive(Clone)]
struct Rest {
    header: BlockId,
    code: Code,
    /// What it takes in place of arguments.
    live: Rc<[ValueId]>,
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
            if routine.heat.count_call()
                && let Some(native) = routine.prepare(context, counter, depth)
            {
                return native(context, counter, depth, delegate, arguments, count);
            }
            let (code, machine) = (routine.bytecode.get().unwrap_unchecked(), context.machine());
            let top = machine.registers.top.get();
            let Some(registers) = machine.registers.push(code.register_count as usize) else {
                machine.abort(context.caller_of(depth), ops::too_deep())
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
    fn prepare(&self, context: &Context, counter: i64, depth: u64) -> Option<Code> {
        // SAFETY: the machine has called this function.
        let machine = unsafe { context.machine() };
        match &self.tier {
            Some(tier) if tier.is_eager() || self.heat.wants_compiling(&self.function, counter) => {
                let compiled = tier.compile(machine, &self.function);
                let native =
                    compiled.unwrap_or_else(|stop| machine.abort(context.caller_of(depth), stop));
                // SAFETY: the tier's promise.
                unsafe { context.install(self.function.slot, native, std::ptr::null()) };
                return Some(native);
            }
            Some(_) => {}
            None => self.heat.stop_counting(),
        }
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
    pub fn pass_loop_head(
        &self,
        activation: &Activation<'_>,
        number: usize,
        counter: i64,
    ) -> Option<Returned> {
        if self.heat.count_pass() {
            self.resume_natively(activation, number, counter)
        } else {
            None
        }
    }

    #[inline(never)]
    fn resume_natively(
        &self,
        activation: &Activation<'_>,
        number: usize,
        counter: i64,
    ) -> Option<Returned> {
        let Activation {
            context,
            code,
            depth,
            delegate,
            ..
        } = *activation;
        let tier = self
            .tier
            .as_deref()
            .filter(|_| self.heat.wants_resuming(counter))?;
        // SAFETY: the machine has called this function.
        let machine = unsafe { context.machine() };
        let rest = self.rest_from(code.loops[number], &code.function, tier, machine);
        let Rest {
            code: native, live, ..
        } = rest.unwrap_or_else(|stop| machine.abort(context.caller_of(depth), stop));
        let values = machine
            .heap
            .list(live.iter().map(|&value| activation.value(value)));
        // A failure leaves this stack without dropping what is on it.
        drop(live);
        // SAFETY: the tier's promise. The code reads its values before its first safepoint.
        Some(unsafe {
            native(
                context,
                counter,
                depth,
                delegate,
                values.items_address(),
                values.len(),
            )
        })
    }

    fn rest_from(
        &self,
        header: BlockId,
        function: &Function,
        tier: &dyn Tier,
        machine: &mut Machine,
    ) -> Result<Rest> {
        if let Some(known) = self
            .rests
            .borrow()
            .iter()
            .find(|rest| rest.header == header)
        {
            return Ok(known.clone());
        }
        let code = tier.compile_rest(machine, function, header)?;
        let rest = Rest {
            header,
            code,
            live: live_into(function, header).into(),
        };
        self.rests.borrow_mut().push(rest.clone());
        Ok(rest)
    }
}
