//! Every public item of the release, with its path and its type. A lost or changed one fails to
//! compile. The lists were derived from rustdoc's JSON, and never change.
//!
//! A generic item is listed with one choice of its parameters, and `_` stands for an opaque type.
#![allow(dead_code, unused_imports, clippy::all)]

/// Each module still has these names.
macro_rules! paths {
    ($($($module:ident)::+ { $($name:ident),* $(,)? })*) => {
        $(const _: () = {
            use $($module)::+::{$($name),*};
        };)*
    };
}

/// Functions and constants, by module.
macro_rules! values {
    ($($($module:ident)::+ { $($name:ident: $type:ty),* $(,)? })*) => {
        fn values<'a>() {
            $({
                use $($module)::+ as module;
                $(let _: $type = module::$name;)*
            })*
        }
    };
}

macro_rules! statics {
    ($($path:path: $type:ty,)*) => {
        fn statics<'a>() {
            $(let _: &$type = &$path;)*
        }
    };
}

/// Structs that can be written as literals, and so can have no other field.
macro_rules! literals {
    ($($owner:ty { $($field:tt: $type:ty),* $(,)? })*) => {
        $(with_self! { $owner {
            let _ = Self { $($field: any::<$type>()),* };
        }})*
    };
}

/// The public fields of the other structs.
macro_rules! fields {
    ($($owner:ty { $($field:tt: $type:ty),* $(,)? })*) => {
        $(with_self! { $owner {
            $(let _: &$type = &any::<&Self>().$field;)*
        }})*
    };
}

/// Enums, which are built and matched exhaustively.
macro_rules! variants {
    ($($owner:ty { $($variant:ident $({ $($field:tt: $type:ty),* })?),* $(,)? })*) => {
        $(with_self! { $owner {
            $(let _ = Self::$variant { $($($field: any::<$type>()),*)? };)*
            match any::<Self>() {
                $(Self::$variant { .. } => {})*
            }
        }})*
    };
}

/// Methods and associated constants.
macro_rules! members {
    ($($owner:ty { $($name:ident: $type:ty),* $(,)? })*) => {
        $(with_self! { $owner {
            $(let _: $type = Self::$name;)*
        }})*
    };
}

macro_rules! traits {
    ($($owner:ty { $($trait:path),* $(,)? })*) => {
        $(const _: () = {
            fn check<'a>() {
                fn implements<'a, T: $($trait +)*>() {}
                implements::<$owner>();
            }
        };)*
    };
}

/// Type-checks statements in which `Self` is `$owner`.
macro_rules! with_self {
    ($owner:ty { $($statements:tt)* }) => {
        const _: () = {
            use crate::listing::any;
            trait Check<'a> {
                fn check();
            }
            impl<'a> Check<'a> for $owner {
                fn check() {
                    $($statements)*
                }
            }
        };
    };
}

/// An expression of any type, for code that is compiled and never run.
fn any<T>() -> T {
    unreachable!()
}

mod driver;
mod encoding;
mod grammar;
mod interp;
mod ir;
mod lint;
mod native;
mod physics;
mod runtime;
mod workbench;

paths! { kerbo_executable { kerbo_main } }
