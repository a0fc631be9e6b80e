//! Reuses values: a variable's last loaded or stored value, a presence already shown, a total operation's result.
//!
//! Script code can change any variable, and every loop head is a safepoint, so nothing is carried round a loop.

use kerbo_runtime::vm::program::SlotId;
use rustc_hash::FxHashMap;

use super::Replacements;
use crate::analysis::{Dominators, FlowGraph};
use crate::ir::{BlockId, Captured, Function, Op, Operands, ValueId};

#[derive(Clone, Copy, PartialEq)]
enum Variable {
    Global(SlotId),
    InFrame(Captured, ValueId),
    /// A local that may be absent, or else the global.
    Either(ValueId, SlotId),
}

/// What variables are known to hold. Short, so that copying it from block to block stays cheap.
#[derive(Clone, Default)]
struct Contents(Vec<(Variable, ValueId)>);

impl Contents {
    const CAPACITY: usize = 48;

    fn get(&self, variable: Variable) -> Option<ValueId> {
        self.0
            .iter()
            .find(|&&(known, _)| known == variable)
            .map(|&(_, value)| value)
    }

    fn remember(&mut self, variable: Variable, value: ValueId) {
        if self.0.len() == Self::CAPACITY {
            self.0.remove(0);
        }
        self.0.push((variable, value));
    }

    /// Two frame values may be one frame, so a store makes the declaration unknown in all of them.
    fn store(&mut self, variable: Variable, value: ValueId) {
        self.0.retain(|&(known, _)| match (known, variable) {
            (Variable::InFrame(a, _), Variable::InFrame(b, _)) => a != b,
            (Variable::Either(_, a), Variable::Global(b)) => a != b,
            _ => known != variable,
        });
        self.remember(variable, value);
    }
}

pub fn forward(function: &mut Function) {
    let graph = FlowGraph::new(function);
    let mut pass = Forwarding {
        dominators: Dominators::new(&graph),
        totals: FxHashMap::default(),
        depth_checks: Vec::new(),
        replacements: Replacements::default(),
    };
    let mut at_exit: Vec<Option<Contents>> = vec![None; function.blocks.len()];
    for &block in &graph.order {
        let incoming = graph
            .predecessors(block)
            .iter()
            .map(|from| at_exit[from.index()].clone().unwrap_or_default());
        let shared = incoming.reduce(|mut all, next| {
            all.0.retain(|entry| next.0.contains(entry));
            all
        });
        let mut contents = shared.unwrap_or_default();
        let mut instructions = std::mem::take(&mut function[block].instructions);
        instructions.retain(|&value| {
            pass.replacements.apply_to(&mut function[value].operands);
            let Some(earlier) = pass.instruction(function, block, value, &mut contents) else {
                return true;
            };
            pass.replacements.insert(value, earlier);
            false
        });
        function[block].instructions = instructions;
        at_exit[block.index()] = Some(contents);
    }
    pass.replacements.apply(function);
}

struct Forwarding {
    dominators: Dominators,
    totals: FxHashMap<(Op, Operands), (BlockId, ValueId)>,
    /// Each with its block, and how many inlined calls it lies within.
    depth_checks: Vec<(BlockId, ValueId, u16)>,
    replacements: Replacements,
}

impl Forwarding {
    /// An earlier value that can stand for `value`.
    fn instruction(
        &mut self,
        function: &Function,
        block: BlockId,
        value: ValueId,
        contents: &mut Contents,
    ) -> Option<ValueId> {
        let (op, operands) = (function[value].op, &function[value].operands);
        let loaded = match op {
            Op::LoadGlobal(slot) => Variable::Global(slot),
            Op::LoadFrame(variable) => Variable::InFrame(variable, operands[0]),
            Op::Require(slot) if function[operands[0]].op != Op::LoadGlobal(slot) => {
                Variable::Either(operands[0], slot)
            }
            Op::CheckDepth => {
                return self.check_depth(block, value, function[value].origin.inlined);
            }
            // Tests are cheap to repeat, and code generators fuse each with its one branch.
            Op::IsPresent | Op::IsFunction(_) | Op::IsBoundTo(_) | Op::HasTag(_) | Op::InRange => {
                return None;
            }
            _ if op.is_total() => return self.total(block, value, (op, operands.clone())),
            _ => {
                note_effect(function, value, contents);
                return None;
            }
        };
        let earlier = contents.get(loaded);
        if earlier.is_none() {
            contents.remember(loaded, value);
        }
        earlier
    }

    /// A check that has passed answers for all that are no deeper.
    fn check_depth(&mut self, block: BlockId, value: ValueId, inlined: u16) -> Option<ValueId> {
        let mut recent = self.depth_checks.iter().rev().take(Contents::CAPACITY);
        let earlier = recent
            .find(|&&(home, _, depth)| depth >= inlined && self.dominators.dominates(home, block))
            .map(|&(_, check, _)| check);
        if earlier.is_none() {
            self.depth_checks.push((block, value, inlined));
        }
        earlier
    }

    fn total(&mut self, block: BlockId, value: ValueId, key: (Op, Operands)) -> Option<ValueId> {
        match self.totals.get(&key) {
            Some(&(home, earlier)) if self.dominators.dominates(home, block) => Some(earlier),
            _ => {
                self.totals.insert(key, (block, value));
                None
            }
        }
    }
}

fn note_effect(function: &Function, value: ValueId, contents: &mut Contents) {
    match (function[value].op, &function[value].operands[..]) {
        (Op::StoreGlobal(slot), &[stored]) => contents.store(Variable::Global(slot), stored),
        (Op::StoreFrame(variable), &[frame, stored]) => {
            contents.store(Variable::InFrame(variable, frame), stored)
        }
        // Once it has passed, the global is known to be present.
        (Op::Require(slot), &[loaded]) if contents.get(Variable::Global(slot)) == Some(loaded) => {
            contents.store(Variable::Global(slot), value);
        }
        (op, _) if op.runs_script() => contents.0.clear(),
        _ => {}
    }
}
