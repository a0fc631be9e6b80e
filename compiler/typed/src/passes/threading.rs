//! Jump threading: a Boolean that is merged only to be branched on is branched on where it is made.

use cranelift_entity::SecondaryMap;

use super::flow::tidy_flow;
use crate::analysis::Cfg;
use crate::ir::{Exit, Function, Operands, Value};

pub fn thread_jumps(function: &mut Function) {
    let mut uses = SecondaryMap::<Value, u32>::new();
    function.map_uses(|value| {
        uses[value] += 1;
        value
    });
    let cfg = Cfg::new(function);
    // From the end, so that a branch which has moved up can move again.
    for &block in cfg.order.iter().rev() {
        let data = &function[block];
        let Exit::Branch {
            condition,
            then,
            otherwise,
        } = data.exit
        else {
            continue;
        };
        if data.parameters != [condition] || uses[condition] > 1 || !data.instructions.is_empty() {
            continue;
        }
        for &from in cfg.predecessors(block) {
            let condition = function[from].exit.operands()[0];
            function[from].exit = match function.as_constant(condition) {
                Some(truth) => {
                    Exit::Jump(if truth != 0 { then } else { otherwise }, Operands::new())
                }
                None => Exit::Branch {
                    condition,
                    then,
                    otherwise,
                },
            };
        }
    }
    tidy_flow(function);
}
