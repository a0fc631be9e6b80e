//! A value taken apart, one level deep, under the names that kOS uses in JSON.

use crate::vm::value::Value;

pub const INTEGER: &str = "kOS.Safe.Encapsulation.ScalarIntValue";
pub const DOUBLE: &str = "kOS.Safe.Encapsulation.ScalarDoubleValue";
pub const STRING: &str = "kOS.Safe.Encapsulation.StringValue";
pub const BOOLEAN: &str = "kOS.Safe.Encapsulation.BooleanValue";
pub const LIST: &str = "kOS.Safe.Encapsulation.ListValue";
pub const LEXICON: &str = "kOS.Safe.Encapsulation.Lexicon";
pub const VECTOR: &str = "kOS.Suffixed.Vector";

pub struct Record {
    /// The `$type` in JSON.
    pub saved_as: &'static str,
    /// What heads the printed form. Most records have none.
    pub title: &'static str,
    pub content: Content,
}

pub enum Content {
    Fields(Vec<(&'static str, Field)>),
    Items(Vec<Value>),
    Entries(Vec<(Value, Value)>),
}

pub enum Field {
    Number(f64),
    Boolean(bool),
    Text(String),
    Nested(Record),
}

impl Record {
    pub fn of_fields(
        saved_as: &'static str,
        fields: impl IntoIterator<Item = (&'static str, Field)>,
    ) -> Self {
        Self {
            saved_as,
            title: "",
            content: Content::Fields(fields.into_iter().collect()),
        }
    }

    pub fn of_numbers(
        saved_as: &'static str,
        fields: impl IntoIterator<Item = (&'static str, f64)>,
    ) -> Self {
        Self::of_fields(
            saved_as,
            fields
                .into_iter()
                .map(|(name, number)| (name, Field::Number(number))),
        )
    }

    pub fn of_items(
        saved_as: &'static str,
        title: &'static str,
        items: impl Iterator<Item = Value>,
    ) -> Self {
        Self {
            saved_as,
            title,
            content: Content::Items(items.collect()),
        }
    }

    pub fn titled(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    pub fn of_number(number: f64) -> Self {
        let is_integer = number.fract() == 0.0 && number.abs() <= i32::MAX.into();
        Self::of_numbers(
            if is_integer { INTEGER } else { DOUBLE },
            [("value", number)],
        )
    }

    /// `None` if the value is not serialisable.
    pub fn of(value: Value) -> Option<Self> {
        let primitive = |saved_as, field| Some(Self::of_fields(saved_as, [("value", field)]));
        if let Some(number) = value.as_number() {
            Some(Self::of_number(number))
        } else if let Some(truth) = value.as_boolean() {
            primitive(BOOLEAN, Field::Boolean(truth))
        } else if let Some(text) = value.as_text() {
            primitive(STRING, Field::Text(text.to_string()))
        } else if let Some(list) = value.as_list() {
            Some(Self::of_items(LIST, "LIST", list.iter()))
        } else if let Some(lexicon) = value.as_lexicon() {
            Some(Self {
                saved_as: LEXICON,
                title: "LEXICON",
                content: Content::Entries(lexicon.iter().collect()),
            })
        } else if let Some(vector) = value.as_vector() {
            Some(Self::of_numbers(
                VECTOR,
                ["x", "y", "z"].into_iter().zip(vector.get().to_array()),
            ))
        } else {
            value.as_structure()?.record()
        }
    }
}
