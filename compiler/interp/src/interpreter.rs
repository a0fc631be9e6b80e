//! The interpreter of one machine.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::rc::Rc;

use kerbo_ir::lower::Unit;
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::value::Value;

use crate::execute::ENTER;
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
            // SAFETY: `ENTER` keeps to the convention, and the interpreter keeps the function.
            unsafe {
                machine
                    .context()
                    .install(slot, ENTER, Rc::as_ptr(&loaded).cast())
            };
            self.functions.borrow_mut().push(loaded);
        }
        // SAFETY: the body is installed, and closes over nothing.
        Ok(unsafe { machine.heap.delegate(unit.interface.body, Value::ZERO) })
    }
}
