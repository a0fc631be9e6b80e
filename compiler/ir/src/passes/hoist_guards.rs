//! Tests at once the bindings of all the locks and leaf functions that a stretch of code will reach.
//!
//! Each inlined call has a cold alternative, and where the two meet all that was known of variables is lost.
//! Chained locks would be nothing but such meetings. If none of the callees can run other script code, no
//! binding can change within the stretch, so one guard serves, and the stretch is copied for when it fails.

use kerbo_runtime::program::{Program, Slot, SlotId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Functions;
use super::split::cut;
use crate::analysis::Expectations;
use crate::ir::{BlockId, Exit, Function, Op, Operands, Origin, ValueId};

/// Also stops the search at a lock that mentions itself.
const MOST_CALLS: usize = 40;

/// A global name, and the function that it is expected to mean.
type Binding = (SlotId, SlotId);

pub(super) struct Hoister<'a> {
    pub others: &'a Functions,
    pub expectations: &'a Expectations,
    pub program: &'a Program,
}

impl Hoister<'_> {
    /// Returns the calls that need no guard of their own. Neither do the calls within their callees.
    pub fn hoist(&self, function: &mut Function, blocks: Vec<BlockId>) -> FxHashSet<ValueId> {
        let mut assured = FxHashSet::default();
        for mut block in blocks {
            while let Some((start, end, bindings)) = self.first_stretch(function, block) {
                block = duplicate(function, block, start..end, bindings, &mut assured);
            }
        }
        assured
    }

    /// From the load of a first callee to the last call, if that makes at least two calls.
    fn first_stretch(&self, function: &Function, block: BlockId) -> Option<(usize, usize, Vec<Binding>)> {
        let (mut start, mut end, mut bindings) = (0, 0, Vec::new());
        let instructions = &function[block].instructions;
        for (position, &value) in
            instructions.iter().enumerate().filter(|&(_, &value)| self.may_rebind(function[value].op))
        {
            let before = bindings.len();
            let load = function[value]
                .operands
                .first()
                .and_then(|load| instructions[..position].iter().rposition(|earlier| earlier == load));
            match load.filter(|&load| load >= end && self.gather(function, value, &mut bindings).is_some()) {
                Some(load) => (start, end) = (if before == 0 { load } else { start }, position + 1),
                None if before >= 2 => return Some((start, end, bindings[..before].to_vec())),
                None => (end, bindings) = (position + 1, Vec::new()),
            }
        }
        (bindings.len() >= 2).then_some((start, end, bindings))
    }

    fn may_rebind(&self, op: Op) -> bool {
        op.runs_script()
            || matches!(op, Op::StoreGlobal(slot) if matches!(self.program.describe_slot(slot), Slot::Callable(_)))
    }

    /// Adds what `call` reaches. `None` if it is not a call of a global whose callee does only such calls.
    fn gather(&self, function: &Function, call: ValueId, bindings: &mut Vec<Binding>) -> Option<()> {
        let Op::CallName(_) = function[call].op else { return None };
        let Op::LoadGlobal(name) = function[function[call].operands[0]].op else { return None };
        let callee = self
            .others
            .get(&self.expectations.bound_function(name, self.program)?)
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
    stretch: std::ops::Range<usize>,
    mut bindings: Vec<Binding>,
    assured: &mut FxHashSet<ValueId>,
) -> BlockId {
    let (arms, originals) = cut(function, block, stretch.start, stretch.len());
    bindings.sort_unstable();
    bindings.dedup();
    for (name, target) in bindings {
        let bound = function.append(block, Op::LoadGlobal(name.second()), &[], Origin::default());
        let condition = function.append(block, Op::IsBoundTo(target), &[bound], Origin::default());
        let (then, otherwise) = (function.add_block(), function.add_block());
        function[otherwise].exit = Exit::Jump(arms.other, Operands::new());
        function[otherwise].is_cold = true;
        function[block].exit = Exit::Branch { condition, then, otherwise };
        block = then;
    }
    function[block].exit = Exit::Jump(arms.expected, Operands::new());

    let results: Vec<_> = originals.iter().copied().filter(|&value| function[value].op.has_result()).collect();
    for arm in [arms.expected, arms.other] {
        let mut copies = FxHashMap::default();
        for &original in &originals {
            let instruction = function[original].clone();
            let operands: Operands =
                instruction.operands.iter().map(|operand| *copies.get(operand).unwrap_or(operand)).collect();
            copies.insert(original, function.append(arm, instruction.op, &operands, instruction.origin));
        }
        function[arm].exit = Exit::Jump(arms.after, results.iter().map(|result| copies[result]).collect());
    }
    assured.extend(function[arms.expected].instructions.iter().filter(|&&value| function[value].op.runs_script()));
    results.into_iter().for_each(|result| drop(arms.merge(function, result)));
    arms.after
}
