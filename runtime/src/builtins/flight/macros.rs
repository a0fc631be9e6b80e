//! Shorthands for making the flight's types into structures that scripts can hold.

/// Makes a type a structure of a class, with any further methods of
/// [`Structure`](crate::vm::tables::Structure).
macro_rules! structure {
    ($type:ty: $class:expr $(, $($methods:tt)*)?) => {
        impl $crate::vm::tables::Structure for $type {
            fn class() -> &'static $crate::vm::tables::Class {
                &$class
            }
            $($($methods)*)?
        }
    };
}

/// The methods of a structure that is equal to any other of its type with the same contents.
macro_rules! equal_by_content {
    () => {
        fn equals(&self, other: $crate::vm::value::Value) -> bool {
            other
                .downcast::<Self>()
                .is_some_and(|other| *other == *self)
        }

        fn content_hash(&self) -> Option<u64> {
            Some(std::hash::BuildHasher::hash_one(
                &rustc_hash::FxBuildHasher,
                self,
            ))
        }
    };
}

/// Lets table entries take these small structures by value.
macro_rules! taken_by_value {
    ($($type:ty),+) => {$(
        impl $crate::vm::tables::FromValue for $type {
            const TYPE: $crate::vm::tables::Type = $crate::vm::tables::Type::Of(<Self as $crate::vm::tables::Structure>::class);

            fn from_value(value: $crate::vm::value::Value) -> Option<Self> {
                value.downcast::<Self>().map(|object| *object)
            }
        }
    )+};
}

pub(crate) use {equal_by_content, structure, taken_by_value};
