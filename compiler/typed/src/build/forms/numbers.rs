//! The forms of operations on numbers. Each result is checked, as safe mode does.

use crate::build::builder::{Builder, Failure};
use crate::ir::{Condition, Op, Operands, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::build) enum OnNumbers {
    /// One operation of the typed IR on all the operands.
    Arithmetic(Op),
    Compare(Condition),
    Truth,
    /// This and the next two are powers with a constant exponent.
    Square,
    Cube,
    Root,
    /// Rounds to this many decimal places.
    ToPlaces(Op, u32),
    RangeStep(Trend),
    InRange,
}

/// Which way a range is expected to count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::build) enum Trend {
    Up,
    Down,
    Either,
}

/// ROUND leaves a number of this size as it is.
const TOO_LARGE_TO_ROUND: f64 = 1e16;

/// From here on, a range's steps may not change its number, and the runtime must judge it.
const TOO_LARGE_TO_COUNT: f64 = (1_u64 << 52) as f64;

impl Builder {
    pub(super) fn on_numbers(&mut self, form: OnNumbers, inputs: &[Value]) -> Value {
        // Whatever is not a number is a NaN, so one test of a sum or product serves its operands.
        // Guards are merged by a pass, which must see them all first. Branches are not.
        let passes_on_nan = matches!(
            form,
            OnNumbers::Arithmetic(Op::Add | Op::Subtract | Op::Multiply)
        );
        let numbers: Operands = match self.on_failure {
            Failure::Next(_) if passes_on_nan => inputs
                .iter()
                .map(|&input| self.unboxed(input, Type::Float))
                .collect(),
            _ => inputs.iter().map(|&input| self.number(input)).collect(),
        };
        let first = numbers[0];
        let result = match form {
            OnNumbers::Arithmetic(op) => self.float(op, &numbers),
            OnNumbers::Compare(condition) => return self.compare(first, condition, numbers[1]),
            OnNumbers::Truth => return self.compare_number(first, Condition::NotEqual, 0.0),
            OnNumbers::InRange => return self.is_in_range(first, numbers[1], numbers[2]),
            OnNumbers::Square => self.float(Op::Multiply, &[first, first]),
            OnNumbers::Cube => self.cube(first),
            OnNumbers::Root => self.float(Op::Sqrt, &[first]),
            OnNumbers::ToPlaces(op, places) => self.round_to_places(op, first, places),
            OnNumbers::RangeStep(trend) => self.range_step(trend, first, numbers[1], numbers[2]),
        };
        self.number(result)
    }

    pub(super) fn float(&mut self, op: Op, operands: &[Value]) -> Value {
        self.emit(op, Type::Float, operands)
    }

    pub(super) fn compare_number(
        &mut self,
        left: Value,
        condition: Condition,
        right: f64,
    ) -> Value {
        let right = self.function.number(right);
        self.compare(left, condition, right)
    }

    fn require_smaller(&mut self, number: Value, limit: f64) {
        let size = self.float(Op::Abs, &[number]);
        let is_smaller = self.compare_number(size, Condition::Less, limit);
        self.require(is_smaller);
    }

    /// A script's number as a position. It is rounded, and not yet checked against any length.
    pub(super) fn index(&mut self, value: Value) -> Value {
        // A NaN is far out of range, so a position that passes needs no test of its own. A guard
        // is kept all the same, since it lets a later pass make the number an integer.
        let number = match self.on_failure {
            Failure::Leave(_) => self.number(value),
            Failure::Next(_) => self.unboxed(value, Type::Float),
        };
        self.emit(Op::ToIndex, Type::Int, &[number])
    }

    /// The exact cube rounded once, as the runtime's `power` makes it.
    fn cube(&mut self, x: Value) -> Value {
        let [square, square_error] = self.exact_product(x, x);
        let [rough, rough_error] = self.exact_product(square, x);
        let correction = self.float(Op::MultiplyAdd, &[square_error, x, rough_error]);
        self.float(Op::Add, &[rough, correction])
    }

    /// A product, and what rounding took from it.
    fn exact_product(&mut self, left: Value, right: Value) -> [Value; 2] {
        let product = self.float(Op::Multiply, &[left, right]);
        let negated = self.float(Op::Negate, &[product]);
        [
            product,
            self.float(Op::MultiplyAdd, &[left, right, negated]),
        ]
    }

    fn round_to_places(&mut self, op: Op, number: Value, places: u32) -> Value {
        if op == Op::Round {
            self.require_smaller(number, TOO_LARGE_TO_ROUND);
        }
        let scale = self.function.number(10_u64.pow(places) as f64);
        let scaled = self.float(Op::Multiply, &[number, scale]);
        let whole = self.float(op, &[scaled]);
        self.float(Op::Divide, &[whole, scale])
    }

    /// The step with its sign. An empty range makes no pass, so either sign will do for it.
    fn range_step(&mut self, trend: Trend, start: Value, stop: Value, step: Value) -> Value {
        let is_whole_step = self.compare_number(step, Condition::GreaterOrEqual, 1.0);
        self.require(is_whole_step);
        self.require_smaller(start, TOO_LARGE_TO_COUNT);
        let downward = self.float(Op::Negate, &[step]);
        let (condition, signed) = match trend {
            Trend::Up => (Condition::LessOrEqual, step),
            Trend::Down => (Condition::GreaterOrEqual, downward),
            Trend::Either => {
                let is_upward = self.compare(start, Condition::Less, stop);
                return self.float(Op::Select, &[is_upward, step, downward]);
            }
        };
        let is_as_expected = self.compare(start, condition, stop);
        self.require(is_as_expected);
        signed
    }

    pub(in crate::build) fn is_in_range(
        &mut self,
        number: Value,
        stop: Value,
        step: Value,
    ) -> Value {
        let is_upward = self.compare_number(step, Condition::Greater, 0.0);
        let is_below = self.compare(number, Condition::Less, stop);
        let is_above = self.compare(number, Condition::Greater, stop);
        self.emit(Op::Select, Type::Bool, &[is_upward, is_below, is_above])
    }
}
