//! `--optimize`: the same results from the game's machine, in fewer opcodes.
//!
//! Every opcode costs the same there, so each pass only takes instructions off some path, and puts
//! none on any. What a script prints, whether it fails and on which line all stay the same.
//!
//! A trigger or another file may touch a global or a captured local at any opcode. The passes
//! therefore reason only about *private* variables, which `passes/privatise.rs` finds first.
#![doc(hidden)]

mod analysis;
mod edit;
mod passes;
mod savings;

use kerbo_ksm::Program;
use kerbo_ksm::program::Instruction;
pub use savings::savings_by_line;

use crate::edit::Supply;
use crate::passes::Inlining;

/// Each round removes what the one before has uncovered. More than these find next to nothing.
const MOST_ROUNDS: usize = 12;
/// How many levels of calls are inlined.
const INLINING_DEPTH: usize = 3;

/// `program` must be as [`kerbo_ksm::generate()`] made it.
pub fn optimise(program: &mut Program) {
    run_passes(program, Goal::FewestOpcodes);
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    FewestOpcodes,
    /// No code is copied, so that what is left of each line can be counted.
    Estimate,
}

fn run_passes(program: &mut Program, goal: Goal) {
    let mut supply = Supply::after(program);
    let globals = passes::keeps_its_functions(program);
    passes::number_scopes_alike(program);
    passes::simplify_triggers(program);
    simplify(program, &mut supply);
    for round in 0..INLINING_DEPTH {
        let recursive = round == 0;
        if goal == Goal::Estimate
            || !passes::inline(program, &mut supply, Inlining { globals, recursive })
        {
            break;
        }
        simplify(program, &mut supply);
    }
    // From here on a variable may be pushed before it is stored, or be declared in two places.
    for code in program.sections_mut() {
        passes::reuse_values(code, &mut supply);
        repeat(|| passes::keep_on_stack(code) | tidy(code, &mut supply));
    }
    passes::remove_scopes(program);
    for code in program.sections_mut() {
        repeat(|| tidy(code, &mut supply));
        if goal == Goal::FewestOpcodes {
            passes::rotate_loops(code, &mut supply);
        }
        repeat(|| tidy(code, &mut supply));
        passes::leave_results(code);
        supply.name_variables(code);
    }
}

fn simplify(program: &mut Program, supply: &mut Supply) {
    passes::remove_unused_functions(program);
    passes::fold_named_constants(program);
    for code in program.sections_mut() {
        passes::remove_dead_code(code);
    }
    passes::privatise(program, supply);
    passes::remove_scopes(program);
    for code in program.sections_mut() {
        repeat(|| tidy(code, supply) | passes::propagate(code, supply));
    }
    passes::remove_unused_functions(program);
}

/// The passes that hold at any stage. It leaves no dead code, which the others rely on.
fn tidy(code: &mut Vec<Instruction>, supply: &mut Supply) -> bool {
    let mut has_changed = passes::peephole(code);
    has_changed |= passes::thread_jumps(code, supply);
    has_changed |= passes::remove_dead_code(code);
    has_changed | passes::remove_evals(code)
}

/// Runs `round` for as long as it changes something.
fn repeat(mut round: impl FnMut() -> bool) {
    for _ in 0..MOST_ROUNDS {
        if !round() {
            return;
        }
    }
}
