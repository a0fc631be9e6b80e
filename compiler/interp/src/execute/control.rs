//! How the cursor moves: jumps, branches, loops and returns.

use std::hint::{cold_path, unreachable_unchecked};

use kerbo_runtime::vm::value::Value;

use super::general::is_in_range;
use super::{Cursor, fast_paths};
use crate::bytecode::{Branch, Edge, Instruction, Register};

/// Takes apart an instruction whose kind is known.
macro_rules! known {
    ($pattern:pat = $cursor:ident) => {
        let $pattern = *$cursor.instruction() else {
            // SAFETY: the loop has dispatched on this kind, or a superinstruction promises it.
            unsafe { unreachable_unchecked() }
        };
    };
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(super) fn instruction(&self) -> &'a Instruction {
        // SAFETY: targets are in range, and the code ends in a jump or a return.
        unsafe { &*self.at }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.at = self.at.wrapping_add(1);
    }

    #[inline(always)]
    pub(super) fn follow(&mut self, edge: &Edge) {
        self.counter += i64::from(edge.cost);
        self.at = self.at.wrapping_byte_offset(edge.target as isize);
    }

    #[inline(always)]
    pub(super) fn branch(&mut self, holds: bool, branch: &Branch) {
        if holds {
            self.follow(&branch.then);
            // This keeps a true branch, which the processor can predict, from becoming a select.
            std::hint::black_box(());
        } else {
            self.follow(&branch.otherwise);
        }
    }

    #[inline(always)]
    pub(super) fn truth(&self, register: Register) -> bool {
        match self.activation.get(register) {
            Value::TRUE => true,
            Value::FALSE => false,
            _ => self.activation.general(self.at) == Value::TRUE,
        }
    }

    #[inline(always)]
    pub(super) fn compare(
        &mut self,
        operands: [Register; 2],
        test: fn(&f64, &f64) -> bool,
        branch: &Branch,
    ) {
        let left = self.activation.number(operands[0]);
        let right = self.activation.number(operands[1]);
        let holds = if left.is_nan() || right.is_nan() {
            self.activation.general(self.at) == Value::TRUE
        } else {
            test(&left, &right)
        };
        self.branch(holds, branch);
    }

    #[inline(always)]
    pub(super) fn test_range(&mut self) {
        known!(Instruction::IfInRange(operands, ref branch) = self);
        let [number, stop, step] = self.activation.get_three(operands);
        let goes_on = is_in_range(number.as_float(), stop.as_float(), step.as_float());
        self.branch(goes_on, branch);
    }

    #[inline(always)]
    pub(super) fn next_item(&mut self) {
        known!(Instruction::NextItem(to, operands) = self);
        let operands = self.activation.get_three(operands);
        self.give_fast(to, fast_paths::next_item(operands));
        known!(Instruction::IfPresent(_, ref branch) = self);
        self.branch(self.activation.get(to).is_present(), branch);
    }

    /// Goes back to the head of a loop, and tells whether it could pass the safepoint there.
    #[inline(always)]
    pub(super) fn repeat(&mut self) -> bool {
        known!(Instruction::Repeat { ref edge, work } = self);
        self.follow(edge);
        if work != 0 && self.activation.loaded().hotness.count_pass(work.into()) {
            cold_path();
            self.at = self.at.wrapping_sub(1);
            return false;
        }
        let context = self.activation.context;
        if self.counter > context.deadline.get() {
            cold_path();
            return false;
        }
        context.spent.set(self.counter);
        self.advance();
        true
    }

    /// Ends the call, and tells whether its caller is in the dispatch loop.
    #[inline(always)]
    pub(super) fn resume_caller(&mut self, result: Value) -> bool {
        let Some((caller, next)) = self.activation.pop(result) else {
            return false;
        };
        self.activation = caller;
        self.at = next;
        true
    }
}
