//! Merges each block's charges into one before each instruction that sees the count, and one at the end.

use crate::ir::{Function, Op, ValueId};

pub fn merge_charges(function: &mut Function) {
    for block in function.block_ids() {
        let mut merged = Vec::with_capacity(function[block].instructions.len());
        let mut pending: Option<(ValueId, u32)> = None;
        let flush = |function: &mut Function,
                     merged: &mut Vec<ValueId>,
                     pending: Option<(ValueId, u32)>| {
            if let Some((charge, opcodes @ 1..)) = pending {
                function[charge].op = Op::Charge(opcodes);
                merged.push(charge);
            }
        };
        for value in std::mem::take(&mut function[block].instructions) {
            match function[value].op {
                Op::Charge(opcodes) => pending.get_or_insert((value, 0)).1 += opcodes,
                op => {
                    flush(function, &mut merged, pending.take_if(|_| op.runs_script()));
                    merged.push(value);
                }
            }
        }
        flush(function, &mut merged, pending);
        function[block].instructions = merged;
    }
}
