//! The passes over the typed IR. Each keeps what a function prints, costs and fails with.

mod clock;
mod contents;
mod dead_code;
mod escape;
mod finiteness;
mod flow;
mod fold;
mod fusion;
mod hoist;
mod integers;
mod limits;
mod memory;
mod numbering;
mod parameters;
mod ranges;
mod registers;
mod rotation;
mod sinking;
mod splitting;
mod threading;

use crate::analysis::{Cfg, verify};
use crate::ir::Function;

pub struct Pass {
    pub name: &'static str,
    run: fn(&mut Function),
}

macro_rules! passes {
    ($($constant:ident = $module:ident::$function:ident;)*) => {
        $(const $constant: Pass = Pass { name: stringify!($module), run: $module::$function };)*

        pub const ALL: &[Pass] = &[$($constant),*];
    };
}

passes! {
    FLOW = flow::tidy_flow;
    NUMBERING = numbering::number_values;
    PARAMETERS = parameters::unbox_parameters;
    HOIST = hoist::hoist_invariants;
    INTEGERS = integers::select_integers;
    LIMITS = limits::merge_limits;
    RANGES = ranges::use_ranges;
    DEAD_CODE = dead_code::remove_dead_code;
    ESCAPE = escape::replace_scalars;
    FINITENESS = finiteness::merge_checks;
    FUSION = fusion::fuse_pairs;
    CLOCK = clock::defer_clock;
    THREADING = threading::thread_jumps;
    REGISTERS = registers::choose_registers;
    SINKING = sinking::sink_to_uses;
    SPLITTING = splitting::split_live_ranges;
    ROTATION = rotation::rotate_loops;
}

impl Pass {
    /// A debug build verifies the function afterwards.
    pub fn run(&self, function: &mut Function) {
        (self.run)(function);
        debug_assert_eq!(verify(function), Ok(()), "after {}:\n{function}", self.name);
    }
}

fn run(function: &mut Function, passes: &[Pass]) {
    for pass in passes {
        pass.run(function);
    }
}

/// All passes, for a fast version.
pub fn optimise(function: &mut Function) {
    // Value numbering runs again after each pass that uncovers types or moves code.
    run(function, &[FLOW, NUMBERING, PARAMETERS, NUMBERING]);
    let cfg = Cfg::new(function);
    let has_loops = cfg.order.iter().any(|&block| cfg.is_loop_header(block));
    if has_loops {
        // The first round turns a loop's variables into parameters, and the second unboxes those.
        run(function, &[HOIST, NUMBERING, HOIST, PARAMETERS, NUMBERING]);
        run(function, &[INTEGERS, HOIST, NUMBERING, LIMITS]);
    } else {
        run(function, &[INTEGERS, NUMBERING]);
    }
    run(function, &[RANGES, DEAD_CODE, ESCAPE, FINITENESS, FUSION]);
    run(function, &[DEAD_CODE, CLOCK, THREADING]);
    // The rest is for the sake of the register allocator and the layout.
    run(function, &[REGISTERS, SINKING, DEAD_CODE]);
    if has_loops {
        run(function, &[SPLITTING, ROTATION, DEAD_CODE]);
    }
}

/// The few passes that a general version repays.
pub fn tidy(function: &mut Function) {
    run(function, &[FLOW, REGISTERS, DEAD_CODE]);
}
