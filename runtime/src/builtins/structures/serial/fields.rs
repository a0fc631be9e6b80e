//! The fields of one JSON object, as the reader of its type asks for them.

use crate::builtins::prelude::*;
use crate::builtins::structures::string::excerpt;

/// What stands at one place in the text.
pub(super) enum Json {
    /// A number, a boolean, or what an object was read as.
    Value(Value),
    /// A number that has neither a point nor an exponent, and does not fit 32 bits.
    LongInteger(f64),
    Text(String),
    Array(Vec<Value>),
    Null,
}

impl Json {
    pub fn to_value(&self, machine: &mut Machine) -> Result<Value> {
        match self {
            Self::Value(value) => Ok(*value),
            Self::LongInteger(number) => Err(too_long(*number)),
            Self::Text(text) => Ok(text.as_str().into_value(machine)),
            Self::Array(_) => Err(not_from_kos("an array stands outside a collection")),
            Self::Null => Err(not_from_kos("it holds a null")),
        }
    }
}

fn too_long(number: f64) -> Stop {
    Stop::error(format!("the whole number {number} does not fit 32 bits"))
        .help("the game reads it only with a point, as in `3000000000.0`")
}

fn not_from_kos(fault: &str) -> Stop {
    Stop::error(fault)
        .help("READJSON reads the form that WRITEJSON writes, in which each object names its type")
}

/// The `$type` of a saved object, and what rebuilds it.
pub(crate) type Reader = (&'static str, fn(&mut Machine, &Fields<'_>) -> Result<Value>);

pub struct Fields<'a>(&'a [(String, Json)]);

impl<'a> Fields<'a> {
    pub(super) fn new(fields: &'a [(String, Json)]) -> Self {
        Self(fields)
    }

    pub(super) fn to_value(&self, machine: &mut Machine) -> Result<Value> {
        let saved_as = self
            .text("$type")
            .map_err(|_| not_from_kos("an object has no \"$type\""))?;
        // Older releases of kOS added a collection's type arguments and its assembly.
        let saved_as = saved_as.split(['`', ',']).next().unwrap_or(saved_as);
        match machine
            .computer
            .readers
            .iter()
            .find(|(name, _)| *name == saved_as)
        {
            Some((_, read)) => read(machine, self),
            None => fail!("kerbo does not know the type \"{}\"", excerpt(saved_as)),
        }
    }

    /// `kind` completes "an object lacks".
    pub(crate) fn typed<T: FromValue>(&self, name: &str, kind: &str) -> Result<T> {
        self.get(name, kind, |json| {
            if let Json::Value(value) = json {
                T::from_value(*value)
            } else {
                None
            }
        })
    }

    /// Bare, in an object of its own, or in quotes, which the game accepts too.
    pub(crate) fn number(&self, name: &str) -> Result<f64> {
        self.get(name, "a number", |json| match json {
            Json::Value(value) => value.as_number(),
            Json::LongInteger(number) => Some(*number),
            Json::Text(text) => text
                .trim()
                .parse()
                .ok()
                .filter(|number: &f64| number.is_finite()),
            Json::Array(_) | Json::Null => None,
        })
    }

    /// A number that the game keeps in 32 bits.
    pub(crate) fn integer(&self, name: &str) -> Result<f64> {
        let number = self.number(name)?;
        let whole = i32::from_value(Value::number(number));
        whole.map(f64::from).ok_or_else(|| too_long(number))
    }

    pub(crate) fn numbers<const COUNT: usize>(&self, names: [&str; COUNT]) -> Result<[f64; COUNT]> {
        let mut numbers = [0.0; COUNT];
        for (number, name) in numbers.iter_mut().zip(names) {
            *number = self.number(name)?;
        }
        Ok(numbers)
    }

    pub fn text(&self, name: &str) -> Result<&'a str> {
        self.get(name, "a string", |json| {
            if let Json::Text(text) = json {
                Some(text.as_str())
            } else {
                None
            }
        })
    }

    pub(crate) fn array(&self, name: &str) -> Result<&'a [Value]> {
        self.get(name, "an array", |json| {
            if let Json::Array(items) = json {
                Some(items.as_slice())
            } else {
                None
            }
        })
    }

    /// Of two fields with one name, the last counts.
    fn get<T>(
        &self,
        name: &str,
        kind: &str,
        convert: impl FnOnce(&'a Json) -> Option<T>,
    ) -> Result<T> {
        let field = self
            .0
            .iter()
            .rfind(|(own, _)| own == name)
            .and_then(|(_, json)| convert(json));
        field.ok_or_else(|| Stop::error(format!("an object lacks {kind} \"{name}\"")))
    }
}
