//! Removes the instructions and parameters that nothing needs, and the entries that nothing uses.

use cranelift_entity::SecondaryMap;

use super::flow::{retain_parameters, tidy_flow};
use crate::analysis::Cfg;
use crate::ir::{Block, Exit, Function, Value};

pub fn remove_dead_code(function: &mut Function) {
    if function.start.is_some() && !function.entries.is_empty() && !can_leave(function) {
        function.entries.clear();
        tidy_flow(function);
    }
    let cfg = Cfg::new(function);
    let mut positions = SecondaryMap::<Value, Option<(Block, usize)>>::new();
    let mut pending: Vec<Value> = Vec::new();
    for &block in &cfg.order {
        let data = &function[block];
        for (position, &parameter) in data.parameters.iter().enumerate() {
            positions[parameter] = Some((block, position));
        }
        pending.extend(
            data.instructions
                .iter()
                .filter(|&&value| !function[value].op.is_removable()),
        );
        if !matches!(data.exit, Exit::Jump(..)) {
            pending.extend(data.exit.operands());
        }
    }

    let mut is_live = SecondaryMap::<Value, bool>::with_capacity(function.values.len());
    while let Some(value) = pending.pop() {
        if std::mem::replace(&mut is_live[value], true) {
            continue;
        }
        pending.extend(&function[value].operands);
        if let Some((block, position)) = positions[value] {
            pending.extend(
                cfg.predecessors(block)
                    .iter()
                    .map(|&from| function[from].exit.operands()[position]),
            );
        }
    }

    for &block in &cfg.order {
        function[block].instructions.retain(|&value| is_live[value]);
        retain_parameters(function, &cfg, block, |parameter| is_live[parameter]);
    }
}

/// Whether a fast version can leave from anywhere but its entries. If not, nothing comes back.
fn can_leave(function: &Function) -> bool {
    let mut is_entry = SecondaryMap::<Block, bool>::new();
    for &(_, entry) in &function.entries {
        is_entry[entry] = true;
    }
    function.blocks.iter().any(|(block, data)| {
        let has_guard = data
            .instructions
            .iter()
            .any(|&value| function[value].op.is_guard());
        matches!(data.exit, Exit::Leave(_)) || (has_guard && !is_entry[block])
    })
}
