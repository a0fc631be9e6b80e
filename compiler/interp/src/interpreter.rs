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
use kerbo_runtime::vm::heap::{Delegate, List};
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::value::Value;

use crate::bytecode::Bytecode;
use crate::execute::Activation;
use crate::hotness::Hotness;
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
    functions: RefCell<Vec<Rc<LoadedFunction>>>,
    tier: Option<Rc<dyn Tier>>,
    /// Without it, the IR runs as it was lowered, as a reference for the passes.
    optimises: bool,
}

impl Interpreter {
    pub fn new(tier: Option<Rc<dyn Tier>>, optimises: bool) -> Self {
        Self {
            functions: RefCell::default(),
            tier,
            optimises,
        }
    }

    /// Links a unit that was lowered into the machine's program, and returns its body.
    pub fn install(&self, machine: &mut Machine, unit: Unit) -> Result<Delegate> {
        machine.link()?;
        for function in unit.functions {
            let loaded = Rc::new(LoadedFunction {
                hotness: Hotness::new(function.slot == unit.interface.body),
                function: Rc::new(function),
                optimises: self.optimises,
                tier: self.tier.clone(),
                bytecode: OnceCell::new(),
                osr_entries: RefCell::default(),
            });
            if let Some(tier) = &self.tier {
                tier.add(loaded.function.clone());
            }
            // SAFETY: `enter` keeps to the convention, and the interpreter keeps the function.
            unsafe {
                machine
                    .context()
                    .install(loaded.function.slot, enter, Rc::as_ptr(&loaded).cast())
            };
            self.functions.borrow_mut().push(loaded);
        }
        // SAFETY: the body is installed, and closes over nothing.
        Ok(unsafe { machine.heap.delegate(unit.interface.body, Value::ZERO) })
    }
}

pub struct LoadedFunction {
    function: Rc<Function>,
    optimises: bool,
    tier: Option<Rc<dyn Tier>>,
    bytecode: OnceCell<Bytecode>,
    hotness: Hotness,
    osr_entries: RefCell<Vec<OsrEntry>>,
}

/// An entry for on-stack replacement: the rest of a function from the head of a loop, compiled.
struct OsrEntry {
    header: BlockId,
    code: Code,
    /// It takes these values in place of arguments.
    live: Vec<ValueId>,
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
        // SAFETY: the convention of `Code`; and `install` has put the function beside this entry.
        unsafe {
            let loaded = &*context.engine_data(delegate.as_delegate().unwrap_unchecked().function()).cast::<LoadedFunction>();
            let caller = || context.caller_of(depth);
            if loaded.hotness.count_call()
                && let Some(native) =
                    context.attempt(caller, |machine| loaded.prepare(context, machine, counter))
            {
                return native(context, counter, depth, delegate, arguments, count);
            }
            let code = loaded.bytecode.get().unwrap_unchecked();
            let top = context.machine().registers.top.get();
            let registers = context.attempt(caller, |machine| {
                machine.registers.push(code.register_count as usize).ok_or_else(ops::too_deep)
            });
            for (position, &constant) in code.constants.iter().enumerate() {
                // Volatile, or a few constants would cost a call of `memcpy`.
                registers.add(position).write_volatile(constant);
            }
            let arguments = slice::from_raw_parts(arguments, count);
            let returned = Activation { context, loaded, code, registers, depth, delegate, arguments }.run(counter);
            context.machine().registers.top.set(top);
            returned
        }
    }
}

impl LoadedFunction {
    /// At the first call, and when the calls have run out: returns native code, or makes sure of
    /// the bytecode.
    #[cold]
    fn prepare(
        &self,
        context: &Context,
        machine: &mut Machine,
        counter: i64,
    ) -> Result<Option<Code>> {
        match &self.tier {
            Some(tier)
                if tier.is_eager() || self.hotness.wants_compiling(&self.function, counter) =>
            {
                let native = tier.compile(machine, &self.function)?;
                // SAFETY: the tier's promise.
                unsafe { context.install(self.function.slot, native, std::ptr::null()) };
                return Ok(Some(native));
            }
            Some(_) => {}
            None => self.hotness.stop_counting(),
        }
        self.bytecode.get_or_init(|| {
            let mut function = Function::clone(&self.function);
            if self.optimises {
                passes::forward(&mut function);
                passes::simplify(&mut function, &machine.program);
            }
            translate(function, context, self.tier.is_some())
        });
        Ok(None)
    }

    /// Runs the rest of the call as native code, if its loops have run often enough.
    #[inline]
    pub fn pass_loop_head(
        &self,
        activation: &Activation<'_>,
        number: usize,
        counter: i64,
    ) -> Option<Returned> {
        if self.hotness.count_pass() {
            self.replace_on_stack(activation, number, counter)
        } else {
            None
        }
    }

    #[inline(never)]
    fn replace_on_stack(
        &self,
        activation: &Activation<'_>,
        number: usize,
        counter: i64,
    ) -> Option<Returned> {
        let Activation {
            context,
            depth,
            delegate,
            ..
        } = *activation;
        let tier = self.tier.as_deref()?;
        if !self.hotness.wants_osr(counter) {
            return None;
        }
        // SAFETY: the machine has called this function, and neither frame owns anything. By the
        // tier's promise the code keeps to the convention. It reads its values before its first
        // safepoint.
        unsafe {
            let (native, values) = context.attempt(
                || context.caller_of(depth),
                |machine| self.osr_entry(activation, number, tier, machine),
            );
            Some(native(
                context,
                counter,
                depth,
                delegate,
                values.items_address(),
                values.len(),
            ))
        }
    }

    /// The code that goes on from the head of a loop, and the values to pass it.
    fn osr_entry(
        &self,
        activation: &Activation<'_>,
        number: usize,
        tier: &dyn Tier,
        machine: &mut Machine,
    ) -> Result<(Code, List)> {
        let function = &activation.code.function;
        let header = activation.code.loops[number];
        let mut entries = self.osr_entries.borrow_mut();
        let entry = match entries.iter().position(|entry| entry.header == header) {
            Some(known) => &entries[known],
            None => entries.push_mut(OsrEntry {
                header,
                code: tier.compile_rest(machine, function, header)?,
                live: live_into(function, header),
            }),
        };
        let values = entry.live.iter().map(|&value| activation.value(value));
        Ok((entry.code, machine.heap.list(values)))
    }
}
