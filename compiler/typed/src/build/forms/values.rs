//! The forms of variables, calls, tests of type and comparisons that are not of numbers.

use kerbo_runtime::builtins::fast::Memory;
use kerbo_runtime::vm::program::SlotId;
use kerbo_runtime::vm::value::Tag;

use crate::build::builder::{Builder, Count, Failure};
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

    /// A number that is not finite is a Scalar too.
    fn has_type(&mut self, value: Value, ty: Type) -> Value {
        let boxed = self.boxed(value);
        // A list that scripts cannot change is a structure, which only the runtime can tell apart.
        if ty == Type::List {
            let is_structure = self.emit(Op::Is(Type::Object), Type::Bool, &[boxed]);
            let is_plain = self.not(is_structure);
            self.require(is_plain);
        }
        if ty != Type::Number {
            return self.emit(Op::Is(ty), Type::Bool, &[boxed]);
        }
        let first_tag = self.function.constant(Type::Value, Tag::Immediate.bits());
        self.compare(boxed, Condition::Below, first_tag)
    }
}
