//! Marks as cold the part of a long file body that lies outside its loops.
//!
//! Such code runs about once, so guards and fast versions would cost far more to compile than they could save.

use crate::analysis::FlowGraph;
use crate::ir::Function;

/// In instructions. A shorter file may well be run from a loop, as scripts did before kOS had functions.
const LONGEST_HOT_BODY: usize = 2000;

pub fn expect_one_run(body: &mut Function) {
    if body.instructions().count() > LONGEST_HOT_BODY {
        let loops = FlowGraph::new(body).outermost_loops();
        for (block, around) in body.blocks.iter_mut().zip(loops) {
            block.is_cold |= around.is_none();
        }
    }
}
