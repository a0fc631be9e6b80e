//! The formatter's settings.

use std::str::FromStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub indent: Indent,
    pub keyword_case: KeywordCase,
}

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indent {
    Spaces(u8),
    Tab,
}

impl Default for Indent {
    fn default() -> Self {
        Self::Spaces(4)
    }
}

impl FromStr for Indent {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.parse() {
            Ok(count @ 1..=16) => Ok(Self::Spaces(count)),
            _ if text.eq_ignore_ascii_case("tab") => Ok(Self::Tab),
            _ => Err("expected a number of spaces from 1 to 16, or `tab`"),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeywordCase {
    #[default]
    Keep,
    Lower,
    Upper,
}

impl FromStr for KeywordCase {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "keep" => Ok(Self::Keep),
            "lower" => Ok(Self::Lower),
            "upper" => Ok(Self::Upper),
            _ => Err("expected `keep`, `lower` or `upper`"),
        }
    }
}
