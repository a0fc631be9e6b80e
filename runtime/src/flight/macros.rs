//! Shorthands for making the flight's types into structures that scripts can hold.

/// Makes a type a structure of a class, with any further methods of [`Structure`](crate::library::Structure).
macro_rules! structure {
    ($type:ty: $class:expr $(, $($methods:tt)*)?) => {
        impl $crate::library::Structure for $type {
            fn class() -> &'static $crate::library::Class {
                &$class
            }
            $($($methods)*)?
        }
    };
}

/// The methods of a structure that is equal to any other of its type with the same contents.
macro_rules! equal_by_content {
    () => {
        fn equals(&self, other: $crate::value::Value) -> bool {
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
        impl $crate::library::FromValue for $type {
            const TYPE: $crate::library::Type = $crate::library::Type::Of(<Self as $crate::library::Structure>::class);

            fn from_value(value: $crate::value::Value) -> Option<Self> {
                value.downcast::<Self>().map(|object| *object)
            }
        }
    )+};
}

pub(crate) use {equal_by_content, structure, taken_by_value};
