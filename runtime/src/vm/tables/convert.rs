//! Conversion between values and the Rust types that table entries are written in.
//!
//! No argument converts between string, number and boolean, as in kOS. Only a Boolean suffix can be
//! set to a number or a string.

use kerbo_physics::math::Vec3;

use super::{AnyStructure, Arity, Builtin, Class, MemberKind};
use crate::vm::heap::{Delegate, Gc, Lexicon, List, Text, Vector};
use crate::vm::library::Primitive;
use crate::vm::machine::Machine;
use crate::vm::stop::{Result, Stop};
use crate::vm::value::Value;

/// The declared type of a parameter or result.
#[derive(Clone, Copy, Debug)]
pub enum Type {
    Any,
    /// No result, which scripts see as 0.
    Nothing,
    /// The class or one derived from it.
    Of(fn() -> &'static Class),
}

impl Type {
    pub const SCALAR: Self = Self::Of(|| Primitive::Scalar.class());
    pub const BOOLEAN: Self = Self::Of(|| Primitive::Boolean.class());
    pub const STRING: Self = Self::Of(|| Primitive::String.class());
    pub const LIST: Self = Self::Of(|| Primitive::List.class());
    pub const LEXICON: Self = Self::Of(|| Primitive::Lexicon.class());
    pub const VECTOR: Self = Self::Of(|| Primitive::Vector.class());
    pub const DELEGATE: Self = Self::Of(|| Primitive::Delegate.class());

    pub fn class(self) -> Option<&'static Class> {
        match self {
            Self::Of(class) => Some(class()),
            Self::Any | Self::Nothing => None,
        }
    }
}

pub trait FromValue: Sized {
    const TYPE: Type;

    fn from_value(value: Value) -> Option<Self>;
}

pub trait IntoValue {
    const TYPE: Type;

    fn into_value(self, machine: &mut Machine) -> Value;
}

macro_rules! from_value {
    ($($rust:ty: $type:expr, |$value:ident| $convert:expr;)*) => {$(
        impl FromValue for $rust {
            const TYPE: Type = $type;

            #[inline]
            fn from_value($value: Value) -> Option<Self> {
                $convert
            }
        }
    )*};
}

from_value! {
    Value: Type::Any, |value| Some(value);
    // kOS has no negative zero. Adding zero removes one, so that no built-in can show its sign.
    f64: Type::SCALAR, |value| value.as_number().map(|number| number + 0.0);
    i32: Type::SCALAR, |value| whole_number(value.as_float());
    bool: Type::BOOLEAN, |value| value.as_boolean();
    Text: Type::STRING, |value| value.as_text();
    String: Type::STRING, |value| value.as_text().map(Text::to_utf8);
    List: Type::LIST, |value| value.as_list();
    Lexicon: Type::LEXICON, |value| value.as_lexicon();
    Vector: Type::VECTOR, |value| value.as_vector();
    Vec3: Type::VECTOR, |value| value.as_vector().map(Vector::get);
    Delegate: Type::DELEGATE, |value| value.as_delegate();
}

/// Rounds half to even, by way of a sum that leaves no room for a fraction.
#[inline]
fn whole_number(number: f64) -> Option<i32> {
    const SHIFT: f64 = 1.5 * (1_u64 << 52) as f64;
    i32::try_from((number + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) as i64).ok()
}

impl<T: AnyStructure> FromValue for Gc<T> {
    const TYPE: Type = Type::Of(T::class);

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        value.downcast()
    }
}

macro_rules! into_value {
    (|$this:ident, $machine:ident| $($($rust:ty),+: $type:expr => $convert:expr;)*) => {$($(
        impl IntoValue for $rust {
            const TYPE: Type = $type;

            #[inline]
            #[allow(unused_variables)]
            fn into_value(self, $machine: &mut Machine) -> Value {
                let $this = self;
                $convert
            }
        }
    )+)*};
}

into_value! { |this, machine|
    (): Type::Nothing => Value::ZERO;
    Value: Type::Any => this;
    f64: Type::SCALAR => Value::number(this);
    i32, u32, i64, u64, usize: Type::SCALAR => Value::finite(this as f64);
    bool: Type::BOOLEAN => Value::boolean(this);
    Text: Type::STRING => this.into();
    &str: Type::STRING => machine.heap.text(this).into();
    String: Type::STRING => machine.heap.text(&this).into();
    List: Type::LIST => this.into();
    Lexicon: Type::LEXICON => this.into();
    Vector: Type::VECTOR => this.into();
    Vec3: Type::VECTOR => machine.heap.vector(this).into();
    Delegate: Type::DELEGATE => this.into();
}

impl<T: AnyStructure> IntoValue for T {
    const TYPE: Type = Type::Of(T::class);

    #[inline]
    fn into_value(self, machine: &mut Machine) -> Value {
        if let bytes @ 1.. = self.outside_bytes() {
            machine.heap.count_outside(bytes);
        }
        machine.heap.object(self).into()
    }
}

impl<T: AnyStructure> IntoValue for Gc<T> {
    const TYPE: Type = Type::Of(T::class);

    #[inline]
    fn into_value(self, _: &mut Machine) -> Value {
        self.into()
    }
}

impl<T: IntoValue> IntoValue for Vec<T> {
    const TYPE: Type = Type::LIST;

    fn into_value(self, machine: &mut Machine) -> Value {
        let list = machine.heap.list_with_capacity(self.len());
        for item in self {
            let item = item.into_value(machine);
            list.push(&mut machine.heap, item);
        }
        list.into()
    }
}

/// As a last parameter: all remaining arguments.
pub type Varargs<'a> = &'a [Value];

/// The arguments of one call, which the entry's parameters take in turn.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    values: &'a [Value],
    builtin: &'a Builtin,
}

impl<'a> Arguments<'a> {
    #[inline]
    pub fn new(builtin: &'a Builtin, values: &'a [Value]) -> Self {
        Self { values, builtin }
    }

    /// Fails unless the count suits parameters of these arities.
    #[inline(always)]
    pub fn check_count(self, arities: &[Arity]) -> Result<()> {
        let fewest = arities
            .iter()
            .filter(|&&arity| arity == Arity::Required)
            .count();
        let fits = self.values.len() >= fewest
            && (self.values.len() <= arities.len() || arities.contains(&Arity::Rest));
        if fits {
            Ok(())
        } else {
            Err(self.wrong_count())
        }
    }

    /// The entry's object, which its class guarantees.
    #[inline]
    pub fn object<T: FromValue>(self, object: Value) -> Result<T> {
        T::from_value(object).ok_or_else(|| self.wrong_type(None, T::TYPE, object))
    }

    /// Takes an argument that is not of its parameter's type.
    #[cold]
    fn convert<T: FromValue>(self, position: usize, value: Value) -> Result<T> {
        let as_switch = match (value.as_number(), value.as_text()) {
            _ if self.builtin.form != MemberKind::Property => None,
            (Some(number), _) => whole_number(number).map(|whole| whole != 0),
            (_, Some(text)) => Some(!text.is_empty()),
            _ => None,
        };
        as_switch
            .and_then(|is_on| T::from_value(Value::boolean(is_on)))
            .ok_or_else(|| self.wrong_type(Some(position), T::TYPE, value))
    }

    #[cold]
    fn wrong_count(self) -> Stop {
        let name = self.builtin.name().to_uppercase();
        let expected = self.builtin.describe_arguments();
        Stop::error(format!(
            "{name} takes {expected}, but was given {}",
            self.values.len()
        ))
    }

    #[cold]
    fn wrong_type(self, position: Option<usize>, expected: Type, found: Value) -> Stop {
        let name = self.builtin.name().trim_matches(['(', ')']).to_uppercase();
        let subject = match position.and_then(|position| self.builtin.parameters.get(position)) {
            Some(parameter) if self.builtin.form == MemberKind::Method => {
                format!("`{}` of {name}", parameter.name)
            }
            _ => name,
        };
        Stop::error(match expected.class() {
            Some(class) if !std::ptr::eq(class, found.class()) => {
                format!(
                    "{subject} must be {}, not {}",
                    class.with_article(),
                    found.class().with_article()
                )
            }
            Some(_) => format!("{subject} is out of range"),
            None => format!("{subject} cannot be {}", found.class().with_article()),
        })
    }
}

/// The type of a parameter: a plain one, an `Option` for one that may be left out, or [`Varargs`].
pub trait Argument<'a>: Sized {
    const TYPE: Type;
    const ARITY: Arity;

    fn take(arguments: Arguments<'a>, position: usize) -> Result<Self>;
}

impl<'a, T: FromValue> Argument<'a> for T {
    const TYPE: Type = T::TYPE;
    const ARITY: Arity = Arity::Required;

    #[inline(always)]
    fn take(arguments: Arguments<'a>, position: usize) -> Result<Self> {
        let &value = arguments
            .values
            .get(position)
            .ok_or_else(|| arguments.wrong_count())?;
        match T::from_value(value) {
            Some(argument) => Ok(argument),
            None => arguments.convert(position, value),
        }
    }
}

impl<'a, T: FromValue> Argument<'a> for Option<T> {
    const TYPE: Type = T::TYPE;
    const ARITY: Arity = Arity::Optional;

    #[inline(always)]
    fn take(arguments: Arguments<'a>, position: usize) -> Result<Self> {
        (position < arguments.values.len())
            .then(|| <T as Argument>::take(arguments, position))
            .transpose()
    }
}

impl<'a> Argument<'a> for Varargs<'a> {
    const TYPE: Type = Type::Any;
    const ARITY: Arity = Arity::Rest;

    #[inline(always)]
    fn take(arguments: Arguments<'a>, position: usize) -> Result<Self> {
        Ok(arguments.values.get(position..).unwrap_or_default())
    }
}
