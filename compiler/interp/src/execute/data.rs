//! The instructions that compute, load and store. Each moves the cursor on to the next.

use std::cell::Cell;
use std::hint::cold_path;

use kerbo_runtime::vm::heap::Frame;
use kerbo_runtime::vm::ops::Operator;
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::Value;

use super::slow_paths::Setter;
use super::{Cursor, fast_paths};
use crate::bytecode::{Binary, Captured, Indexed, Named, Register, Unary};

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(super) fn give(&mut self, to: Register, value: Value) {
        self.activation.set(to, value);
        self.advance();
    }

    /// Gives what a fast path has found, or else goes the general way.
    #[inline(always)]
    pub(super) fn give_fast(&mut self, to: Register, found: Option<Value>) {
        self.give(
            to,
            found.unwrap_or_else(|| self.activation.general(self.at)),
        );
    }

    /// A result that is not finite is left to safe mode, or came from something else than numbers.
    #[inline(always)]
    pub(super) fn give_finite(&mut self, to: Register, number: f64) {
        self.give_fast(to, Value::if_finite(number));
    }

    #[inline(always)]
    pub(super) fn arithmetic(
        &mut self,
        operands: Binary,
        operator: Operator,
        compute: fn(f64, f64) -> f64,
    ) {
        let Binary { to, left, right } = operands;
        let activation = self.activation;
        let result = compute(activation.number(left), activation.number(right));
        if activation.set_finite(to, result) {
            return self.advance();
        }
        cold_path();
        let result = activation.operate(
            self.at,
            operator,
            activation.get(left),
            activation.get(right),
        );
        self.give(to, result);
    }

    #[inline(always)]
    pub(super) fn step_number(&mut self, Binary { to, left, right }: Binary) {
        let sum = self.activation.number(left) + self.activation.number(right);
        self.give(to, Value::number(sum));
    }

    #[inline(always)]
    pub(super) fn step_counter(&mut self, Unary { to, from }: Unary) {
        let count = self.activation.get(from).as_counter();
        self.give(to, Value::counter(count.wrapping_add(1)));
    }

    #[inline(always)]
    pub(super) fn frame(&self, register: Register) -> Frame {
        // SAFETY: an operand that the IR uses as a frame is one.
        unsafe { Frame::from_value(self.activation.get(register)) }
    }

    #[inline(always)]
    pub(super) fn captured(&self, variable: Captured) -> &'a Cell<Value> {
        let frame = self.frame(variable.frame);
        // SAFETY: the frame has that variable, and no instruction holds it across a collection.
        unsafe { &*frame.variables().as_ptr().add(variable.index as usize) }
    }

    #[inline(always)]
    pub(super) fn global(&self, slot: SlotId) -> &'a Cell<Value> {
        // SAFETY: slots are of the kinds that their operations take.
        unsafe { self.activation.context.value_slot(slot) }
    }

    /// Reads a variable, or else the global of its name, which must exist.
    #[inline(always)]
    pub(super) fn read(&mut self, to: Register, variable: &Cell<Value>, global: SlotId) {
        match variable.get() {
            Value::ABSENT => self.give(to, self.activation.require(self.at, global)),
            value => self.give(to, value),
        }
    }

    #[inline(always)]
    pub(super) fn store(&mut self, variable: &Cell<Value>, from: Register) {
        variable.set(self.activation.get(from));
        self.advance();
    }

    #[inline(always)]
    pub(super) fn get_index(&mut self, operands: Indexed) {
        let activation = self.activation;
        let object = activation.get(operands.object);
        let index = activation.get(operands.index);
        let item = fast_paths::item(object, index);
        self.give(
            operands.value,
            item.unwrap_or_else(|| activation.get_index(self.at, object, index)),
        );
    }

    #[inline(always)]
    pub(super) fn set_index(&mut self, operands: Indexed) {
        let activation = self.activation;
        let object = activation.get(operands.object);
        let index = activation.get(operands.index);
        let value = activation.get(operands.value);
        if fast_paths::set_item(object, index, value).is_none() {
            activation.set_index(self.at, object, index, value);
        }
        self.advance();
    }

    #[inline(always)]
    pub(super) fn get_key(
        &mut self,
        Named {
            value,
            object,
            cache,
        }: Named,
    ) {
        let activation = self.activation;
        let object = activation.get(object);
        let held = activation.cache(cache).held_by(object);
        self.give(
            value,
            held.unwrap_or_else(|| activation.get_key(self.at, cache, object)),
        );
    }

    /// `found` is what a fast path for the suffix's name has found.
    #[inline(always)]
    pub(super) fn get_suffix(
        &mut self,
        Named {
            value,
            object,
            cache,
        }: Named,
        found: Option<Value>,
    ) {
        let activation = self.activation;
        let object = activation.get(object);
        let found = found.or_else(|| activation.cache(cache).held_by(object));
        self.give(
            value,
            found.unwrap_or_else(|| activation.get_suffix(self.at, cache, object)),
        );
    }

    #[inline(always)]
    pub(super) fn set_named(&mut self, operands: Named, setter: impl Setter) {
        let activation = self.activation;
        let object = activation.get(operands.object);
        let value = activation.get(operands.value);
        if fast_paths::set_cached(activation.cache(operands.cache), object, value).is_none() {
            activation.set_named(self.at, operands, setter);
        }
        self.advance();
    }
}
