//! The forms of operations on strings.

use kerbo_runtime::builtins::fast::Kernel;
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::Value as ScriptValue;

use crate::build::Source;
use crate::build::builder::{Builder, Edge};
use crate::ir::{Condition, Field, Op, Type, Value};

/// The two cases of an ASCII letter differ in this bit, and no other letter folds to one.
const CASE_BIT: u16 = 0x20;

/// A slot is that of a constant string of ASCII.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::build) enum OnStrings {
    Length,
    Letter,
    FirstUnit,
    /// This and the next two are the steps of FOR.
    ForSource,
    ForVersion,
    ForLetter,
    Same {
        is_negated: bool,
    },
    /// The operand at `side` against a short constant.
    SameAs {
        constant: SlotId,
        side: usize,
        is_negated: bool,
    },
    /// Whether a constant contains a string of one letter.
    HasLetter(SlotId),
}

impl OnStrings {
    /// The longest constant that is compared without a call.
    pub const LONGEST_COMPARED: usize = 16;
}

impl Builder {
    pub(super) fn on_strings(
        &mut self,
        source: &Source<'_>,
        form: OnStrings,
        inputs: &[Value],
    ) -> Value {
        let spelling = |constant: SlotId| source.program.describe_slot(constant).name();
        let subject = match form {
            OnStrings::SameAs { side, .. } => inputs[side],
            OnStrings::HasLetter(_) => inputs[1],
            _ => inputs[0],
        };
        let text = self.check(subject, Type::Text);
        match form {
            OnStrings::Length => {
                let length = self.load(Field::TextLength, &[text]);
                self.emit(Op::ToFloat, Type::Number, &[length])
            }
            OnStrings::Letter => {
                let position = self.index(inputs[1]);
                let unit = self.checked_unit(text, position);
                self.emit(Op::Letter, Type::Text, &[unit])
            }
            OnStrings::FirstUnit => {
                let position = self.function.integer(0);
                let unit = self.checked_unit(text, position);
                self.emit(Op::ToFloat, Type::Number, &[unit])
            }
            OnStrings::ForSource => text,
            OnStrings::ForVersion => self.constant(ScriptValue::counter(0)),
            OnStrings::ForLetter => self.next_letter(text, inputs[1]),
            OnStrings::Same { is_negated } => {
                let other = self.check(inputs[1], Type::Text);
                let is_same = self.is_same_text([text, other]);
                self.negated_if(is_negated, is_same)
            }
            OnStrings::SameAs {
                constant,
                is_negated,
                ..
            } => {
                let is_same = self.is_spelt(text, spelling(constant));
                self.negated_if(is_negated, is_same)
            }
            OnStrings::HasLetter(constant) => self.is_among(text, spelling(constant)),
        }
    }

    fn negated_if(&mut self, is_negated: bool, truth: Value) -> Value {
        if is_negated { self.not(truth) } else { truth }
    }

    fn unit(&mut self, text: Value, position: Value) -> Value {
        let units = self.emit(Op::Units, Type::Address, &[text]);
        self.load(Field::Unit, &[units, position])
    }

    fn checked_unit(&mut self, text: Value, position: Value) -> Value {
        let length = self.load(Field::TextLength, &[text]);
        let position = self.check_index(position, length);
        self.unit(text, position)
    }

    fn next_letter(&mut self, text: Value, position: Value) -> Value {
        let position = self.word(position, Type::Int);
        let length = self.load(Field::TextLength, &[text]);
        let has_more = self.compare(position, Condition::Below, length);
        let finished = self.branch(has_more);
        let position = self.emit(Op::Assume, Type::Int, &[position]);
        let unit = self.unit(text, position);
        let letter = self.emit(Op::Letter, Type::Text, &[unit]);
        let found = self.edge(&[letter]);
        self.block = finished;
        let absent = self.constant(ScriptValue::ABSENT);
        self.merge_results(vec![found, self.edge(&[absent])])
    }

    /// Compares up to four units at once. The last group may overlap the one before it.
    fn is_spelt(&mut self, text: Value, spelling: &str) -> Value {
        let length = self.load(Field::TextLength, &[text]);
        let lengths_agree = self.compare_to(length, Condition::Equal, spelling.len() as i64);
        if spelling.is_empty() {
            return lengths_agree;
        }
        let mut results = Vec::new();
        self.answer_unless(lengths_agree, false, &mut results);
        let text = self.emit(Op::Assume, Type::Text, &[text]);
        let width = 1 << spelling.len().min(4).ilog2();
        let last = spelling.len() - width;
        for start in (0..last).step_by(width) {
            let is_same = self.has_units(text, start, &spelling[start..start + width]);
            self.answer_unless(is_same, false, &mut results);
        }
        let is_same = self.has_units(text, last, &spelling[last..]);
        results.push(self.edge(&[is_same]));
        self.merge_results(results)
    }

    fn has_units(&mut self, text: Value, start: usize, spelling: &str) -> Value {
        let mut wanted = 0;
        let mut case_bits = 0;
        for (letter, shift) in spelling.bytes().zip((0..).step_by(16)) {
            wanted |= i64::from(letter.to_ascii_uppercase()) << shift;
            if letter.is_ascii_alphabetic() {
                case_bits |= i64::from(CASE_BIT) << shift;
            }
        }
        let field = Field::ShortUnits(start as u8, spelling.len() as u8);
        let mut units = self.load(field, &[text]);
        if case_bits != 0 {
            let mask = self.function.integer(!case_bits);
            units = self.emit(Op::And, Type::Int, &[units, mask]);
        }
        self.compare_to(units, Condition::Equal, wanted)
    }

    /// The letters of `spelling` are a set of 128 bits.
    fn is_among(&mut self, text: Value, spelling: &str) -> Value {
        let length = self.load(Field::TextLength, &[text]);
        let is_one_letter = self.compare_to(length, Condition::Equal, 1);
        self.require(is_one_letter);
        let text = self.emit(Op::Assume, Type::Text, &[text]);
        let unit = self.load(Field::ShortUnits(0, 1), &[text]);
        let mut set = 0_u128;
        for letter in spelling.bytes() {
            set |= 1 << letter.to_ascii_lowercase() | 1 << letter.to_ascii_uppercase();
        }
        let mut bits = self.function.integer(0);
        for (half, end) in [((set >> 64) as i64, 128), (set as i64, 64)] {
            if half != 0 || self.function.as_integer(bits) != Some(0) {
                let is_within = self.compare_to(unit, Condition::Below, end);
                let half = self.function.integer(half);
                bits = self.emit(Op::Select, Type::Int, &[is_within, half, bits]);
            }
        }
        self.emit(Op::HasBit, Type::Bool, &[bits, unit])
    }

    /// Addresses, lengths and hashes settle nearly all comparisons without a call.
    fn is_same_text(&mut self, texts: [Value; 2]) -> Value {
        let mut results = Vec::new();
        let are_two = self.compare(texts[0], Condition::NotEqual, texts[1]);
        self.answer_unless(are_two, true, &mut results);

        let [left, right] = texts.map(|text| self.load(Field::TextLength, &[text]));
        let lengths_agree = self.compare(left, Condition::Equal, right);
        self.answer_unless(lengths_agree, false, &mut results);

        // Zero stands for a hash that has not been worked out.
        let [left, right] = texts.map(|text| self.load(Field::TextHash, &[text]));
        let least = self.emit(Op::Min, Type::Int, &[left, right]);
        let doubt = [
            self.compare(left, Condition::NotEqual, right),
            self.compare_to(least, Condition::NotEqual, 0),
        ];
        let hashes_differ = self.emit(Op::And, Type::Bool, &doubt);
        let is_open = self.not(hashes_differ);
        self.answer_unless(is_open, false, &mut results);

        let is_same = self.kernel(Kernel::SameText, &texts);
        results.push(self.edge(&[is_same]));
        self.merge_results(results)
    }

    fn answer_unless(&mut self, is_open: Value, answer: bool, results: &mut Vec<Edge>) {
        let settled = self.branch(is_open);
        let open = std::mem::replace(&mut self.block, settled);
        let answer = self.function.boolean(answer);
        results.push(self.edge(&[answer]));
        self.block = open;
    }
}
