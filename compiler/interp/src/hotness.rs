//! When a function is worth compiling: once interpreting it has cost what compiling it will.
//!
//! Work is counted in IR instructions. A call counts those outside the function's loops, and a pass
//! of a loop its own. Neither knows which branches were taken, so both are estimates.

use std::cell::Cell;

use kerbo_ir::analysis::FlowGraph;
use kerbo_ir::ir::{BlockId, Function, Op};

/// Compiling takes as long as this much work for each instruction, and the second number besides.
const COST_PER_INSTRUCTION: i64 = 6000;
const COST_PER_FUNCTION: i64 = 200_000;

/// Native code saves this much work on a call itself.
const WORK_OF_A_CALL: i64 = 6;

#[derive(Default)]
pub struct Hotness {
    /// The work that is left to do before compiling. It is zero before the first call.
    remaining: Cell<i64>,
    call_work: Cell<i64>,
    cost: Cell<i64>,
    calls: Cell<u32>,
}

/// The instructions of a block that native code does faster. The runtime's own work stays the same.
fn work_of(function: &Function, block: BlockId) -> i64 {
    let is_faster = |op: Op| match op {
        Op::Builtin(builtin) => builtin.entry.is_method() && !op.runs_script(),
        _ => !matches!(op, Op::Charge(_)),
    };
    let data = &function[block];
    if data.is_cold {
        0
    } else {
        data.instructions
            .iter()
            .filter(|&&value| is_faster(function[value].op))
            .count() as i64
    }
}

impl Hotness {
    /// Starts counting, and returns the work of a pass of each of `loops`, which are sorted.
    pub fn start(&self, function: &Function, loops: &[BlockId]) -> Vec<i64> {
        let graph = FlowGraph::new(function);
        let nest = graph.loop_nest();
        let mut pass_work = vec![1; loops.len()];
        let mut call_work = WORK_OF_A_CALL;
        for &block in &graph.order {
            match nest
                .around(block)
                .find_map(|header| loops.binary_search(&header).ok())
            {
                Some(number) => pass_work[number] += work_of(function, block),
                None => call_work += work_of(function, block),
            }
        }
        self.call_work.set(call_work);
        self.cost
            .set(COST_PER_FUNCTION + COST_PER_INSTRUCTION * function.instructions().count() as i64);
        self.remaining.set(self.cost.get());
        pass_work
    }

    /// Tells whether this is the first call, or the function has become hot.
    #[inline]
    pub fn count_call(&self) -> bool {
        self.calls.set(self.calls.get().wrapping_add(1));
        self.count(self.call_work.get())
    }

    #[inline]
    fn count(&self, work: i64) -> bool {
        self.remaining.set(self.remaining.get() - work);
        self.remaining.get() <= 0
    }

    /// For when there is no compiler.
    pub fn stop_counting(&self) {
        self.remaining.set(i64::MAX);
    }

    /// For when the compiler is not ready yet.
    pub fn postpone(&self) {
        self.remaining.set(self.cost.get() / 4);
    }

    /// Tells whether the loop should go on in native code. A function that keeps being called is better
    /// compiled whole at its next call, unless the present one goes on for as long again.
    #[inline]
    pub fn count_pass(&self, work: i64) -> bool {
        self.count(work) && (self.calls.get() < 2 || self.remaining.get() < -self.cost.get())
    }
}
