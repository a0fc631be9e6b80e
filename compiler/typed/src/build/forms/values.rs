//! The forms of variables, calls, tests of type and comparisons that are not of numbers.

use kerbo_runtime::builtins::fast::{Kernel, Memory};
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::{Tag, Value as ScriptValue};

use crate::build::builder::{Builder, Count, Edge, Failure};
use crate::ir::{Condition, Field, Generic, Op, Operands, Type, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::build) enum OnValues {
    /// A variable that is present, perhaps as this global.
    Require(Option<SlotId>),
    /// This and the next are values that the interpreter hands over.
    ResumedConstant {
        position: u32,
        number: f64,
    },
    ResumedInteger {
        position: u32,
    },
    /// Of a Boolean.
    Truth,
    IsFunction(SlotId),
    /// Of a delegate.
    Call,
    /// Of a function or lock, or of the delegate in a variable.
    CallName,
    /// A suffix that the runtime carries out, whose object shows that it runs no script code.
    Method {
        cache: SlotId,
        receiver: Type,
        writes: Memory,
    },
    /// Of a structure that is no list, lexicon or vector.
    SetProperty(SlotId),
    HasType(Type),
    TextLength,
    /// This and the next two are the steps of FOR through a string.
    ForText,
    ForTextVersion,
    ForLetter,
    SameText {
        is_negated: bool,
    },
    SameBoolean {
        is_negated: bool,
    },
    /// The operand at `side` is a number, and the other a string that no number prints as.
    NumberAgainstWord {
        side: usize,
        is_negated: bool,
    },
}

impl Builder {
    pub(super) fn on_values(&mut self, form: OnValues, inputs: &[Value]) -> Value {
        match form {
            OnValues::Require(global) => {
                let mut found = inputs[0];
                if let Some(global) = global {
                    let behind = self.load(Field::Global(global), &[]);
                    found = self.coalesce(found, behind);
                }
                let is_present = self.is_present(found);
                self.require(is_present);
                found
            }
            OnValues::ResumedConstant { position, number } => {
                let resumed = self.resumed(inputs[0], position);
                let resumed = self.number(resumed);
                let is_same = self.compare_number(resumed, Condition::Equal, number);
                self.require(is_same);
                self.function.number(number)
            }
            OnValues::ResumedInteger { position } => {
                let resumed = self.resumed(inputs[0], position);
                let resumed = self.number(resumed);
                let Failure::Leave(state) = self.on_failure else {
                    return resumed;
                };
                let integer = self.emit(Op::CheckInteger, Type::Int, &[resumed, state]);
                self.emit(Op::ToFloat, Type::Number, &[integer])
            }
            OnValues::Truth => self.check(inputs[0], Type::Bool),
            OnValues::IsFunction(expected) => {
                let delegate = self.check(inputs[0], Type::Delegate);
                let function = self.load(Field::Function, &[delegate]);
                self.compare_to(function, Condition::Equal, expected.0.into())
            }
            OnValues::Call => {
                self.check(inputs[0], Type::Delegate);
                self.call(None, inputs)
            }
            OnValues::CallName => {
                let callee = self.coalesce(inputs[0], inputs[1]);
                self.check(callee, Type::Delegate);
                self.call(None, &[&[callee], &inputs[2..]].concat())
            }
            OnValues::Method {
                cache,
                receiver,
                writes,
            } => {
                self.check(inputs[0], receiver);
                self.generic(Generic::CallSuffix(cache), writes, inputs)
            }
            OnValues::SetProperty(cache) => {
                self.check(inputs[0], Type::Object);
                self.generic(Generic::SetSuffix(cache), Memory::STRUCTURES, inputs);
                self.nothing()
            }
            OnValues::HasType(ty) => self.has_type(inputs[0], ty),
            OnValues::TextLength => {
                let text = self.check(inputs[0], Type::Text);
                let length = self.load(Field::TextLength, &[text]);
                self.emit(Op::ToFloat, Type::Number, &[length])
            }
            OnValues::ForText => self.check(inputs[0], Type::Text),
            OnValues::ForTextVersion => {
                self.check(inputs[0], Type::Text);
                self.constant(ScriptValue::counter(0))
            }
            OnValues::ForLetter => self.next_letter(inputs[0], inputs[1]),
            OnValues::SameText { is_negated } => {
                let texts = [inputs[0], inputs[1]].map(|input| self.check(input, Type::Text));
                let is_same = self.is_same_text(texts);
                if is_negated {
                    self.not(is_same)
                } else {
                    is_same
                }
            }
            OnValues::SameBoolean { is_negated } => {
                let [left, right] =
                    [inputs[0], inputs[1]].map(|input| self.check(input, Type::Bool));
                self.compare(
                    left,
                    if is_negated {
                        Condition::NotEqual
                    } else {
                        Condition::Equal
                    },
                    right,
                )
            }
            OnValues::NumberAgainstWord { side, is_negated } => {
                self.number(inputs[side]);
                self.function.boolean(is_negated)
            }
        }
    }

    pub(in crate::build) fn is_present(&mut self, value: Value) -> Value {
        match self.type_of(value) {
            Type::Value => self.emit(Op::IsPresent, Type::Bool, &[value]),
            _ => self.function.boolean(true),
        }
    }

    pub(in crate::build) fn coalesce(&mut self, first: Value, second: Value) -> Value {
        let operands = [
            self.is_present(first),
            self.boxed(first),
            self.boxed(second),
        ];
        self.emit(Op::Select, Type::Value, &operands)
    }

    /// `inputs` are the delegate and the arguments.
    pub(in crate::build) fn call(&mut self, function: Option<SlotId>, inputs: &[Value]) -> Value {
        let mut operands = Operands::from_slice(&[self.count()]);
        operands.extend(self.all_boxed(inputs));
        let result = self.emit(Op::Call(function), Type::Value, &operands);
        self.count = Count::new(self.emit(Op::CountAfter, Type::Int, &[result]));
        result
    }

    fn next_letter(&mut self, text: Value, position: Value) -> Value {
        let text = self.check(text, Type::Text);
        let position = self.word(position, Type::Int);
        let length = self.load(Field::TextLength, &[text]);
        let has_more = self.compare(position, Condition::Below, length);
        let finished = self.branch(has_more);
        let position = self.emit(Op::Assume, Type::Int, &[position]);
        let letter = self.kernel(Kernel::Character, &[text, position]);
        let found = self.edge(&[letter]);
        self.block = finished;
        let absent = self.constant(ScriptValue::ABSENT);
        self.merge_results(vec![found, self.edge(&[absent])])
    }

    /// A number that is not finite is a Scalar too.
    fn has_type(&mut self, value: Value, ty: Type) -> Value {
        let boxed = self.boxed(value);
        if ty != Type::Number {
            return self.emit(Op::Is(ty), Type::Bool, &[boxed]);
        }
        let first_tag = self.function.constant(Type::Value, Tag::Immediate.bits());
        self.compare(boxed, Condition::Below, first_tag)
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
