//! Keeps counters and indexes as integers.
//!
//! Each number that becomes one is rewritten as a conversion of its *twin*, so that its other uses
//! need no change. Arithmetic on twins is exact while it stays within 53 bits, which the bounds of
//! the operands show. A parameter holds 32 bits, and a guard sees to that.

mod wholeness;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use wholeness::{LARGEST_EXACT, Selection, arithmetic};

use super::fold::rewrite;
use crate::analysis::{Cfg, preheaders};
use crate::ir::{Block, Condition, Function, Op, Operands, Type, Value};

/// An integer with a bound on its size.
#[derive(Clone, Copy)]
struct Twin {
    integer: Value,
    bound: i64,
}

/// The bound of what has 32 bits, as parameters and lengths do.
const NARROW: i64 = 1 << 31;

pub fn select_integers(function: &mut Function) {
    let cfg = Cfg::new(function);
    let selection = wholeness::select(function, &cfg);
    let preheaders = preheaders(function, &cfg);
    let mut pass = Rewriting {
        function,
        selection,
        twins: SecondaryMap::new(),
        homes: SecondaryMap::new(),
        block: cfg.order[0],
        changed: FxHashSet::default(),
    };
    for &block in &cfg.order {
        pass.block(block, preheaders[block]);
    }
    for (block, position) in std::mem::take(&mut pass.changed) {
        for &from in cfg.predecessors(block) {
            let twin = pass.twin(pass.function[from].exit.operands()[position]);
            let twin = twin
                .unwrap_or_else(|| unreachable!("the arguments of a wanted parameter are wanted"));
            pass.function.arguments_mut(from)[position] = twin.integer;
        }
    }
}

struct Rewriting<'a> {
    function: &'a mut Function,
    selection: Selection,
    twins: SecondaryMap<Value, Option<Twin>>,
    homes: SecondaryMap<Value, Option<Block>>,
    block: Block,
    /// The parameters that have become integers.
    changed: FxHashSet<(Block, usize)>,
}

impl Rewriting<'_> {
    fn block(&mut self, block: Block, preheader: Option<Block>) {
        self.block = block;
        let instructions = std::mem::take(&mut self.function[block].instructions);
        for (position, parameter) in self.function[block]
            .parameters
            .clone()
            .into_iter()
            .enumerate()
        {
            self.homes[parameter] = Some(block);
            if self.selection.is_wanted[parameter] {
                let integer =
                    self.function
                        .replace_parameter(block, position, Type::Int, Op::ToFloat);
                self.twins[parameter] = Some(Twin {
                    integer,
                    bound: NARROW,
                });
                self.changed.insert((block, position));
            }
        }
        for value in instructions {
            self.homes[value] = Some(block);
            let first = self.function[value].operands.first().copied();
            match (self.function[value].op, first) {
                (Op::ToFloat, Some(integer)) => {
                    self.twins[value] = Some(Twin {
                        integer,
                        bound: NARROW,
                    })
                }
                (Op::Check, _) if self.function[value].ty == Type::Number => self.number(value),
                (Op::Compare(condition), _) => self.comparison(value, condition, preheader),
                _ => {}
            }
            self.function[block].instructions.push(value);
        }
    }

    fn emit(&mut self, op: Op, ty: Type, operands: &[Value]) -> Value {
        self.function.append(self.block, op, ty, operands)
    }

    fn twin(&mut self, number: Value) -> Option<Twin> {
        let Some(constant) = self.function.as_number(number) else {
            return self.twins[number];
        };
        let is_exact = constant.fract() == 0.0 && constant.abs() <= LARGEST_EXACT as f64;
        is_exact.then(|| Twin {
            integer: self.function.integer(constant as i64),
            bound: constant.abs() as i64,
        })
    }

    fn number(&mut self, number: Value) {
        let operands = self.function[number].operands.clone();
        let state = operands[1];
        let is_wanted = self.selection.is_wanted[number];
        let mut twin = match self.computed(
            number,
            state,
            if is_wanted { i64::MAX } else { LARGEST_EXACT },
        ) {
            Some(twin) => twin,
            None if is_wanted => {
                let float = self.emit(Op::Check, Type::Number, &operands);
                Twin {
                    integer: self.emit(Op::CheckInteger, Type::Int, &[float, state]),
                    bound: NARROW,
                }
            }
            None => return,
        };
        // The negative end of 32 bits has no positive twin, so a bound that is only met is not enough.
        let may_be_wide =
            twin.bound >= NARROW && self.function[twin.integer].op != Op::CheckInteger;
        if twin.bound > LARGEST_EXACT || (may_be_wide && self.selection.is_passed[number]) {
            twin = Twin {
                integer: self.emit(Op::CheckNarrow, Type::Int, &[twin.integer, state]),
                bound: NARROW,
            };
        }
        self.twins[number] = Some(twin);
        rewrite(self.function, number, Op::ToFloat, &[twin.integer]);
    }

    /// The twin of a number whose inputs all have one, unless it could be larger than `limit`.
    fn computed(&mut self, number: Value, state: Value, limit: i64) -> Option<Twin> {
        let result = self.function[number].operands[0];
        if matches!(
            self.function[result].op,
            Op::Floor | Op::Ceiling | Op::Round
        ) && let Some(whole) = self.twins[self.function[result].operands[0]]
        {
            return Some(whole);
        }
        let (op, inputs) = arithmetic(self.function, number)?;
        let twins: SmallVec<[Twin; 2]> = inputs
            .into_iter()
            .map(|input| self.twin(input))
            .collect::<Option<_>>()?;
        let [first, last] = [twins[0], twins[twins.len() - 1]];
        let bound = match op {
            Op::Add | Op::Subtract => first.bound.checked_add(last.bound)?,
            Op::Multiply => first.bound.checked_mul(last.bound)?,
            Op::Remainder => first.bound.min(last.bound),
            Op::FloorDivide => first.bound,
            _ => first.bound.max(last.bound),
        };
        if bound > limit {
            return None;
        }
        if op == Op::Remainder
            && self
                .function
                .as_integer(last.integer)
                .is_none_or(|divisor| divisor == 0)
        {
            let zero = self.function.integer(0);
            let is_not_zero = self.emit(
                Op::Compare(Condition::NotEqual),
                Type::Bool,
                &[last.integer, zero],
            );
            self.emit(Op::Guard, Type::Nothing, &[is_not_zero, state]);
        }
        let mut operands = Operands::from_iter(self.function.operand_of(result, Op::Select));
        operands.extend(twins.iter().map(|twin| twin.integer));
        Some(Twin {
            integer: self.emit(op, Type::Int, &operands),
            bound,
        })
    }

    fn comparison(&mut self, value: Value, condition: Condition, preheader: Option<Block>) {
        let [left, right] = [0, 1].map(|position| self.function[value].operands[position]);
        if self.function[left].ty != Type::Number || self.function[right].ty != Type::Number {
            return;
        }
        let is_invariant = |number: Value| preheader.is_some() && self.homes[number] == preheader;
        let [is_left_invariant, is_right_invariant] = [left, right].map(is_invariant);
        let (condition, operands) = match (self.twin(left), self.twin(right), condition.swapped()) {
            (Some(left), Some(right), _) => (condition, [left.integer, right.integer]),
            (Some(twin), None, _) if is_right_invariant && self.twins[left].is_some() => {
                (condition, [twin.integer, self.limit(condition, right)])
            }
            (None, Some(twin), Some(swapped))
                if is_left_invariant && self.twins[right].is_some() =>
            {
                (swapped, [twin.integer, self.limit(swapped, left)])
            }
            _ => return,
        };
        rewrite(self.function, value, Op::Compare(condition), &operands);
    }

    /// An integer that every twin compares with as it does with `number`. It will be hoisted.
    fn limit(&mut self, condition: Condition, number: Value) -> Value {
        let rounding = if matches!(condition, Condition::Less | Condition::GreaterOrEqual) {
            Op::Ceiling
        } else {
            Op::Floor
        };
        let whole = self.emit(rounding, Type::Float, &[number]);
        let integer = self.emit(Op::Saturate, Type::Int, &[whole]);
        if !matches!(condition, Condition::Equal | Condition::NotEqual) {
            return integer;
        }
        let is_whole = self.emit(Op::Compare(Condition::Equal), Type::Bool, &[whole, number]);
        let never = self.function.integer(i64::MAX);
        self.emit(Op::Select, Type::Int, &[is_whole, integer, never])
    }
}
