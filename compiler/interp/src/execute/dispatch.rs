//! The dispatch loop.

use kerbo_runtime::vm::abi::{MAX_DEPTH, Returned};
use kerbo_runtime::vm::ops::{self, Operator};
use kerbo_runtime::vm::value::Value;

use super::{Cursor, fast_paths};
use crate::bytecode::Instruction::*;
use crate::bytecode::{Binary, Unary};

impl Cursor<'_> {
    /// Runs until the function that is running now returns.
    #[inline(always)]
    pub(super) fn run(mut self) -> Returned {
        loop {
            let activation = self.activation;
            let at = self.at;
            let get = |register| activation.get(register);
            let number = |register| activation.number(register);
            match *self.instruction() {
                General => {
                    activation.general_into_register(at);
                    self.advance();
                }
                Move(Unary { to, from }) => self.give(to, get(from)),
                Constant(to, value) => self.give(to, value),

                Add(operands) => self.arithmetic(operands, Operator::Add, |a, b| a + b),
                Subtract(operands) => self.arithmetic(operands, Operator::Subtract, |a, b| a - b),
                Multiply(operands) => self.arithmetic(operands, Operator::Multiply, |a, b| a * b),
                Divide(operands) => self.arithmetic(operands, Operator::Divide, |a, b| a / b),
                Operate(operator, Binary { to, left, right }) => {
                    self.give(to, activation.operate(at, operator, get(left), get(right)));
                }
                Negate(Unary { to, from }) => self.give_finite(to, -number(from)),
                Truth(Unary { to, from }) => self.give(to, Value::boolean(self.truth(from))),
                Not(Unary { to, from }) => self.give(to, Value::boolean(get(from) != Value::TRUE)),
                Advance(operands) => self.step_number(operands),
                Successor(operands) => self.step_counter(operands),

                Abs(Unary { to, from }) => self.give_finite(to, number(from).abs()),
                Sqrt(Unary { to, from }) => {
                    self.give_finite(to, fast_paths::argument(get(from)).sqrt())
                }
                Floor(Unary { to, from }) => self.give_fast(to, fast_paths::floor(get(from))),
                Min(Binary { to, left, right }) => {
                    self.give_fast(to, fast_paths::extreme(get(left), get(right), f64::gt))
                }
                Max(Binary { to, left, right }) => {
                    self.give_fast(to, fast_paths::extreme(get(left), get(right), f64::lt))
                }
                Modulo(Binary { to, left, right }) => {
                    self.give_fast(to, fast_paths::modulo(get(left), get(right)))
                }
                Math(helper, Binary { to, left, right }) => {
                    self.give_fast(to, fast_paths::apply(helper, get(left), get(right)))
                }
                NewVector(to, [x, y, z]) => {
                    self.give_fast(to, activation.new_vector(at, get(x), get(y), get(z)))
                }

                Argument(Unary { to, from }) => {
                    let position = get(from).as_counter() as usize;
                    self.give_fast(to, activation.arguments().get(position).copied());
                }
                NewFrame(Unary { to, from }, size) => {
                    self.give(to, activation.new_frame(at, get(from), size))
                }
                NewDelegate(Unary { to, from }, function) => {
                    self.give(to, activation.new_delegate(at, function, get(from)))
                }
                ParentFrame(Unary { to, from }) => self.give(to, self.frame(from).parent()),
                LoadFrame(variable) => self.give(variable.value, self.captured(variable).get()),
                StoreFrame(variable) => self.store(self.captured(variable), variable.value),
                ReadFrame(variable, global) => {
                    self.read(variable.value, self.captured(variable), global)
                }
                LoadGlobal(to, slot) => self.give(to, self.global(slot).get()),
                StoreGlobal(from, slot) => self.store(self.global(slot), from),
                ReadGlobal(to, slot) => self.read(to, self.global(slot), slot),
                Require(Unary { to, from }) => {
                    self.give_fast(to, get(from).is_present().then_some(get(from)))
                }
                Coalesce(Binary { to, left, right }) => {
                    self.give(to, get(if get(left).is_present() { left } else { right }))
                }

                GetIndex(operands) => self.get_index(operands),
                SetIndex(operands) => self.set_index(operands),
                GetKey(operands) => self.get_key(operands),
                SetKey(operands) => self.set_named(operands, ops::set_key),
                GetSuffix(operands) => self.get_suffix(operands, None),
                SetSuffix(operands) => self.set_named(operands, ops::set_suffix),
                Length(operands) => {
                    self.get_suffix(operands, fast_paths::length(get(operands.object)))
                }
                Component(axis, operands) => {
                    self.get_suffix(operands, fast_paths::component(get(operands.object), axis))
                }
                ForItem(to, operands) => {
                    self.give_fast(to, fast_paths::next_item(activation.get_three(operands)))
                }

                Builtin(slot, ref call) => {
                    self.counter =
                        activation.call_builtin(slot, call, self.counter + i64::from(call.cost));
                    self.advance();
                }
                CallValue(ref callees, ref call) => match self.find_callee(callees, call) {
                    Some(delegate) => self.call(delegate, call, call.operands),
                    None => self.advance(),
                },
                CallSuffix(cache, ref call) => match self.find_member(cache, call) {
                    Some(delegate) => self.call(delegate, call, call.operands.without_first()),
                    None => self.advance(),
                },
                Push(Binary { to, left, right }) => {
                    self.give_fast(to, activation.push_item(at, get(left), get(right)))
                }
                HasKey(Binary { to, left, right }) => {
                    self.give_fast(to, fast_paths::has_key(get(left), get(right)))
                }

                CheckDepth => {
                    if activation.depth() > MAX_DEPTH.into() {
                        activation.general(at);
                    }
                    self.advance();
                }
                Safepoint { cost } => {
                    self.counter += i64::from(cost);
                    activation.context.spent.set(self.counter);
                    if self.counter > activation.context.deadline.get() {
                        self.counter = activation.reach_safepoint(at, self.counter);
                    }
                    self.advance();
                }
                LoopHead { number, work } => {
                    self.advance();
                    if activation.loaded().hotness.count_pass(work.into())
                        && let Some(returned) =
                            activation.replace_on_stack(number as usize, self.counter)
                    {
                        self.counter = returned.counter;
                        if !self.resume_caller(returned.value) {
                            return returned;
                        }
                    }
                }

                Jump(ref edge) => self.follow(edge),
                Repeat { .. } => {
                    self.repeat();
                }
                If(value, ref branch) => self.branch(self.truth(value), branch),
                IfPresent(value, ref branch) => self.branch(get(value).is_present(), branch),
                IfArgument(position, ref branch) => {
                    self.branch((position as usize) < activation.arguments().len(), branch)
                }
                IfLess(operands, ref branch) => self.compare(operands, f64::lt, branch),
                IfAtMost(operands, ref branch) => self.compare(operands, f64::le, branch),
                IfEqual([left, right], ref branch) => {
                    if number(left).is_nan() || number(right).is_nan() {
                        self.branch(activation.is_equal(at, get(left), get(right)), branch);
                    } else {
                        self.branch(number(left) == number(right), branch);
                    }
                }
                IfInRange(..) => self.test_range(),
                Return { cost, value } => {
                    self.counter += i64::from(cost);
                    let value = get(value);
                    if !self.resume_caller(value) {
                        return Returned {
                            value,
                            counter: self.counter,
                        };
                    }
                }

                NextItem(..) => self.next_item(),
                RepeatItems(operands) => {
                    self.step_counter(operands);
                    if self.repeat() {
                        self.next_item();
                    }
                }
                RepeatRange(operands) => {
                    self.step_number(operands);
                    if self.repeat() {
                        self.test_range();
                    }
                }
            }
        }
    }
}
