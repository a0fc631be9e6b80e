//! The opcode count, which is a register plus a constant, and the copy of it that the clock shows.
//!
//! That copy is the count at the last safepoint. It is written only when the runtime could come to read it, which
//! in a simple loop is never.

use cranelift_codegen::ir::{self as clif, InstBuilder};
use kerbo_runtime::vm::abi::offsets;

use super::emitter::Emitter;

impl Emitter<'_, '_> {
    /// The exact opcode count.
    pub fn count(&mut self) -> clif::Value {
        let counted = self.builder.use_var(self.counter);
        if self.uncounted == 0 {
            counted
        } else {
            self.builder.ins().iadd_imm_s(counted, self.uncounted)
        }
    }

    pub fn set_count(&mut self, count: clif::Value) {
        self.update_clock();
        self.builder.def_var(self.counter, count);
        self.uncounted = 0;
    }

    pub fn settle_count(&mut self) -> clif::Value {
        let count = self.count();
        self.set_count(count);
        count
    }

    /// Brings the register to within `opcodes` of the count, as the next block expects.
    pub fn leave_uncounted(&mut self, opcodes: i64) {
        if self.uncounted != opcodes {
            self.uncounted -= opcodes;
            self.settle_count();
            self.uncounted = opcodes;
        }
    }

    /// While the clock is behind, the register still holds the count of the last safepoint.
    pub fn update_clock(&mut self) {
        if std::mem::take(&mut self.is_clock_behind) {
            let count = self.builder.use_var(self.counter);
            self.store(count, self.incoming.context, offsets::SPENT);
        }
    }
}
