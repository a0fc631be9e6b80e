//! Methods of [`Structure`](crate::vm::tables::Structure) that many built-in structures share.

/// Equality for a structure of which kOS has only one, such as TERMINAL.
macro_rules! one_of_a_kind {
    () => {
        fn equals(&self, other: $crate::vm::value::Value) -> bool {
            other.downcast::<Self>().is_some()
        }

        fn content_hash(&self) -> Option<u64> {
            Some(0)
        }
    };
}

/// The printed form that kOS gives a structure which only adds a word to the default one.
macro_rules! described_as {
    ($word:literal) => {
        fn describe(
            &self,
            _: &mut $crate::vm::machine::Machine,
            this: $crate::vm::value::Value,
        ) -> $crate::vm::stop::Result<String> {
            Ok(format!("{}: \"\" {}", this.class().name, $word))
        }
    };
}

pub(crate) use {described_as, one_of_a_kind};
