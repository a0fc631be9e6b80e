//! Tests at once the bindings of all the locks and leaf functions that a stretch of code will reach.
//!
//! Each inlined call has a cold alternative, and where the two meet all that was known of variables is lost.
//! Chained locks would be nothing but such meetings. If none of the callees can run other script code, no
//! binding can change within the stretch, so one guard serves, and the stretch is copied for when it fails.

use std::ops::Range;

use kerbo_runtime::vm::program::{Program, Slot, SlotId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Functions;
use super::split::cut;
use crate::analysis::TypeInference;
use crate::ir::{BlockId, Exit, Function, Op, Operands, Origin, ValueId};

/// Also stops the search at a lock that mentions itself.
const MOST_CALLS: usize = 40;

/// A global name, and the function that it is expected to mean.
type Binding = (SlotId, SlotId);

/// Instructions of one block, from the load of a first callee to the last call.
#[derive(Default)]
struct Stretch {
    positions: Range<usize>,
    /// One for each call that is reached.
    bindings: Vec<Binding>,
}

impl Stretch {
    fn is_worthwhile(&self) -> bool {
        self.bindings.len() >= 2
    }
}

pub(super) struct Hoister<'a> {
    pub others: &'a Functions,
    pub inference: &'a TypeInference,
    pub program: &'a Program,
}

impl Hoister<'_> {
    /// Returns the calls that need no guard of their own. Neither do the calls within their callees.
    pub fn hoist(&self, function: &mut Function, blocks: Vec<BlockId>) -> FxHashSet<ValueId> {
        let mut assured = FxHashSet::default();
        for mut block in blocks {
            while let Some(stretch) = self.first_stretch(function, block) {
                block = duplicate(function, block, stretch, &mut assured);
            }
        }
        assured
    }

    fn first_stretch(&self, function: &Function, block: BlockId) -> Option<Stretch> {
        let instructions = &function[block].instructions;
        let mut stretch = Stretch::default();
        for (position, &value) in instructions.iter().enumerate() {
            if !self.may_rebind(function[value].op) {
                continue;
            }
            // A callee that was loaded before the previous call may be stale.
            let is_load =
                |&earlier: &usize| function[value].operands.first() == Some(&instructions[earlier]);
            let load = (stretch.positions.end..position).rfind(is_load);
            let before = stretch.bindings.len();
            match load.filter(|_| {
                self.gather(function, value, &mut stretch.bindings)
                    .is_some()
            }) {
                Some(load) if before == 0 => stretch.positions = load..position + 1,
                Some(_) => stretch.positions.end = position + 1,
                None => {
                    stretch.bindings.truncate(before);
                    if stretch.is_worthwhile() {
                        break;
                    }
                    stretch = Stretch {
                        positions: position + 1..position + 1,
                        bindings: Vec::new(),
                    };
                }
            }
        }
        stretch.is_worthwhile().then_some(stretch)
    }

    fn may_rebind(&self, op: Op) -> bool {
        op.runs_script()
            || matches!(op, Op::StoreGlobal(slot) if matches!(self.program.describe_slot(slot), Slot::Callable(_)))
    }

    /// Adds what `call` reaches. `None` if it is not a call of a global whose callee does only such calls.
    fn gather(
        &self,
        function: &Function,
        call: ValueId,
        bindings: &mut Vec<Binding>,
    ) -> Option<()> {
        let Op::CallName(_) = function[call].op else {
            return None;
        };
        let Op::LoadGlobal(name) = function[function[call].operands[0]].op else {
            return None;
        };
        let callee = self
            .others
            .get(&self.inference.bound_function(name, self.program)?)
            .filter(|_| bindings.len() < MOST_CALLS)?;
        bindings.push((name, callee.slot));
        callee
            .instructions()
            .filter(|&value| self.may_rebind(callee[value].op))
            .try_for_each(|inner| self.gather(callee, inner, bindings))
    }
}

/// Returns the block that follows the stretch.
fn duplicate(
    function: &mut Function,
    mut block: BlockId,
    Stretch {
        positions,
        mut bindings,
    }: Stretch,
    assured: &mut FxHashSet<ValueId>,
) -> BlockId {
    let (arms, originals) = cut(function, block, positions.start, positions.len());
    bindings.sort_unstable();
    bindings.dedup();
    for (name, target) in bindings {
        let bound = function.append(block, Op::LoadGlobal(name.second()), &[], Origin::default());
        let condition = function.append(block, Op::IsBoundTo(target), &[bound], Origin::default());
        let (then, otherwise) = (function.add_block(), function.add_block());
        function[otherwise].exit = Exit::Jump(arms.other, Operands::new());
        function[otherwise].is_cold = true;
        function[block].exit = Exit::Branch {
            condition,
            then,
            otherwise,
        };
        block = then;
    }
    function[block].exit = Exit::Jump(arms.expected, Operands::new());

    let results: Vec<_> = originals
        .iter()
        .copied()
        .filter(|&value| function[value].op.has_result())
        .collect();
    for arm in [arms.expected, arms.other] {
        let mut copies = FxHashMap::default();
        for &original in &originals {
            let instruction = function[original].clone();
            let operands: Operands = instruction
                .operands
                .iter()
                .map(|operand| *copies.get(operand).unwrap_or(operand))
                .collect();
            copies.insert(
                original,
                function.append(arm, instruction.op, &operands, instruction.origin),
            );
        }
        function[arm].exit = Exit::Jump(
            arms.after,
            results.iter().map(|result| copies[result]).collect(),
        );
    }
    assured.extend(
        function[arms.expected]
            .instructions
            .iter()
            .filter(|&&value| function[value].op.runs_script()),
    );
    for result in results {
        arms.merge(function, result);
    }
    arms.after
}
