//! The optimiser: small passes, each of which keeps the IR's meaning, opcode counts and error places.

mod charges;
mod dead_code;
mod devirtualise;
mod flow;
mod fold;
mod forward;
mod hoist_guards;
mod inline;
mod replacements;
mod resume;
mod run_once;
mod splice;
mod split;
mod type_tests;

use std::rc::Rc;

pub use charges::merge_charges;
pub use dead_code::remove_dead_code;
pub use flow::tidy_flow;
pub use fold::fold;
pub use forward::forward;
pub use inline::inline;
use kerbo_runtime::vm::program::{Program, SlotId};
pub(crate) use replacements::Replacements;
pub use resume::{rest_from, resumable_loops};
pub use run_once::expect_one_run;
use rustc_hash::FxHashMap;

use crate::analysis::TypeInference;
use crate::ir::{Function, verify};

/// All the functions that the optimiser may look into, as lowered.
pub type Functions = FxHashMap<SlotId, Rc<Function>>;

/// The cheap passes, which every function goes through.
pub fn simplify(function: &mut Function, program: &Program) {
    /// Each round removes what the one before has uncovered. More than a few find next to nothing.
    const MOST_ROUNDS: usize = 4;
    tidy_flow(function);
    for _ in 0..MOST_ROUNDS {
        let has_folded_branch = fold(function, program);
        if !tidy_flow(function) && !has_folded_branch {
            break;
        }
    }
    remove_dead_code(function);
    tidy_flow(function);
    merge_charges(function);
    check(function, program, "simplify");
}

/// All passes, for a function that is to become native code.
pub fn optimise(
    function: &mut Function,
    others: &Functions,
    inference: &TypeInference,
    program: &mut Program,
) {
    inline(function, others, inference, program);
    check(function, program, "inline");
    simplify(function, program);
    type_tests::rewrite_type_tests(function, program);
    forward(function);
    check(function, program, "forward");
    simplify(function, program);
}

fn check(function: &Function, program: &Program, pass: &str) {
    debug_assert_eq!(
        verify(function),
        Ok(()),
        "after {pass}:\n{}",
        function.printed(program)
    );
}
