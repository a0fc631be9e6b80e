//! Loop rotation: moves a loop's test from its head to its foot, which saves a jump in each pass.
//!
//! The test is repeated before the loop. The body and the way out each take the header's parameters,
//! and redo what else they need of it.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::flow::tidy_flow;
use crate::analysis::{Cfg, Dominators, Loop, innermost_loops, is_cheap};
use crate::ir::{Block, Exit, Function, Op, Operands, Type, Value};

type Renaming = FxHashMap<Value, Value>;

pub fn rotate_loops(function: &mut Function) {
    let cfg = Cfg::new(function);
    let loops = innermost_loops(function, &cfg);
    if loops.is_empty() {
        return;
    }
    let dominators = Dominators::new(&cfg);
    let mut users = SecondaryMap::<Value, Vec<Block>>::new();
    let mut is_of_header = SecondaryMap::<Value, bool>::new();
    for found in &loops {
        for value in function[found.header].values() {
            is_of_header[value] = true;
        }
    }
    for &block in &cfg.order {
        for value in function.uses_in(block).filter(|&value| is_of_header[value]) {
            users[value].push(block);
        }
    }

    // Every renaming is done before any header is copied, since one loop may use another's values.
    let mut rotated = Vec::new();
    for found in &loops {
        put_exits_first(function, found);
        let Some([way_out, body]) = sides_of_test(function, &cfg, found) else {
            continue;
        };
        let mut later: Vec<Block> = function[found.header]
            .values()
            .flat_map(|value| users[value].iter().copied())
            .filter(|&user| user != found.header && !dominators.dominates(body, user))
            .collect();
        later.sort_unstable();
        later.dedup();
        if later
            .iter()
            .all(|&user| dominators.dominates(way_out, user))
        {
            let renaming = new_names(function, found.header);
            for user in later {
                function.map_uses_in(user, |value| renamed(&renaming, value));
            }
            rotated.push((found, way_out, body, renaming));
        }
    }
    for (found, way_out, body, renaming) in rotated {
        for from in [found.preheader, found.latch] {
            repeat_test(function, found.header, from);
        }
        let header = std::mem::take(&mut function[found.header]);
        for &value in &header.instructions {
            let operands = function[value]
                .operands
                .iter()
                .map(|&operand| renamed(&renaming, operand));
            function[renaming[&value]].operands = operands.collect();
        }
        for (side, renaming) in [(way_out, &renaming), (body, &Renaming::default())] {
            let rename = |&value: &Value| renamed(renaming, value);
            function[side].parameters = header.parameters.iter().map(rename).collect();
            function[side]
                .instructions
                .splice(0..0, header.instructions.iter().map(rename));
        }
    }
    tidy_flow(function);
}

fn renamed(renaming: &Renaming, value: Value) -> Value {
    renaming.get(&value).copied().unwrap_or(value)
}

/// A branch falls through to its second target, which should be the one that stays in the loop.
fn put_exits_first(function: &mut Function, found: &Loop) {
    let exits: Vec<Block> = found.exits(function).collect();
    for &block in &found.blocks {
        if let Exit::Branch {
            condition,
            then,
            otherwise,
        } = function[block].exit
            && exits.contains(&otherwise)
            && !function[otherwise].is_cold
        {
            function[block].exit = Exit::Branch {
                condition: function.append(block, Op::Not, Type::Bool, &[condition]),
                then: otherwise,
                otherwise: then,
            };
        }
    }
}

/// The way out and the body, if the header does nothing but choose between them.
fn sides_of_test(function: &Function, cfg: &Cfg, found: &Loop) -> Option<[Block; 2]> {
    let Exit::Branch {
        then, otherwise, ..
    } = function[found.header].exit
    else {
        return None;
    };
    let is_repeatable = |&value: &Value| {
        let op = function[value].op;
        is_cheap(function, value) || op.is_for_exit() || matches!(op, Op::Compare(_) | Op::Not)
    };
    let is_plain = !found.blocks.contains(&then)
        && [then, otherwise]
            .iter()
            .all(|&side| cfg.predecessors(side).len() == 1)
        && function[found.header]
            .instructions
            .iter()
            .all(is_repeatable);
    is_plain.then_some([then, otherwise])
}

/// A twin for each of a block's values. The twins have no operands yet.
fn new_names(function: &mut Function, block: Block) -> Renaming {
    let values: Vec<Value> = function[block].values().collect();
    let twin = |value: Value| {
        (
            value,
            function.add_value(function[value].op, function[value].ty, &[]),
        )
    };
    values.into_iter().map(twin).collect()
}

/// Ends `from` with the header's test in place of a jump to it.
fn repeat_test(function: &mut Function, header: Block, from: Block) {
    let arguments = Operands::from_slice(function[from].exit.operands());
    let header = function[header].clone();
    let mut renaming: Renaming = header
        .parameters
        .iter()
        .copied()
        .zip(arguments.clone())
        .collect();
    for &value in &header.instructions {
        let original = function[value].clone();
        let operands: Operands = original
            .operands
            .iter()
            .map(|&operand| renamed(&renaming, operand))
            .collect();
        renaming.insert(
            value,
            function.append(from, original.op, original.ty, &operands),
        );
    }
    let Exit::Branch {
        condition,
        then,
        otherwise,
    } = header.exit
    else {
        unreachable!("only a header that branches is rotated")
    };
    let [then, otherwise] = [then, otherwise].map(|side| {
        let edge = function.add_block();
        function[edge].exit = Exit::Jump(side, arguments.clone());
        edge
    });
    function[from].exit = Exit::Branch {
        condition: renamed(&renaming, condition),
        then,
        otherwise,
    };
}
