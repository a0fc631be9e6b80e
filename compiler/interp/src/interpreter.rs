//! The interpreter of one machine, and the entry through which its functions are called.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::rc::Rc;
use std::slice;

use kerbo_ir::lower::Unit;
use kerbo_runtime::vm::abi::{Context, Returned};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::value::Value;

use crate::execute::Activation;
use crate::function::{LoadedFunction, Tier};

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
            let slot = function.slot;
            let function = Rc::new(function);
            if let Some(tier) = &self.tier {
                tier.add(function.clone());
            }
            let loaded = Rc::new(LoadedFunction::new(
                function,
                self.optimises,
                self.tier.clone(),
            ));
            // SAFETY: `enter` keeps to the convention, and the interpreter keeps the function.
            unsafe {
                machine
                    .context()
                    .install(slot, enter, Rc::as_ptr(&loaded).cast())
            };
            self.functions.borrow_mut().push(loaded);
        }
        // SAFETY: the body is installed, and closes over nothing.
        Ok(unsafe { machine.heap.delegate(unit.interface.body, Value::ZERO) })
    }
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
            let slot = delegate.as_delegate().unwrap_unchecked().function();
            let loaded = &*context.engine_data(slot).cast::<LoadedFunction>();
            let caller = || context.caller_of(depth);
            let arguments = slice::from_raw_parts(arguments, count);
            if loaded.hotness.count_call()
                && let Some(native) =
                    context.attempt(caller, |machine| loaded.prepare(context, machine, counter, arguments))
            {
                return native(context, counter, depth, delegate, arguments.as_ptr(), count);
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
            let activation =
                Activation { context, loaded, code, registers, depth, delegate, arguments };
            let returned = activation.run(counter);
            context.machine().registers.top.set(top);
            returned
        }
    }
}
