//! The forms of operations on lexicons. Each finds an entry's address first, so that a test, a
//! read and a write of one key share a single search.

use kerbo_runtime::builtins::fast::{Kernel, Memory};
use kerbo_runtime::vm::program::SlotId;

use crate::build::Source;
use crate::build::builder::Builder;
use crate::ir::{Cell, Field, Generic, Key, Op, Type, Value};

/// A slot is the inline cache of a constant key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::build) enum OnLexicons {
    New,
    GetKey(SlotId),
    SetKey(SlotId),
    Get,
    Set,
    HasKey,
    Add,
}

impl Builder {
    pub(super) fn on_lexicons(
        &mut self,
        source: &Source<'_>,
        form: OnLexicons,
        inputs: &[Value],
    ) -> Value {
        if form == OnLexicons::New {
            return self.new_cell(Cell::Lexicon, inputs);
        }
        let lexicon = self.check(inputs[0], Type::Lexicon);
        let (entry, key) = self.find_entry(source, form, lexicon, inputs);
        match form {
            OnLexicons::HasKey => return self.is_not_null(entry),
            OnLexicons::GetKey(_) | OnLexicons::Get => {
                let entry = self.check_not_null(entry);
                return self.load(Field::Entry(key), &[entry]);
            }
            OnLexicons::Add => {
                let is_new = self.emit(Op::IsNull, Type::Bool, &[entry]);
                self.require(is_new);
                self.insert_entry(lexicon, inputs);
            }
            _ => {
                let exists = self.is_not_null(entry);
                let inserting = self.branch(exists);
                let entry = self.emit(Op::Assume, Type::Address, &[entry]);
                self.store(Field::Entry(key), &[entry], inputs[inputs.len() - 1]);
                let replaced = self.edge(&[]);
                self.block = inserting;
                if let OnLexicons::SetKey(cache) = form {
                    self.function[inserting].is_cold = true;
                    self.generic(Generic::SetKey(cache), Memory::LEXICONS, inputs);
                } else {
                    self.insert_entry(lexicon, inputs);
                }
                self.merge(vec![replaced, self.edge(&[])]);
            }
        }
        self.nothing()
    }

    fn find_entry(
        &mut self,
        source: &Source<'_>,
        form: OnLexicons,
        lexicon: Value,
        inputs: &[Value],
    ) -> (Value, Option<Key>) {
        if let OnLexicons::GetKey(cache) | OnLexicons::SetKey(cache) = form {
            let key = self.key(source.program.describe_slot(cache).name());
            return (
                self.emit(Op::FindKey(cache, key), Type::Address, &[lexicon]),
                Some(key),
            );
        }
        let key = self.boxed(inputs[1]);
        (self.kernel(Kernel::FindEntry, &[lexicon, key]), None)
    }

    fn insert_entry(&mut self, lexicon: Value, inputs: &[Value]) {
        let words = [lexicon, self.boxed(inputs[1]), self.boxed(inputs[2])];
        self.kernel(Kernel::InsertEntry, &words);
    }
}
