//! The parser's entry points. The grammar itself is in `kerboscript.lalrpop`.

mod build;
mod explain;
mod habits;
mod recovery;

use lalrpop_util::{ParseError, lalrpop_mod};

use crate::ast::{Expr, File, Statement, StatementKind};
use crate::diagnostic::Diagnostic;
use crate::lexer::context::Construct;
use crate::lexer::{Lexeme, Lexer, Token, UNCLOSED_STRING};
use crate::limits::check_source_size;
use crate::source::Span;

lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used)]
    kerboscript,
    "/parser/kerboscript.rs"
);

/// Parses a script. The first error is at the token where kOS stops; those after it are further, separate mistakes.
pub fn parse(text: &str) -> Result<File, Vec<Diagnostic>> {
    check_source_size(text).map_err(|error| vec![error])?;
    match parse_from(text, 0) {
        Ok(statements) => Ok(File { statements }),
        Err(failure) => Err(recovery::all_errors(*failure)),
    }
}

/// Parses one expression, which may end with a period.
pub fn parse_expression(text: &str) -> Result<Expr, Vec<Diagnostic>> {
    check_source_size(text).map_err(|error| vec![error])?;
    let parsed = run(Lexer::expression(text), Some(Token::ExpressionStart));
    match parsed
        .map_err(|failure| vec![explain::diagnose(&failure)])?
        .pop()
    {
        Some(Statement {
            kind: StatementKind::Expression(expr),
            ..
        }) => Ok(expr),
        _ => Err(vec![Diagnostic::error(
            "syntax",
            Span::default(),
            "expected an expression",
        )]),
    }
}

/// Whether `text` is sound so far but stops inside a statement, so that a terminal should ask for another line.
///
/// A statement that lacks only its period does not count: that is more likely forgotten than still to come.
pub fn is_incomplete(text: &str) -> bool {
    let Err(failure) = parse_from(text, 0) else {
        return false;
    };
    match &failure.cause {
        Cause::Misfit {
            found: None,
            expected,
        } => {
            let in_braces = failure
                .lexer
                .context
                .open
                .iter()
                .any(|open| matches!(open.construct, Construct::Braces { .. }));
            let awaits_body = matches!(
                failure.lexer.context.innermost(),
                Some(Construct::Body { .. })
            );
            in_braces || awaits_body || !expected.contains(".")
        }
        Cause::Misfit { .. } => false,
        Cause::Lexical(error) => error.message == UNCLOSED_STRING,
    }
}

/// Where and why the parser stopped.
struct Failure<'text> {
    lexer: Lexer<'text>,
    cause: Cause,
}

enum Cause {
    /// A token, or the end of the text, that the grammar does not allow here.
    Misfit {
        found: Option<Lexeme>,
        expected: Expected,
    },
    Lexical(Diagnostic),
}

/// The terminals that would have fitted, as the grammar spells them but without quotes.
struct Expected(Vec<String>);

impl Expected {
    fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|terminal| terminal.trim_matches('"'))
    }

    fn contains(&self, terminal: &str) -> bool {
        self.iter().any(|expected| expected == terminal)
    }
}

fn parse_from(text: &str, offset: usize) -> Result<Vec<Statement>, Box<Failure<'_>>> {
    run(Lexer::statements(text, offset), None)
}

fn run(mut lexer: Lexer<'_>, first: Option<Token>) -> Result<Vec<Statement>, Box<Failure<'_>>> {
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
