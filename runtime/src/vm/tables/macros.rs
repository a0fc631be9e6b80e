//! The syntax of the tables.
//!
//! ```text
//! /// One line for the manual.
//! MODIFIERS "name" | "alias" (parameter: Type, …) -> Type => body, set(value: Type) => body;
//! ```
//!
//! With parentheses an entry is a function or method; without, a variable or plain suffix, which
//! may have a setter. With no `->` there is no result. Types are those of `convert.rs`, and a body
//! may use `?` and `fail!`. The modifiers are `kept` (see `Status`), `pure`, `local` and `world`
//! (see `Effect`), and `calls` (see `MemberKind`).

/// Declares a class and its suffixes:
/// `pub QUEUE = "Queue": ENUMERABLE, |machine, this: Gc<Queue>| { … }`.
#[macro_export]
macro_rules! class {
    (
        $(#[doc = $doc:literal])+
        $visibility:vis $table:ident = $name:literal $(: $parent:path)?,
        |$machine:ident, $this:ident: $object:ty| { $($entries:tt)* }
    ) => {
        $(#[doc = $doc])+
        $visibility static $table: $crate::vm::tables::Class = $crate::vm::tables::Class {
            name: $name,
            documentation: concat!($($doc),+).trim_ascii(),
            parent: $crate::table!(@option $(&$parent)?),
            suffixes: $crate::table!(Local, $machine, $this: $object, $($entries)*),
        };
    };
}

/// Declares functions, with the effect that they have unless they say otherwise:
/// `pub MATH: Pure, |machine| { … }`.
#[macro_export]
macro_rules! functions {
    ($visibility:vis $table:ident: $effect:ident, |$machine:ident| { $($entries:tt)* }) => {
        $visibility static $table: &[$crate::vm::tables::Builtin] =
            $crate::table!($effect, $machine, unused: $crate::vm::value::Value, $($entries)*);
    };
}

/// Declares variables: `pub SWITCHES: World, |machine, name| { … }`. `name` is the string that the
/// script used. A name that ends in `#` stands for each of kOS's names that has a number there.
#[macro_export]
macro_rules! variables {
    ($visibility:vis $table:ident: $effect:ident, |$machine:ident, $name:ident| { $($entries:tt)* }) => {
        $visibility static $table: &[$crate::vm::tables::Builtin] =
            $crate::table!($effect, $machine, $name: $crate::vm::value::Value, $($entries)*);
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! table {
    ($effect:ident, $machine:ident, $this:ident: $object:ty, $(
        $(#[doc = $doc:literal])+
        $($modifier:ident)* $($name:literal)|+ $(($($parameter:ident: $type:ty),*))? $(-> $result:ty)? => $body:expr
        $(, set($value:ident: $value_type:ty) => $set_body:expr)?;
    )*) => {
        &[$({
            #[allow(unused_mut)]
            let mut entry = $crate::vm::tables::Builtin {
                names: &[$($name),+],
                documentation: concat!($($doc),+).trim_ascii(),
                form: $crate::table!(@form $(($($parameter)*))?),
                effect: $crate::vm::tables::Effect::$effect,
                status: $crate::vm::tables::Status::Simulated,
                parameters: &[$($($crate::vm::tables::Parameter {
                    name: stringify!($parameter),
                    accepts: <$type as $crate::vm::tables::Argument>::TYPE,
                    arity: <$type as $crate::vm::tables::Argument>::ARITY,
                }),*)?],
                result: <$crate::table!(@result $($result)?) as $crate::vm::tables::IntoValue>::TYPE,
                invoke: $crate::table!(
                    @invoke $machine, $this: $object, ($($($parameter: $type),*)?)
                    -> $crate::table!(@result $($result)?), $body
                ),
                setter: $crate::table!(
                    @option $($crate::table!(@invoke $machine, $this: $object, ($value: $value_type) -> (), $set_body))?
                ),
            };
            $($crate::table!(@modify entry $modifier);)*
            entry
        }),*]
    };
    (@invoke $machine:ident, $this:ident: $object:ty, ($($parameter:ident: $type:ty),*) -> $result:ty, $body:expr) => {{
        #[allow(unused, clippy::diverging_sub_expression, clippy::let_unit_value)]
        fn invoke(
            $machine: &mut $crate::vm::machine::Machine,
            object: $crate::vm::value::Value,
            values: &[$crate::vm::value::Value],
            entry: &$crate::vm::tables::Builtin,
        ) -> $crate::vm::stop::Result<$crate::vm::value::Value> {
            let arguments = $crate::vm::tables::Arguments::new(entry, values);
            arguments.check_count(&[$(<$type as $crate::vm::tables::Argument>::ARITY),*])?;
            let $this: $object = arguments.object(object)?;
            let mut position = 0;
            $(
                let $parameter = <$type as $crate::vm::tables::Argument>::take(arguments, position)?;
                position += 1;
            )*
            let result: $result = $body;
            Ok($crate::vm::tables::IntoValue::into_value(result, $machine))
        }
        invoke
    }};
    (@option) => { None };
    (@option $value:expr) => { Some($value) };
    (@result) => { () };
    (@result $result:ty) => { $result };
    (@form) => { $crate::vm::tables::MemberKind::Property };
    (@form $parameters:tt) => { $crate::vm::tables::MemberKind::Method };
    (@modify $entry:ident kept) => { $entry.status = $crate::vm::tables::Status::Kept };
    (@modify $entry:ident pure) => { $entry.effect = $crate::vm::tables::Effect::Pure };
    (@modify $entry:ident local) => { $entry.effect = $crate::vm::tables::Effect::Local };
    (@modify $entry:ident world) => { $entry.effect = $crate::vm::tables::Effect::World };
    (@modify $entry:ident calls) => { $entry.form = $crate::vm::tables::MemberKind::Call };
}
