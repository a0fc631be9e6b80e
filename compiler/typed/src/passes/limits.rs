//! Gives a counted loop one test that stands for several.
//!
//! A loop that counts up goes on while its counter is below a *limit*, which is worked out before
//! the loop: the least of where it ends, where the counter would outgrow 32 bits, and the lengths
//! of the lists that it indexes. Range analysis then removes those checks. A guard on the way out
//! sees that the loop has really ended.

use rustc_hash::FxHashSet;

use super::fold::fold;
use crate::analysis::{Cfg, Dominators, Loop, innermost_loops};
use crate::ir::{Block, Condition, Exit, Field, Function, Op, Type, Value};

/// A step that is not constant may be this large, and so may its counter.
const LARGEST_STEP: i64 = 1 << 30;

pub fn merge_limits(function: &mut Function) {
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    for found in innermost_loops(function, &cfg) {
        let varying: FxHashSet<Value> = found.values(function).collect();
        if let Some(counted) = Counted::of(function, &cfg, &found, &varying) {
            let mut lengths = lengths_indexed(function, &dominators, &found, counted.counter);
            lengths.retain(|length| !varying.contains(length));
            counted.rewrite(function, &found, &lengths);
        }
    }
}

/// A loop whose header leaves it unless `counter` stands in `condition` to `end`.
struct Counted {
    counter: Value,
    first: Value,
    step: Value,
    condition: Condition,
    end: Value,
    body: Block,
    way_out: Block,
    state_before: Value,
    state_at_test: Value,
}

impl Counted {
    fn of(
        function: &Function,
        cfg: &Cfg,
        found: &Loop,
        varying: &FxHashSet<Value>,
    ) -> Option<Self> {
        let header = &function[found.header];
        let Exit::Branch {
            condition: test,
            then,
            otherwise,
        } = header.exit
        else {
            return None;
        };
        let (Op::Compare(tested), &[counter, end]) =
            (function[test].op, &function[test].operands[..])
        else {
            return None;
        };
        let (condition, body, way_out) =
            match [then, otherwise].map(|to| found.blocks.contains(&to)) {
                [true, false] => (tested, then, otherwise),
                [false, true] => (tested.negated()?, otherwise, then),
                _ => return None,
            };
        let position = header.parameters.iter().position(|&own| own == counter)?;
        let next = function[found.latch].exit.operands()[position];
        let sum = function.operand_of(next, Op::CheckNarrow)?;
        let before = function.operand_of(sum, Op::Add)?;
        let step = function[sum].operands[1];
        let can_end = match function.as_integer(step) {
            Some(1) if condition == Condition::NotEqual => true,
            None | Some(1..=LARGEST_STEP) => {
                matches!(condition, Condition::Less | Condition::LessOrEqual)
            }
            Some(_) => false,
        };
        let is_counted = can_end
            && before == counter
            && !varying.contains(&end)
            && !varying.contains(&step)
            && cfg.predecessors(way_out).len() == 1;
        is_counted.then_some(Self {
            counter,
            first: function[found.preheader].exit.operands()[position],
            step,
            condition,
            end,
            body,
            way_out,
            state_before: function.last_checkpoint(found.preheader)?,
            state_at_test: function.last_checkpoint(found.header)?,
        })
    }

    fn rewrite(&self, function: &mut Function, found: &Loop, lengths: &[Value]) {
        let mut before = Preheader {
            function,
            block: found.preheader,
            state: self.state_before,
        };
        let mut limit = self.own_limit(&mut before);
        for &length in lengths.iter().filter(|&&length| length != self.end) {
            limit = before.integer(Op::Min, limit, length);
        }
        if !lengths.is_empty() {
            before.require(self.first, Condition::GreaterOrEqual, 0);
        }
        if limit == self.end && self.condition == Condition::Less {
            return;
        }

        let less = Op::Compare(Condition::Less);
        function[found.header].exit = Exit::Branch {
            condition: function.append(found.header, less, Type::Bool, &[self.counter, limit]),
            then: self.body,
            otherwise: self.way_out,
        };
        let Some(ended) = self.condition.negated() else {
            unreachable!("a counted loop has a signed test")
        };
        let operands = [self.counter, self.end];
        let has_ended = function.add_value(Op::Compare(ended), Type::Bool, &operands);
        let guard = function.add_value(Op::Guard, Type::Nothing, &[has_ended, self.state_at_test]);
        function[self.way_out]
            .instructions
            .splice(0..0, [has_ended, guard]);
    }

    /// Below this the loop goes on, and its next count has 32 bits.
    fn own_limit(&self, before: &mut Preheader<'_>) -> Value {
        let largest = match before.function.as_integer(self.step) {
            Some(step) => i64::from(i32::MAX) - step,
            None => {
                before.require(self.step, Condition::GreaterOrEqual, 0);
                before.require(self.step, Condition::Less, LARGEST_STEP);
                LARGEST_STEP
            }
        };
        let is_length = matches!(
            before.function[self.end].op,
            Op::Load(Field::Length | Field::TextLength)
        );
        let is_small = before.function.as_integer(self.end);
        let is_small = is_small.is_some_and(|end| (0..=largest).contains(&end));
        let steps_by_one = before.function.as_integer(self.step) == Some(1);
        let is_safe = is_small || (is_length && steps_by_one);
        if is_safe && self.condition != Condition::LessOrEqual {
            return self.end;
        }
        let largest = before.function.integer(largest);
        let limit = before.integer(Op::Min, self.end, largest);
        match self.condition {
            Condition::LessOrEqual => {
                let one = before.function.integer(1);
                before.integer(Op::Add, limit, one)
            }
            // A counter that starts beyond the end never meets it.
            Condition::NotEqual => {
                let is_beyond = before.compare(self.first, Condition::Greater, limit);
                let operands = [is_beyond, largest, limit];
                before
                    .function
                    .append(before.block, Op::Select, Type::Int, &operands)
            }
            _ => limit,
        }
    }
}

/// The lengths that each pass checks the counter against. A loop that has another way out may take
/// it to avoid such a check, so there only the checks before any branch count.
fn lengths_indexed(
    function: &Function,
    dominators: &Dominators,
    found: &Loop,
    counter: Value,
) -> Vec<Value> {
    let exits = found.exits(function);
    let has_one_exit = exits.filter(|&exit| !function[exit].is_cold).count() == 1;
    let count = if has_one_exit { usize::MAX } else { 1 };
    let mut lengths = Vec::new();
    for &block in found.blocks[1..].iter().take(count) {
        if !dominators.dominates(block, found.latch) {
            continue;
        }
        for &check in &function[block].instructions {
            if function.operand_of(check, Op::CheckIndex) == Some(counter) {
                lengths.push(function[check].operands[1]);
            }
        }
    }
    lengths
}

struct Preheader<'a> {
    function: &'a mut Function,
    block: Block,
    state: Value,
}

impl Preheader<'_> {
    fn integer(&mut self, op: Op, left: Value, right: Value) -> Value {
        let result = self.function.add_value(op, Type::Int, &[left, right]);
        fold(self.function, result).unwrap_or_else(|| {
            self.function[self.block].instructions.push(result);
            result
        })
    }

    fn compare(&mut self, left: Value, condition: Condition, right: Value) -> Value {
        self.function.append(
            self.block,
            Op::Compare(condition),
            Type::Bool,
            &[left, right],
        )
    }

    fn require(&mut self, left: Value, condition: Condition, right: i64) {
        let right = self.function.integer(right);
        let holds = self.compare(left, condition, right);
        self.function
            .append(self.block, Op::Guard, Type::Nothing, &[holds, self.state]);
    }
}
