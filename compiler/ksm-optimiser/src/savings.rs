//! An estimate of what the optimiser saves on each line, for a profile of the source.

use kerbo_ksm::Program;
use rustc_hash::FxHashMap;

use crate::analysis::Jumps;
use crate::passes::remove_dead_code;

/// An instruction in a loop is taken to run this much more often than one just outside it.
const PASSES_OF_A_LOOP: f64 = 16.0;
const DEEPEST_LOOP: i32 = 8;

/// For each line that gains, the share of its opcodes that it loses.
///
/// A profile counts by statement, so this compares the code of each line before and after. Inlining
/// and rotation are left out, since they copy code, so the true gain is somewhat larger.
pub fn savings_by_line(program: &Program) -> FxHashMap<u32, f64> {
    let mut plain = program.clone();
    for code in plain.sections_mut() {
        remove_dead_code(code);
    }
    let mut optimised = program.clone();
    crate::run_passes(&mut optimised, crate::Goal::Estimate);
    let after = weights(&optimised);
    let mut shares = FxHashMap::default();
    for (line, before) in weights(&plain) {
        let share = 1.0 - after.get(&line).unwrap_or(&0.0) / before;
        if share > 0.0 {
            shares.insert(line, share);
        }
    }
    shares
}

/// By line, its instructions, each weighted by the loops that it is in.
fn weights(program: &Program) -> FxHashMap<u32, f64> {
    let mut weights = FxHashMap::default();
    for code in program.sections() {
        let jumps = Jumps::of(code);
        let mut loop_ends = Vec::new();
        for (position, instruction) in code.iter().enumerate() {
            loop_ends.retain(|&end| end >= position);
            let last_jump = jumps.sources(position).map(|[_, last]| last);
            loop_ends.extend(last_jump.filter(|&last| last > position));
            if !instruction.op.is_label() {
                let loops = (0..DEEPEST_LOOP).zip(&loop_ends);
                let weight: f64 = loops.map(|_| PASSES_OF_A_LOOP).product();
                *weights.entry(instruction.payer).or_default() += weight;
            }
        }
    }
    weights
}
