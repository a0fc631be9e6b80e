//! A JIT that finds loops hot early, so that short programs test on-stack replacement.
#![allow(unsafe_code)]

use std::rc::Rc;

use kerbo_cranelift::Jit;
use kerbo_interp::Tier;
use kerbo_ir::ir::{BlockId, Function};
use kerbo_runtime::vm::abi::Code;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::stop::Result;
use kerbo_runtime::vm::value::Value;

pub struct HastyJit {
    jit: Jit,
    haste: i64,
}

impl HastyJit {
    pub fn new(haste: i64) -> Self {
        Self {
            jit: Jit::new(false),
            haste,
        }
    }
}

// SAFETY: all the code comes from the JIT, which lasts as long as this.
unsafe impl Tier for HastyJit {
    fn add(&self, function: Rc<Function>) {
        self.jit.add(function);
    }

    fn compile(&self, machine: &mut Machine, function: &Function) -> Result<Code> {
        self.jit.compile(machine, function)
    }

    fn compile_rest(
        &self,
        machine: &mut Machine,
        function: &Function,
        header: BlockId,
    ) -> Result<Code> {
        self.jit.compile_rest(machine, function, header)
    }

    fn is_eager(&self) -> bool {
        false
    }

    fn haste(&self) -> i64 {
        self.haste
    }

    fn observe(&self, values: &[Value]) {
        self.jit.observe(values);
    }
}
