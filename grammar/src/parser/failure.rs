//! One run of the generated parser, and what is known when it stops at an error.

use lalrpop_util::ParseError;

use super::kerboscript;
use crate::ast::Statement;
use crate::diagnostic::Diagnostic;
use crate::lexer::{Lexeme, Lexer, Token};
use crate::source::Span;

/// Where and why the parser stopped.
pub struct Failure<'text> {
    pub lexer: Lexer<'text>,
    pub cause: Cause,
}

pub enum Cause {
    /// A token, or the end of the text, that the grammar does not allow here.
    Misfit {
        found: Option<Lexeme>,
        expected: Expected,
    },
    Lexical(Diagnostic),
}

/// The terminals that would have fitted, as the grammar spells them but without quotes.
pub struct Expected(Vec<String>);

impl Expected {
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|terminal| terminal.trim_matches('"'))
    }

    pub fn contains(&self, terminal: &str) -> bool {
        self.iter().any(|expected| expected == terminal)
    }
}

/// Parses all that `lexer` gives, after the unwritten token `first` if there is one.
pub fn run(mut lexer: Lexer<'_>, first: Option<Token>) -> Result<Vec<Statement>, Box<Failure<'_>>> {
    let text = lexer.text;
    let tokens = first
        .map(|token| Ok((0, token, 0)))
        .into_iter()
        .chain(&mut lexer);
    let parsed = kerboscript::ScriptParser::new().parse(text, tokens);
    parsed.map_err(|error| {
        Box::new(Failure {
            lexer,
            cause: error.into(),
        })
    })
}

impl From<ParseError<u32, Token, Diagnostic>> for Cause {
    fn from(error: ParseError<u32, Token, Diagnostic>) -> Self {
        let (token, expected) = match error {
            ParseError::User { error } => return Cause::Lexical(error),
            ParseError::UnrecognizedToken { token, expected } => (Some(token), expected),
            ParseError::UnrecognizedEof { expected, .. } => (None, expected),
            ParseError::ExtraToken { token } => (Some(token), Vec::new()),
            ParseError::InvalidToken { location } => {
                (Some((location, Token::Stray, location)), Vec::new())
            }
        };
        let found = token.map(|(start, token, end)| Lexeme {
            token,
            span: Span { start, end },
        });
        Cause::Misfit {
            found,
            expected: Expected(expected),
        }
    }
}
