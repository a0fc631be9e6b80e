//! The token at which the parser stopped, as the explanations of errors see it.

use super::failure::Expected;
use crate::diagnostic::{Annotated, Diagnostic};
use crate::lexer::context::{Construct, Open};
use crate::lexer::{Lexeme, Lexer, Token};
use crate::source::{LineIndex, Span};
use crate::spelling::fold_case;

/// The longest piece of source that a message quotes, in characters.
const QUOTE_LIMIT: usize = 40;

/// A token that does not fit, with its surroundings.
pub(super) struct Misfit<'a> {
    pub lexer: &'a Lexer<'a>,
    /// `None` at the end of the text.
    pub found: Option<Lexeme>,
    pub span: Span,
    pub expected: &'a Expected,
}

impl Misfit<'_> {
    pub fn error(&self, message: impl Into<String>) -> Annotated {
        Diagnostic::error("syntax", self.span, message).into()
    }

    pub fn found_token(&self) -> Option<Token> {
        self.found.map(|lexeme| lexeme.token)
    }

    pub fn previous_token(&self) -> Option<Token> {
        self.lexer.previous.map(|lexeme| lexeme.token)
    }

    pub fn previous_span(&self) -> Span {
        self.lexer.previous.map_or(self.span, |lexeme| lexeme.span)
    }

    /// The text from the misfit on.
    pub fn rest(&self) -> &str {
        &self.lexer.text[self.span.start as usize..]
    }

    /// The leading token of the statement in progress, unless a bracket is open within it.
    pub fn statement(&self) -> Option<Lexeme> {
        match self.lexer.context.open.last()? {
            &Open {
                construct: Construct::Statement(token),
                span,
            } => Some(Lexeme { token, span }),
            _ => None,
        }
    }

    /// The source at `span`, shortened to fit in a message.
    pub fn excerpt(&self, span: Span) -> String {
        let source = span.slice(self.lexer.text);
        let shown: String = source
            .chars()
            .take_while(|shown| !shown.is_control())
            .take(QUOTE_LIMIT)
            .collect();
        if shown.len() < source.len() {
            shown + "..."
        } else {
            shown
        }
    }

    pub fn word(&self, span: Span) -> String {
        fold_case(&self.excerpt(span))
    }

    pub fn is_first_on_line(&self) -> bool {
        Span {
            start: self.previous_span().end,
            end: self.span.start,
        }
        .slice(self.lexer.text)
        .contains(['\n', '\r'])
    }

    pub fn line_of(&self, offset: u32) -> u32 {
        LineIndex::new(self.lexer.text).line(offset)
    }

    pub fn describe_found(&self) -> String {
        match self.found_token() {
            None => "the end of the text".to_owned(),
            Some(Token::Period) => "a period".to_owned(),
            Some(_) => format!("`{}`", self.excerpt(self.span)),
        }
    }
}
