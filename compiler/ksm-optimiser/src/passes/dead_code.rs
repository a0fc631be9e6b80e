//! Removes code that nothing reaches, and functions that nothing names.

use kerbo_ksm::Program;
use kerbo_ksm::program::{Callee, Instruction, Op, Storage};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Jumps;
use crate::edit::Edits;

/// Also removes the labels that nothing jumps to, but for a routine's entry.
pub fn remove_dead_code(code: &mut Vec<Instruction>) -> bool {
    let jumps = Jumps::of(code);
    let mut is_reached = vec![false; code.len()];
    let mut is_target = vec![false; code.len()];
    let mut pending = vec![0];
    while let Some(position) = pending.pop() {
        if position == code.len() || std::mem::replace(&mut is_reached[position], true) {
            continue;
        }
        if let Some(target) = jumps.target(position) {
            is_target[target] = true;
            pending.push(target);
        }
        if code[position].op.falls_through() {
            pending.push(position + 1);
        }
    }
    let mut edits = Edits::default();
    // The game needs an instruction to end on, even after a loop that never does.
    for position in 1..code.len() {
        let is_unused = code[position].op.is_label() && !is_target[position];
        let is_end = position + 1 == code.len() && code[position].op.falls_through();
        if is_unused || !is_reached[position] && !is_end {
            edits.remove(position);
        }
    }
    edits.apply(code)
}

pub fn remove_unused_functions(program: &mut Program) {
    let mut named = FxHashSet::default();
    for instruction in program.instructions() {
        match &instruction.op {
            Op::Call(Callee::Script(name) | Callee::Unknown(name)) => {
                named.insert(format!("{name}*"));
            }
            Op::PushName(name) | Op::Store(Storage::Nearest, name) if name.ends_with('*') => {
                named.insert(name.clone());
            }
            _ => {}
        }
    }
    for code in program.sections_mut() {
        let mut edits = Edits::default();
        for (position, pair) in code.windows(2).enumerate() {
            if let (Op::PushDelegate(_), Op::Store(Storage::Local, name)) =
                (&pair[0].op, &pair[1].op)
                && name.ends_with('*')
                && !named.contains(name)
            {
                edits.remove(position);
                edits.remove(position + 1);
            }
        }
        edits.apply(code);
    }
    remove_unreached_routines(program);
}

fn remove_unreached_routines(program: &mut Program) {
    let entry_of = |code: &[Instruction]| match code[0].op {
        Op::Label(label) => Some(label),
        _ => None,
    };
    let mut unreached: FxHashMap<_, _> = (program.routines.iter())
        .map(|routine| (entry_of(&routine.code), &routine.code))
        .collect();
    let mut pending = vec![&program.body];
    while let Some(code) = pending.pop() {
        for instruction in code {
            if let Op::PushDelegate(label) | Op::PushAddress(label) = instruction.op {
                pending.extend(unreached.remove(&Some(label)));
            }
        }
    }
    let unreached = FxHashSet::from_iter(unreached.into_keys());
    (program.routines).retain(|routine| !unreached.contains(&entry_of(&routine.code)));
}
