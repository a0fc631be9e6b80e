//! The tokens that tools see. They cover every byte of a file, so its spelling, white space and
//! comments can all be read back.

use crate::source::Span;

/// A token. Its text is the source at its span, which is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceToken {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// What kOS skips, which includes line ends, control characters and a byte order mark.
    Whitespace,
    /// From `//` to the end of the line, without the line end.
    Comment,
    /// A word that is a keyword at its place. In a statement that does not parse, none is.
    Keyword,
    Name,
    /// Names joined by periods, such as `launch.ks`.
    Dotted,
    /// kOS allows trivia inside an exponent, as in `4 e - 2`. That is part of the number.
    Number,
    String,
    /// An operator or punctuation.
    Symbol,
    /// A character that begins no token, or a string that is never closed.
    Invalid,
}

impl TokenKind {
    /// Whether the parser passes over it.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Comment)
    }
}
