//! Integer range analysis. It removes the checks that cannot fail, and makes divisions unsigned.
//!
//! It runs after all hoisting, so what it frees from a check stays below the branch that showed it.

use cranelift_entity::SecondaryMap;
use kerbo_runtime::vm::heap::layout;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fold::rewrite;
use crate::analysis::{Cfg, Dominators};
use crate::ir::{Block, Condition, Exit, Field, Function, Op, Type, Value};

/// Both ends are included. It is wider than any integer, so its arithmetic cannot overflow.
#[derive(Clone, Copy, PartialEq)]
struct Range {
    low: i128,
    high: i128,
}

impl Range {
    const ANY: Self = Self::new(i64::MIN as i128, i64::MAX as i128);
    const NARROW: Self = Self::new(i32::MIN as i128, i32::MAX as i128);
    const NATURAL: Self = Self::new(0, i32::MAX as i128);
    const LENGTH: Self = Self::new(0, layout::MOST_ITEMS as i128);

    const fn new(low: i128, high: i128) -> Self {
        Self { low, high }
    }

    fn is_within(self, other: Self) -> bool {
        self.low >= other.low && self.high <= other.high
    }

    fn meet(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    fn join(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// A parameter has one of three ranges, so a loop's fixed point is soon reached.
    fn widened(self) -> Self {
        [Self::NATURAL, Self::NARROW]
            .into_iter()
            .find(|&wide| self.is_within(wide))
            .unwrap_or(Self::ANY)
    }
}

/// What holds of an integer wherever `from` dominates.
struct Fact {
    from: Block,
    range: Range,
    is_less_than: Option<Value>,
}

/// Only a value's latest facts are used, which keeps the time linear.
const MOST_FACTS: usize = 8;

pub fn use_ranges(function: &mut Function) {
    let cfg = Cfg::new(function);
    let mut analysis = Analysis {
        function,
        dominators: Dominators::new(&cfg),
        cfg: &cfg,
        ranges: SecondaryMap::new(),
        facts: FxHashMap::default(),
        simplified: Vec::new(),
        never_too_low: FxHashSet::default(),
        needless: FxHashSet::default(),
    };
    while analysis.round() {}
    let Analysis {
        ranges,
        simplified,
        never_too_low,
        needless,
        ..
    } = analysis;
    for block in function.blocks.values_mut() {
        block.instructions.retain(|value| !needless.contains(value));
    }
    for (value, op) in simplified {
        let count = if op == Op::Assume { 1 } else { 2 };
        let operands = function[value].operands.clone();
        rewrite(function, value, op, &operands[..count]);
    }
    test_upper_ends(function, &never_too_low);
    require_signs(function, &ranges);
}

/// One comparison does for these checks. That of a counter is made before its step, so that the
/// step can be taken in place.
fn test_upper_ends(function: &mut Function, checks: &FxHashSet<Value>) {
    for block in function.blocks.keys() {
        for value in std::mem::take(&mut function[block].instructions) {
            if checks.contains(&value) {
                let [checked, state] = [0, 1].map(|position| function[value].operands[position]);
                let (tested, step) = stepped(function, checked).unwrap_or((checked, 0));
                let operands = [tested, function.integer(i64::from(i32::MAX) - step)];
                let is_narrow = function.append(
                    block,
                    Op::Compare(Condition::LessOrEqual),
                    Type::Bool,
                    &operands,
                );
                function.append(block, Op::Guard, Type::Nothing, &[is_narrow, state]);
                rewrite(function, value, Op::Assume, &[checked]);
            }
            function[block].instructions.push(value);
        }
    }
}

/// What a sum with a small positive constant was before it, and that constant.
fn stepped(function: &Function, sum: Value) -> Option<(Value, i64)> {
    let before = function.operand_of(sum, Op::Add)?;
    let step = function.as_integer(function[sum].operands[1])?;
    (0..i32::MAX.into())
        .contains(&step)
        .then_some((before, step))
}

/// What the general version hands over had no say in the ranges, so its sign is checked.
fn require_signs(function: &mut Function, ranges: &SecondaryMap<Value, Option<Range>>) {
    for (_, entry) in function.entries.clone() {
        let (Exit::Jump(target, arguments), Some(state)) = (
            function[entry].exit.clone(),
            function.last_checkpoint(entry),
        ) else {
            continue;
        };
        for (parameter, argument) in function[target]
            .parameters
            .clone()
            .into_iter()
            .zip(arguments)
        {
            if ranges[parameter] == Some(Range::NATURAL) {
                let operands = [argument, function.integer(0)];
                let is_natural = function.append(
                    entry,
                    Op::Compare(Condition::GreaterOrEqual),
                    Type::Bool,
                    &operands,
                );
                function.append(entry, Op::Guard, Type::Nothing, &[is_natural, state]);
            }
        }
    }
}

struct Analysis<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    dominators: Dominators,
    ranges: SecondaryMap<Value, Option<Range>>,
    facts: FxHashMap<Value, Vec<Fact>>,
    /// The instructions that the latest round has found a simpler operation for.
    simplified: Vec<(Value, Op)>,
    /// The checks of width that it has found can fail only at the upper end.
    never_too_low: FxHashSet<Value>,
    /// The guards that it has found cannot fail.
    needless: FxHashSet<Value>,
}

impl Analysis<'_> {
    /// Tells whether a parameter's range has grown.
    fn round(&mut self) -> bool {
        let function = self.function;
        let mut has_grown = false;
        self.facts.clear();
        self.simplified.clear();
        self.never_too_low.clear();
        self.needless.clear();
        for &block in &self.cfg.order {
            if let &[from] = self.cfg.predecessors(block)
                && let Exit::Branch {
                    condition, then, ..
                } = function[from].exit
            {
                self.learn(block, condition, then == block);
            }
            for &value in &function[block].instructions {
                if function[value].op == Op::Guard {
                    let condition = function[value].operands[0];
                    if self.must_hold(block, condition) {
                        self.needless.insert(value);
                    }
                    self.learn(block, condition, true);
                } else if function[value].ty == Type::Int {
                    let range = self.result(block, value);
                    self.ranges[value] = Some(if range.is_within(Range::ANY) {
                        range
                    } else {
                        Range::ANY
                    });
                }
            }
            let Exit::Jump(target, arguments) = &function[block].exit else {
                continue;
            };
            let is_entry = self.cfg.predecessors(block).is_empty() && function.start != Some(block);
            for (&parameter, &argument) in function[*target].parameters.iter().zip(arguments) {
                if function[parameter].ty == Type::Int {
                    let is_handed_over = is_entry && function[argument].op == Op::CheckInteger;
                    let given = if is_handed_over {
                        Range::NATURAL
                    } else {
                        self.range(block, argument)
                    };
                    let grown = self.ranges[parameter]
                        .map_or(given, |known| known.join(given))
                        .widened();
                    has_grown |= self.ranges[parameter].replace(grown) != Some(grown)
                        && self.cfg.is_back_edge(block, *target);
                }
            }
        }
        has_grown
    }

    fn facts_at(&self, block: Block, value: Value) -> impl Iterator<Item = &Fact> {
        let latest = self
            .facts
            .get(&value)
            .into_iter()
            .flatten()
            .rev()
            .take(MOST_FACTS);
        latest.filter(move |fact| self.dominators.dominates(fact.from, block))
    }

    fn range(&self, block: Block, value: Value) -> Range {
        if let Some(constant) = self.function.as_integer(value) {
            return Range::new(constant.into(), constant.into());
        }
        let own = self.ranges[value].unwrap_or(Range::ANY);
        self.facts_at(block, value)
            .fold(own, |range, fact| range.meet(fact.range))
    }

    fn note(&mut self, from: Block, value: Value, range: Range, is_less_than: Option<Value>) {
        self.facts.entry(value).or_default().push(Fact {
            from,
            range,
            is_less_than,
        });
    }

    fn must_hold(&self, block: Block, condition: Value) -> bool {
        let instruction = &self.function[condition];
        let (Op::Compare(tested), &[left, right]) = (instruction.op, &instruction.operands[..])
        else {
            return false;
        };
        if self.function[left].ty != Type::Int {
            return false;
        }
        let [left, right] = [left, right].map(|operand| self.range(block, operand));
        match tested {
            Condition::Less | Condition::LessOrEqual => tested.holds(left.high, right.low),
            Condition::Greater | Condition::GreaterOrEqual => tested.holds(left.low, right.high),
            Condition::NotEqual => left.high < right.low || left.low > right.high,
            Condition::Equal | Condition::Below => false,
        }
    }

    /// Whether `limit` is `length`, or the least of it and others.
    fn is_at_most(&self, mut limit: Value, length: Value) -> bool {
        while limit != length {
            let Some(other) = self.function.operand_of(limit, Op::Min) else {
                return false;
            };
            if self.function[limit].operands[1] == length {
                break;
            }
            limit = other;
        }
        true
    }

    fn learn(&mut self, block: Block, condition: Value, holds: bool) {
        let instruction = &self.function[condition];
        let (Op::Compare(tested), &[left, right]) = (instruction.op, &instruction.operands[..])
        else {
            return;
        };
        if self.function[left].ty != Type::Int {
            return;
        }
        match if holds {
            Some(tested)
        } else {
            tested.negated()
        } {
            Some(Condition::Less) => self.learn_order(block, left, right, 1),
            Some(Condition::LessOrEqual) => self.learn_order(block, left, right, 0),
            Some(Condition::Greater) => self.learn_order(block, right, left, 1),
            Some(Condition::GreaterOrEqual) => self.learn_order(block, right, left, 0),
            Some(Condition::NotEqual)
                if self.function.as_integer(right) == Some(0)
                    && self.range(block, left).low == 0 =>
            {
                self.learn_order(block, right, left, 1);
            }
            _ => {}
        }
    }

    /// Notes that `lesser` lies at least `gap` below `greater`.
    fn learn_order(&mut self, block: Block, lesser: Value, greater: Value, gap: i128) {
        let below = Range::new(Range::ANY.low, self.range(block, greater).high - gap);
        let above = Range::new(self.range(block, lesser).low + gap, Range::ANY.high);
        self.note(block, lesser, below, (gap > 0).then_some(greater));
        self.note(block, greater, above, None);
    }

    fn result(&mut self, block: Block, value: Value) -> Range {
        let instruction = &self.function[value];
        let operands = &instruction.operands;
        let range_at = |position: usize| {
            operands
                .get(position)
                .map_or(Range::ANY, |&operand| self.range(block, operand))
        };
        let [a, b, c] = [0, 1, 2].map(range_at);
        match instruction.op {
            Op::Load(Field::Length | Field::TextLength | Field::Taken) => Range::LENGTH,
            Op::Load(Field::Unit | Field::ShortUnits(_, 1)) => Range::new(0, u16::MAX.into()),
            Op::CheckInteger => Range::NARROW,
            Op::Assume => a,
            Op::CheckNarrow => {
                if a.is_within(Range::NARROW) {
                    self.simplified.push((value, Op::Assume));
                } else if a.low >= Range::NARROW.low {
                    self.never_too_low.insert(value);
                }
                a.meet(Range::NARROW)
            }
            Op::CheckIndex => {
                let is_less = a.high < b.low
                    || self
                        .facts_at(block, operands[0])
                        .filter_map(|fact| fact.is_less_than)
                        .any(|limit| self.is_at_most(limit, operands[1]));
                if a.low >= 0 && is_less {
                    self.simplified.push((value, Op::Assume));
                }
                let checked = Range::new(0, b.high - 1);
                self.note(block, operands[0], checked, Some(operands[1]));
                a.meet(checked)
            }
            Op::Add => Range::new(a.low + b.low, a.high + b.high),
            Op::Subtract => Range::new(a.low - b.high, a.high - b.low),
            Op::Multiply => {
                let corners = [
                    a.low * b.low,
                    a.low * b.high,
                    a.high * b.low,
                    a.high * b.high,
                ];
                corners
                    .into_iter()
                    .map(|corner| Range::new(corner, corner))
                    .reduce(Range::join)
                    .unwrap_or(Range::ANY)
            }
            Op::Remainder => {
                if a.low >= 0 && b.low >= 0 {
                    self.simplified.push((value, Op::UnsignedRemainder));
                }
                let largest = b.high.max(-b.low) - 1;
                Range::new(a.low.min(0).max(-largest), a.high.max(0).min(largest))
            }
            Op::FloorDivide if b.low > 0 => {
                if a.low >= 0 {
                    self.simplified.push((value, Op::UnsignedDivide));
                }
                Range::new(a.low.div_euclid(b.low), a.high.div_euclid(b.low))
            }
            Op::Negate => Range::new(-a.high, -a.low),
            Op::Abs => Range::new(0, a.high.max(-a.low)),
            Op::Min => Range::new(a.low.min(b.low), a.high.min(b.high)),
            Op::Max => Range::new(a.low.max(b.low), a.high.max(b.high)),
            Op::Select => b.join(c),
            _ => Range::ANY,
        }
    }
}
