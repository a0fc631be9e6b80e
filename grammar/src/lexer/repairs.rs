//! Changes to the token stream that let a text with syntax errors parse.

use std::collections::{BTreeMap, BTreeSet};

use super::context::Construct;
use super::{Lexeme, Lexer, Token};
use crate::source::Span;

/// Error recovery decides on these, and the lexer carries them out.
#[derive(Clone, Debug, Default)]
pub struct Repairs {
    /// The ends of the tokens after which a period is missing.
    pub periods: BTreeSet<u32>,
    /// The start and end of each range that becomes one [`Token::Damaged`].
    pub skips: BTreeMap<u32, u32>,
    /// Whether to close whatever is still open at the end of the text.
    pub closes_at_end: bool,
}

impl Repairs {
    pub const NONE: &Repairs = &Repairs {
        periods: BTreeSet::new(),
        skips: BTreeMap::new(),
        closes_at_end: false,
    };
}

impl Lexer<'_> {
    /// The token that a repair puts in place of the one at `start`, or before it.
    pub(super) fn repaired_token(&self, start: usize) -> Option<Lexeme> {
        let offset = self.offset as u32;
        let inserted = |token| Lexeme {
            token,
            span: Span::at(offset),
        };
        if self.repairs.periods.contains(&offset) && self.previous != Some(inserted(Token::Period))
        {
            return Some(inserted(Token::Period));
        }
        if let Some(&end) = self.repairs.skips.get(&(start as u32)) {
            let span = Span::new(start, end as usize);
            return Some(Lexeme {
                token: Token::Damaged,
                span,
            });
        }
        if self.repairs.closes_at_end && start == self.text.len() {
            return self.closer().map(inserted);
        }
        None
    }

    /// The token that ends the innermost open construct.
    fn closer(&self) -> Option<Token> {
        let open = self.context.open.last()?;
        match open.construct {
            Construct::Statement(_) => Some(Token::Period),
            Construct::Braces { .. } => Some(Token::CloseBrace),
            Construct::Brackets if open.span.slice(self.text) == "(" => {
                Some(Token::CloseParenthesis)
            }
            Construct::Brackets => Some(Token::CloseBracket),
            Construct::Body { .. } | Construct::Choose => None,
        }
    }
}
