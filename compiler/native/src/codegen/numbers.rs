//! The fast forms of operations on numbers, and the merged test of their results.
//!
//! Safe mode forbids infinity and NaN, and whatever is not a number is a NaN. Most operations pass both on to
//! their result, so only the values that no such operation consumes are tested, once, at the region's end.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{self as clif, InstBuilder};
use kerbo_ir::analysis::Kinds;
use kerbo_ir::ir::ValueId;
use kerbo_runtime::vm::abi::MathHelper;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::value::Value;

use super::emitter::Emitter;
use super::plan::{Form, OnNumbers};

/// Adding anything smaller to a finite number cannot overflow.
const HARMLESS_ADDEND: f64 = 1e290;

#[derive(Default)]
pub struct Finiteness {
    /// Inputs that may not be numbers.
    inputs: Vec<clif::Value>,
    /// Results that may not be finite.
    results: Vec<clif::Value>,
    /// What has been tested, or will be through a result.
    covered: Vec<clif::Value>,
    /// What a guard has shown to be small.
    bounded: Vec<clif::Value>,
}

impl Finiteness {
    fn is_known(&self, number: clif::Value) -> bool {
        [&self.inputs, &self.results, &self.covered]
            .iter()
            .any(|numbers| numbers.contains(&number))
    }

    /// Notes that if `number` is not finite, something else that is tested will not be either.
    pub fn cover(&mut self, number: clif::Value) {
        self.inputs.retain(|&input| input != number);
        self.results.retain(|&result| result != number);
        self.covered.push(number);
    }

    pub fn bound(&mut self, number: clif::Value) {
        self.cover(number);
        self.bounded.push(number);
    }

    /// The same for NaN alone: an infinite result would be hidden.
    fn cover_input(&mut self, number: clif::Value) {
        if self.inputs.contains(&number) {
            self.cover(number);
        }
    }
}

impl Emitter<'_, '_> {
    /// An operand that must be a number. The region will see to that.
    pub fn number(&mut self, value: ValueId) -> clif::Value {
        let (form, emitted) = self.as_held(value, Form::Float);
        let number = self.convert(emitted, form, Form::Float);
        if self.plan.proven[value.index()] != Kinds::NUMBER
            && !self.region.finiteness.is_known(number)
        {
            self.region.finiteness.inputs.push(number);
        }
        number
    }

    /// With safe mode off, a number can be NaN or infinite, and some fast forms would get that wrong.
    fn test_even_if_proven(&mut self, operand: ValueId, number: clif::Value) {
        if self.function.as_constant(operand).is_none() && !self.region.finiteness.is_known(number)
        {
            self.region.finiteness.inputs.push(number);
        }
    }

    /// Defines `value` as a result that safe mode must see.
    pub fn define_number(&mut self, value: ValueId, result: clif::Value) {
        self.region.finiteness.results.push(result);
        self.define(value, Form::Float, result);
    }

    /// A sum that overflows only sends a sound region down the cold path.
    pub fn check_finiteness(&mut self) {
        let Finiteness {
            inputs,
            results,
            covered,
            ..
        } = &mut self.region.finiteness;
        let (mut numbers, results) = (std::mem::take(inputs), std::mem::take(results));
        covered.extend(numbers.iter().chain(&results));
        if let Some(sum) = results
            .into_iter()
            .reduce(|sum, result| self.builder.ins().fadd(sum, result))
        {
            numbers.push(self.builder.ins().fsub(sum, sum));
        }
        let Some(last) = numbers.pop() else { return };
        let others = numbers
            .into_iter()
            .reduce(|sum, number| self.builder.ins().fadd(sum, number));
        self.guard_floats(others.unwrap_or(last), FloatCC::Ordered, last);
    }

    pub fn guard_floats(&mut self, left: clif::Value, condition: FloatCC, right: clif::Value) {
        let holds = self.builder.ins().fcmp(condition, left, right);
        self.guard(holds);
    }

    pub fn on_numbers(&mut self, value: ValueId, fast: OnNumbers) {
        let numbers: Vec<_> = self.function[value]
            .operands
            .iter()
            .map(|&operand| self.number(operand))
            .collect();
        let (first, last) = (numbers[0], numbers[numbers.len() - 1]);
        let result = match fast {
            OnNumbers::Binary(operator) => return self.binary(value, operator, first, last),
            OnNumbers::Truth => {
                let zero = self.builder.ins().f64const(0.0);
                return self.binary(value, Operator::NotEqual, first, zero);
            }
            OnNumbers::Negate => self.builder.ins().fneg(first),
            OnNumbers::Abs => self.builder.ins().fabs(first),
            OnNumbers::Floor => self.builder.ins().floor(first),
            OnNumbers::Ceiling => self.builder.ins().ceil(first),
            OnNumbers::Round => self.builder.ins().nearest(first),
            OnNumbers::Sqrt => {
                let root = self.builder.ins().sqrt(first);
                return self.passing_on(value, root, &numbers);
            }
            OnNumbers::Min | OnNumbers::Max => {
                self.test_even_if_proven(self.operand(value, 0), first);
                // In the form that has an instruction of its own.
                let (left, right) = if fast == OnNumbers::Min {
                    (first, last)
                } else {
                    (last, first)
                };
                let is_first = self.builder.ins().fcmp(FloatCC::LessThan, left, right);
                let picked = self.builder.ins().select(is_first, first, last);
                return self.define_finite(value, picked);
            }
            OnNumbers::Modulo => return self.modulo(value, first, last),
            OnNumbers::Call(helper) => return self.math(value, helper, &numbers),
            OnNumbers::RangeStep => return self.range_step(value, first, numbers[1], last),
        };
        // These cannot make a finite number infinite.
        self.define_finite(value, result);
    }

    /// Defines a result that is not finite whenever one of `operands` is not.
    fn passing_on(&mut self, value: ValueId, result: clif::Value, operands: &[clif::Value]) {
        operands
            .iter()
            .for_each(|&operand| self.region.finiteness.cover(operand));
        self.define_number(value, result);
    }

    /// Defines a result that is finite once the region's other tests have passed.
    fn define_finite(&mut self, value: ValueId, result: clif::Value) {
        self.region.finiteness.covered.push(result);
        self.define(value, Form::Float, result);
    }

    fn binary(
        &mut self,
        value: ValueId,
        operator: Operator,
        left: clif::Value,
        right: clif::Value,
    ) {
        let constant_at = |position: usize| {
            self.function
                .as_constant(*self.function[value].operands.get(position)?)?
                .as_number()
        };
        // Only a second operand can be read straight from memory.
        let (left, right, constant) = match (operator, constant_at(0)) {
            (Operator::Add | Operator::Multiply, Some(constant)) => (right, left, Some(constant)),
            _ => (left, right, constant_at(1)),
        };

        let condition = match operator {
            Operator::Add | Operator::Subtract => {
                return self.sum(value, operator, [left, right], constant);
            }
            Operator::Multiply => {
                let product = match constant {
                    Some(2.0) => self.builder.ins().fadd(left, left),
                    _ => self.builder.ins().fmul(left, right),
                };
                return self.passing_on(value, product, &[left, right]);
            }
            Operator::Divide => {
                let quotient = self.divide(left, right, constant);
                self.region.finiteness.cover_input(right);
                return self.passing_on(value, quotient, &[left]);
            }
            Operator::Power => return self.power(value, left, right, constant),
            Operator::Equal => FloatCC::Equal,
            Operator::NotEqual => FloatCC::NotEqual,
            Operator::Less => FloatCC::LessThan,
            Operator::Greater => FloatCC::GreaterThan,
            Operator::LessOrEqual => FloatCC::LessThanOrEqual,
            Operator::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
        };
        let holds = self.builder.ins().fcmp(condition, left, right);
        self.define(value, Form::Flag, holds);
    }

    fn sum(
        &mut self,
        value: ValueId,
        operator: Operator,
        operands: [clif::Value; 2],
        constant: Option<f64>,
    ) {
        let [left, right] = operands;
        let result = match operator {
            Operator::Add => self.builder.ins().fadd(left, right),
            _ => self.builder.ins().fsub(left, right),
        };
        let Finiteness {
            bounded, results, ..
        } = &self.region.finiteness;
        let is_among =
            |numbers: &[clif::Value]| operands.iter().any(|operand| numbers.contains(operand));
        let cannot_overflow =
            constant.is_some_and(|addend| addend.abs() < HARMLESS_ADDEND) || is_among(bounded);
        if cannot_overflow && !is_among(results) {
            self.define_finite(value, result);
        } else {
            self.passing_on(value, result, &operands);
        }
    }

    fn power(
        &mut self,
        value: ValueId,
        base: clif::Value,
        exponent: clif::Value,
        constant: Option<f64>,
    ) {
        let result = match constant {
            Some(2.0) => self.builder.ins().fmul(base, base),
            Some(0.5) => self.builder.ins().sqrt(base),
            Some(3.0) if self.imports.module.isa().has_native_fma() => self.cube(base),
            _ => return self.math(value, MathHelper::Power, &[base, exponent]),
        };
        self.passing_on(value, result, &[base]);
    }

    /// As the runtime's `power` does it.
    fn cube(&mut self, x: clif::Value) -> clif::Value {
        let [square, square_error] = self.exact_product(x, x);
        let [rough, rough_error] = self.exact_product(square, x);
        let correction = self.builder.ins().fma(square_error, x, rough_error);
        self.builder.ins().fadd(rough, correction)
    }

    /// A product, and what rounding took from it.
    fn exact_product(&mut self, left: clif::Value, right: clif::Value) -> [clif::Value; 2] {
        let product = self.builder.ins().fmul(left, right);
        let negated = self.builder.ins().fneg(product);
        [product, self.builder.ins().fma(left, right, negated)]
    }

    /// Dividing by a power of two is multiplying by its reciprocal, exactly.
    fn divide(
        &mut self,
        dividend: clif::Value,
        divisor: clif::Value,
        constant: Option<f64>,
    ) -> clif::Value {
        let is_power_of_two = |number: &f64| {
            number.is_normal() && number.recip().is_normal() && number.to_bits() << 12 == 0
        };
        match constant.filter(is_power_of_two) {
            Some(constant) => {
                let reciprocal = self.builder.ins().f64const(constant.recip());
                self.builder.ins().fmul(dividend, reciprocal)
            }
            None => self.builder.ins().fdiv(dividend, divisor),
        }
    }

    fn math(&mut self, value: ValueId, helper: MathHelper, operands: &[clif::Value]) {
        use MathHelper::{Arctan, Arctan2, Modulo, Power};
        let result = self.call_math(helper, operands);
        let can_hide = matches!(helper, Arctan | Arctan2 | Power | Modulo);
        self.passing_on(value, result, if can_hide { &[] } else { operands });
    }

    /// A fused multiply-add gives the exact remainder whenever the quotient was rounded to the right whole number.
    fn modulo(&mut self, value: ValueId, dividend: clif::Value, divisor: clif::Value) {
        let size = self.builder.ins().fabs(dividend);
        let constant = self
            .function
            .as_constant(self.operand(value, 1))
            .and_then(Value::as_number);
        let quotient = self.divide(size, divisor, constant);
        let (whole, zero) = (
            self.builder.ins().trunc(quotient),
            self.builder.ins().f64const(0.0),
        );
        let negated = self.builder.ins().fneg(whole);
        let remainder = self.builder.ins().fma(negated, divisor, size);
        self.guard_floats(remainder, FloatCC::GreaterThanOrEqual, zero);
        self.guard_floats(remainder, FloatCC::LessThan, divisor);
        [dividend, divisor]
            .into_iter()
            .for_each(|operand| self.region.finiteness.cover(operand));
        let signed = self.builder.ins().fcopysign(remainder, dividend);
        self.define_finite(value, signed);
    }

    fn range_step(
        &mut self,
        value: ValueId,
        start: clif::Value,
        stop: clif::Value,
        step: clif::Value,
    ) {
        for (&operand, number) in self.function[value]
            .operands
            .iter()
            .zip([start, stop, step])
        {
            self.region.finiteness.results.extend(
                self.function
                    .as_constant(operand)
                    .is_none()
                    .then_some(number),
            );
        }
        if self.function.as_constant(self.operand(value, 2)) != Some(Value::number(1.0)) {
            let one = self.builder.ins().f64const(1.0);
            self.guard_floats(step, FloatCC::GreaterThanOrEqual, one);
        }
        let (is_upward, downward) = (
            self.builder.ins().fcmp(FloatCC::LessThan, start, stop),
            self.builder.ins().fneg(step),
        );
        let signed = self.builder.ins().select(is_upward, step, downward);
        // A start that is too large for its step to change is an error.
        if self.function.as_constant(self.operand(value, 0)) != Some(Value::ZERO) {
            let second = self.builder.ins().fadd(start, signed);
            self.guard_floats(second, FloatCC::NotEqual, start);
        }
        self.define_finite(value, signed);
    }
}
