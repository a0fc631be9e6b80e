//! The counts that tell when a function is worth compiling.

use std::cell::{Cell, OnceCell};

use kerbo_ir::analysis::FlowGraph;
use kerbo_ir::ir::Function;

/// Compiling a short function costs about as much as interpreting it this often, or as this many
/// passes of a loop.
const CALLS_BEFORE_COMPILING: u32 = 2000;
const PASSES_BEFORE_COMPILING: u32 = 1000;

/// In instructions. A longer function also waits until the run has taken about as long as compiling
/// it will.
const LONGEST_SHORT_FUNCTION: usize = 2000;
const OPCODES_PER_COMPILED_INSTRUCTION: usize = 5000;

pub struct Hotness {
    is_file_body: bool,
    calls_left: Cell<u32>,
    passes_left: Cell<u32>,
    /// It is made at the first call.
    estimate: OnceCell<Estimate>,
}

struct Estimate {
    /// One pass of a loop around others may be long, and only its head can be resumed. So it is not
    /// left to wait.
    has_nested_loops: bool,
    /// The run's count of opcodes from which the function may be compiled.
    affordable_from: i64,
}

impl Estimate {
    fn of(function: &Function) -> Self {
        let excess = function
            .instructions()
            .count()
            .saturating_sub(LONGEST_SHORT_FUNCTION);
        Self {
            has_nested_loops: FlowGraph::new(function).has_nested_loops(),
            affordable_from: (excess * OPCODES_PER_COMPILED_INSTRUCTION) as i64,
        }
    }

    fn passes_before_compiling(&self) -> u32 {
        if self.has_nested_loops {
            0
        } else {
            PASSES_BEFORE_COMPILING
        }
    }
}

impl Hotness {
    pub fn new(is_file_body: bool) -> Self {
        Self {
            is_file_body,
            calls_left: Cell::new(0),
            passes_left: Cell::new(0),
            estimate: OnceCell::new(),
        }
    }

    /// Tells whether this is the first call, or the calls have run out.
    #[inline]
    pub fn count_call(&self) -> bool {
        self.calls_left
            .replace(self.calls_left.get().wrapping_sub(1))
            == 0
    }

    /// Tells whether the passes of the outermost loops have run out.
    #[inline]
    pub fn count_pass(&self) -> bool {
        self.passes_left
            .replace(self.passes_left.get().saturating_sub(1))
            == 0
    }

    /// For when there is no compiler.
    pub fn stop_counting(&self) {
        self.calls_left.set(u32::MAX);
    }

    /// After `count_call`: whether to compile the whole function now. If not, the counts start
    /// again.
    pub fn wants_compiling(&self, function: &Function, opcodes: i64) -> bool {
        let is_first_call = self.estimate.get().is_none();
        let estimate = self.estimate.get_or_init(|| Estimate::of(function));
        self.calls_left.set(CALLS_BEFORE_COMPILING);
        self.passes_left.set(estimate.passes_before_compiling());
        // A file's body waits for its loops: by then it has loaded the libraries that they call.
        let is_hot = !is_first_call || estimate.has_nested_loops && !self.is_file_body;
        is_hot && opcodes >= estimate.affordable_from
    }

    /// After `count_pass`: whether to go on with this call in native code.
    pub fn wants_osr(&self, opcodes: i64) -> bool {
        let Some(estimate) = self.estimate.get() else {
            return false;
        };
        if opcodes < estimate.affordable_from {
            self.passes_left.set(estimate.passes_before_compiling());
            return false;
        }
        // A function that keeps being called is better compiled whole, at its next call.
        let is_called_again = !matches!(self.calls_left.replace(0), CALLS_BEFORE_COMPILING | 0);
        if is_called_again {
            self.passes_left.set(PASSES_BEFORE_COMPILING);
        }
        !is_called_again
    }
}
