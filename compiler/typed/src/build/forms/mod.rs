//! The fast forms: what an instruction does with operands of certain types.
//!
//! A form checks all that it needs before it changes anything, so a failure can go on to the next
//! form or leave for the general version. Its results agree with the runtime's to the bit, apart
//! from the sign of a zero, which no script can see.

mod directions;
mod lexicons;
mod lists;
mod numbers;
mod strings;
mod values;
mod vectors;

pub(super) use directions::OnDirections;
use kerbo_runtime::builtins::fast::{Kernel, Word};
pub(super) use lexicons::OnLexicons;
pub(super) use lists::{Holder, OnLists};
pub(super) use numbers::{OnNumbers, Trend};
pub(super) use strings::OnStrings;
pub(super) use values::OnValues;
pub(super) use vectors::OnVectors;

use super::Source;
use super::builder::Builder;
use crate::ir::{Cell, Op, Operands, Type, Value};

macro_rules! forms {
    ($($variant:ident($family:ty),)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(super) enum Form {
            $($variant($family),)*
        }

        $(impl From<$family> for Form {
            fn from(form: $family) -> Self {
                Self::$variant(form)
            }
        })*
    };
}

forms! {
    Numbers(OnNumbers),
    Vectors(OnVectors),
    Directions(OnDirections),
    Lists(OnLists),
    Lexicons(OnLexicons),
    Strings(OnStrings),
    Values(OnValues),
    Kernel(Kernel),
}

impl Form {
    /// Whether the form is short, and saves much beside a call of the runtime.
    pub fn is_short(self) -> bool {
        match self {
            Self::Numbers(form) => {
                !matches!(form, OnNumbers::RangeStep(_) | OnNumbers::ToPlaces(..))
            }
            Self::Lists(form) => matches!(form, OnLists::Get | OnLists::Set | OnLists::ForItem),
            Self::Values(form) => {
                matches!(
                    form,
                    OnValues::Require(_) | OnValues::Truth | OnValues::Call | OnValues::CallName
                )
            }
            Self::Vectors(_) | Self::Directions(_) | Self::Lexicons(_) => false,
            Self::Strings(_) | Self::Kernel(_) => false,
        }
    }
}

impl Builder {
    /// The longest list, lexicon or frame that is made without the runtime.
    pub const MOST_INLINE_ITEMS: usize = 16;

    pub fn form(&mut self, source: &Source<'_>, form: Form, inputs: &[Value]) -> Value {
        match form {
            Form::Numbers(form) => self.on_numbers(form, inputs),
            Form::Vectors(form) => self.on_vectors(form, inputs),
            Form::Directions(form) => self.on_directions(form, inputs),
            Form::Lists(form) => self.on_lists(form, inputs),
            Form::Lexicons(form) => self.on_lexicons(source, form, inputs),
            Form::Strings(form) => self.on_strings(source, form, inputs),
            Form::Values(form) => self.on_values(form, inputs),
            Form::Kernel(kernel) => self.through_kernel(kernel, inputs),
        }
    }

    pub fn new_cell(&mut self, cell: Cell, contents: &[Value]) -> Value {
        let contents = self.all_boxed(contents);
        self.emit(Op::New(cell), cell.ty(), &contents)
    }

    fn kernel(&mut self, kernel: Kernel, words: &[Value]) -> Value {
        self.emit(
            Op::Kernel(kernel),
            Type::of_word(kernel.signature().result),
            words,
        )
    }

    /// Converts script values to a kernel's parameters, and its result back.
    fn through_kernel(&mut self, kernel: Kernel, inputs: &[Value]) -> Value {
        let signature = kernel.signature();
        let mut words = Operands::new();
        for (&word, &input) in signature.parameters.iter().zip(inputs) {
            words.push(match word {
                Word::Value => self.boxed(input),
                Word::Float => self.number(input),
                Word::Int => self.index(input),
                Word::Object(class) => self.check_class(input, class),
                _ => self.check(input, Type::of_word(word)),
            });
        }
        let result = self.kernel(kernel, &words);
        match signature.result {
            Word::Nothing => self.nothing(),
            Word::Int => self.emit(Op::ToFloat, Type::Number, &[result]),
            Word::Float => self.number(result),
            Word::Value if signature.may_decline => {
                let is_answered = self.is_present(result);
                self.require(is_answered);
                result
            }
            _ if signature.may_decline => self.check_not_null(result),
            _ => result,
        }
    }
}
