//! Global value numbering, with the forwarding of loads and the folding of known conditions.
//!
//! An expression that reads no changing memory is reused wherever its first instance dominates.
//! One that does is carried along the edges until something may have changed it. A variable that
//! differs between two ways into a block, or that a loop sets, becomes a parameter of the block.

use cranelift_entity::SecondaryMap;
use kerbo_runtime::vm::program::SlotId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::contents::initial_result;
use super::flow::{Replacements, tidy_flow};
use super::fold::{fold, rewrite};
use super::memory::{Available, Expression};
use crate::analysis::{Cfg, Dominators, Loop, innermost_loops};
use crate::ir::{Block, Condition, Exit, Function, Op, Operands, Type, Value};

/// Only this many earlier instances of an expression are tried, which keeps the time linear.
const MOST_CANDIDATES: usize = 8;

pub fn number_values(function: &mut Function) {
    let cfg = Cfg::new(function);
    let loops: FxHashMap<_, _> = innermost_loops(function, &cfg)
        .into_iter()
        .map(|found| (found.header, found))
        .collect();
    let mut pass = Numbering {
        function,
        dominators: Dominators::new(&cfg),
        cfg: &cfg,
        known: FxHashMap::default(),
        available: Available::default(),
        available_after: SecondaryMap::new(),
        carried: Vec::new(),
        replacements: Replacements::default(),
        block: cfg.order[0],
    };
    for &block in &cfg.order {
        if let Some(available) = pass.available_at(block, loops.get(&block)) {
            pass.available = available;
            pass.number_block(block);
        }
    }
    pass.close_loops();
    pass.replacements.apply(pass.function);
    tidy_flow(function);
}

struct Numbering<'a> {
    function: &'a mut Function,
    cfg: &'a Cfg,
    dominators: Dominators,
    /// Each expression's values, with the blocks from which they hold.
    known: FxHashMap<Expression, SmallVec<[(Block, Value); 1]>>,
    available: Available,
    /// `None` for a block that has not been reached.
    available_after: SecondaryMap<Block, Option<Available>>,
    /// The variables that have become parameters of a loop's header, each with the loop's latch.
    carried: Vec<(Block, Expression)>,
    replacements: Replacements,
    block: Block,
}

impl Numbering<'_> {
    /// `None` if every branch that led to the block has been folded away.
    fn available_at(&mut self, block: Block, headed: Option<&Loop>) -> Option<Available> {
        let all = self.cfg.predecessors(block);
        let is_live = |&from: &Block| {
            self.available_after[from].is_some()
                && self.function[from]
                    .exit
                    .successors()
                    .any(|next| next == block)
        };
        let live: SmallVec<[Block; 2]> = all.iter().copied().filter(is_live).collect();
        let Some(&first) = live.first() else {
            return all.is_empty().then(Available::default);
        };
        let mut available = self.available_after[first].clone()?;
        if let Some(headed) = headed {
            self.enter_loop(headed, &mut available);
        } else if self.cfg.is_loop_header(block) {
            available = Available::default();
        } else if live.len() > 1 {
            let takes_arguments = all
                .iter()
                .all(|&from| matches!(self.function[from].exit, Exit::Jump(..)));
            available.update(|expression, _| {
                self.merged(
                    block,
                    &live,
                    expression,
                    takes_arguments && live.len() == all.len(),
                )
            });
        }
        Some(available)
    }

    fn merged(
        &mut self,
        block: Block,
        sources: &[Block],
        expression: &Expression,
        takes_arguments: bool,
    ) -> Option<Value> {
        let held = |&from: &Block| self.available_after[from].as_ref()?.get(expression);
        let values: Operands = sources.iter().map(held).collect::<Option<_>>()?;
        if values.iter().all(|&value| value == values[0]) {
            return Some(values[0]);
        }
        if !takes_arguments || !expression.is_variable() {
            return None;
        }
        for (&from, value) in sources.iter().zip(values) {
            self.function.arguments_mut(from).push(value);
        }
        Some(self.function.add_parameter(block, Type::Value))
    }

    fn enter_loop(&mut self, headed: &Loop, available: &mut Available) {
        let writers = headed.writers(self.function);
        available.update(|expression, value| {
            let mut changes = writers
                .iter()
                .filter(|&&writer| expression.op.is_changed_by(writer))
                .peekable();
            if changes.peek().is_none() {
                return Some(value);
            }
            if !expression.is_variable() || !changes.all(|writer| matches!(writer, Op::Store(_))) {
                return None;
            }
            self.function.arguments_mut(headed.preheader).push(value);
            self.carried.push((headed.latch, expression.clone()));
            Some(self.function.add_parameter(headed.header, Type::Value))
        });
    }

    /// Passes each carried variable's last value round its loop.
    fn close_loops(&mut self) {
        for (latch, variable) in std::mem::take(&mut self.carried) {
            let known = self.available_after[latch]
                .as_ref()
                .and_then(|available| available.get(&variable));
            let last = known.unwrap_or_else(|| {
                self.function
                    .append(latch, variable.op, variable.ty, &variable.operands)
            });
            self.function.arguments_mut(latch).push(last);
        }
    }

    fn number_block(&mut self, block: Block) {
        self.block = block;
        if let &[from] = self.cfg.predecessors(block)
            && let Exit::Branch {
                condition, then, ..
            } = self.function[from].exit
        {
            self.assert(condition, then == block);
        }
        let mut instructions = std::mem::take(&mut self.function[block].instructions);
        instructions.retain(|&value| {
            self.replacements
                .apply_to(&mut self.function[value].operands);
            let earlier = self.instruction(value);
            if let Some(earlier) = earlier {
                self.replacements.insert(value, earlier);
            }
            earlier.is_none()
        });
        self.function[block].instructions = instructions;
        self.replacements
            .apply_to(self.function[block].exit.operands_mut());
        self.fold_branch(block);
        self.available_after[block] = Some(std::mem::take(&mut self.available));
    }

    fn fold_branch(&mut self, block: Block) {
        let Exit::Branch {
            mut condition,
            mut then,
            mut otherwise,
        } = self.function[block].exit
        else {
            return;
        };
        if let Some(opposite) = self.function.operand_of(condition, Op::Not) {
            condition = opposite;
            std::mem::swap(&mut then, &mut otherwise);
        }
        self.function[block].exit = match self.truth_of(condition) {
            Some(holds) => Exit::Jump(if holds { then } else { otherwise }, Operands::new()),
            None => Exit::Branch {
                condition,
                then,
                otherwise,
            },
        };
    }

    fn look_up(&self, expression: &Expression) -> Option<Value> {
        let mut candidates = self
            .known
            .get(expression)?
            .iter()
            .rev()
            .take(MOST_CANDIDATES);
        candidates
            .find(|&&(home, _)| self.dominators.dominates(home, self.block))
            .map(|&(_, value)| value)
    }

    fn record(&mut self, expression: Expression, value: Value) {
        self.known
            .entry(expression)
            .or_default()
            .push((self.block, value));
    }

    /// Notes that from here on `condition` is known, and so is any repetition of it.
    fn assert(&mut self, condition: Value, holds: bool) {
        if let Some(opposite) = self.function.operand_of(condition, Op::Not) {
            return self.assert(opposite, !holds);
        }
        let truth = self.function.boolean(holds);
        self.record(Expression::new(Op::Guard, Type::Bool, &[condition]), truth);
        let instruction = &self.function[condition];
        if instruction.op.is_repeatable() && instruction.op.reads().is_empty() {
            self.record(
                Expression::new(instruction.op, Type::Bool, &instruction.operands),
                truth,
            );
        }
    }

    fn truth_of(&self, condition: Value) -> Option<bool> {
        if let Some(opposite) = self.function.operand_of(condition, Op::Not) {
            return self.truth_of(opposite).map(|holds| !holds);
        }
        let known = self.look_up(&Expression::new(Op::Guard, Type::Bool, &[condition]));
        Some(self.function.as_constant(known.unwrap_or(condition))? != 0)
    }

    /// What can stand for `value`. An instruction with no result is dropped for any answer.
    fn instruction(&mut self, value: Value) -> Option<Value> {
        if let Some(folded) = fold(self.function, value).or_else(|| self.forwarded(value)) {
            return Some(folded);
        }
        let op = self.function[value].op;
        let first = self.function[value].operands.first().copied();
        match (op, first) {
            (Op::Guard, Some(condition)) => {
                if self.truth_of(condition) == Some(true) {
                    return Some(condition);
                }
                self.assert(condition, true);
                None
            }
            (Op::Check | Op::Assume | Op::Unbox, _) if self.function[value].ty != Type::Float => {
                self.refinement(value)
            }
            (Op::CheckNotNull | Op::CheckIndex | Op::CheckClass(_), _) => self.refinement(value),
            (Op::Is(_) | Op::IsPresent, Some(tested))
                if let Some(ty) = self.refined_type(tested) =>
            {
                Some(
                    self.function
                        .boolean(op == Op::IsPresent || op == Op::Is(ty)),
                )
            }
            (Op::Store(field), _) if !field.is_volatile() => {
                let (&stored, locators) = self.function[value].operands.split_last()?;
                let place = Expression::new(Op::Load(field), field.ty(), locators);
                self.available.apply(op);
                self.available.insert(place, stored);
                None
            }
            (Op::New(cell), _) => {
                self.available
                    .insert(Expression::new(op, cell.ty(), &[value]), value);
                None
            }
            _ if op.is_repeatable() => self.repeated(value),
            _ => {
                if !op.writes().is_empty() {
                    self.available.apply(op);
                }
                None
            }
        }
    }

    /// A read of a cell that is still as this function made it.
    fn forwarded(&mut self, read: Value) -> Option<Value> {
        let initial = initial_result(self.function, read)?;
        let is_fixed =
            matches!(self.function[initial.cell].op, Op::New(cell) if cell.contents().is_empty());
        (is_fixed || self.available.is_intact(initial.cell)).then_some(initial.result)
    }

    fn repeated(&mut self, value: Value) -> Option<Value> {
        let instruction = &self.function[value];
        let count = instruction.operands.len() - usize::from(instruction.op.is_guard());
        let op = match instruction.op {
            // Each use has a cache of its own, and any of them finds the same entry.
            Op::FindKey(_, key) => Op::FindKey(SlotId(0), key),
            op => op,
        };
        let expression = Expression::new(op, instruction.ty, &instruction.operands[..count]);
        if op.reads().is_empty() {
            let earlier = self.look_up(&expression);
            if earlier.is_none() {
                self.record(expression, value);
            }
            return earlier;
        }
        let earlier = self.available.get(&expression);
        if earlier.is_none() {
            self.available.insert(expression, value);
        }
        earlier
    }

    /// The type that a check has shown a boxed value to have.
    fn refined_type(&self, boxed: Value) -> Option<Type> {
        let unboxed = self.look_up(&Expression::new(Op::Check, Type::Nothing, &[boxed]))?;
        Some(self.function[unboxed].ty)
    }

    /// Numbers an instruction that gives its operand with more known about it. A guard and a
    /// branch that show the same thing stand for each other.
    fn refinement(&mut self, value: Value) -> Option<Value> {
        let instruction = self.function[value].clone();
        let tested = instruction.operands[0];
        let (guard, test, passes_if) = match instruction.op {
            Op::CheckIndex => (Op::CheckIndex, Op::Compare(Condition::Below), true),
            Op::CheckClass(class) => (instruction.op, Op::IsClass(class), true),
            Op::CheckNotNull => (Op::CheckNotNull, Op::IsNull, false),
            Op::Assume if instruction.ty == Type::Address => (Op::CheckNotNull, Op::IsNull, false),
            Op::Assume if instruction.ty == self.function[tested].ty => return None,
            _ => (Op::Check, Op::Is(instruction.ty), true),
        };
        let operands = &instruction.operands
            [..instruction.operands.len() - usize::from(instruction.op.is_guard())];
        let expression = Expression::new(guard, Type::Nothing, operands);
        if let Some(earlier) = self
            .look_up(&expression)
            .filter(|&earlier| self.function[earlier].ty == instruction.ty)
        {
            return Some(earlier);
        }
        self.record(expression, value);

        let test = Expression::new(test, Type::Bool, operands);
        let passing = self.function.boolean(passes_if);
        if instruction.op.is_guard() && self.look_up(&test) == Some(passing) {
            rewrite(self.function, value, Op::Assume, &[tested]);
        }
        self.record(test, passing);
        None
    }
}
