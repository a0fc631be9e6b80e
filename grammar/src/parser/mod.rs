//! The parser's entry points. The grammar itself is in `kerboscript.lalrpop`.

mod build;
mod explain;
mod failure;
mod habits;
mod misfit;
mod recovery;
mod syntax;

use failure::{Cause, run};
use lalrpop_util::lalrpop_mod;
pub use syntax::{ErrorNodes, Syntax};

use crate::ast::{Expr, File, Statement, StatementKind};
use crate::diagnostic::Diagnostic;
use crate::lexer::context::Construct;
use crate::lexer::{Lexer, Repairs, Token, UNCLOSED_STRING};
use crate::limits::check_source_size;
use crate::source::Span;

lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used)]
    kerboscript,
    "/parser/kerboscript.rs"
);

/// Parses a script.
///
/// The first error is at the token where kOS stops. Those after it are further, separate mistakes.
pub fn parse(text: &str) -> Result<File, Vec<Diagnostic>> {
    let syntax = Syntax::parse(text);
    if syntax.errors.is_empty() {
        Ok(syntax.file)
    } else {
        Err(syntax.errors.into_iter().map(Diagnostic::from).collect())
    }
}

/// Parses one expression, which may end with a period.
pub fn parse_expression(text: &str) -> Result<Expr, Vec<Diagnostic>> {
    check_source_size(text).map_err(|error| vec![error])?;
    let parsed = run(Lexer::expression(text), Some(Token::ExpressionStart));
    match parsed
        .map_err(|failure| vec![explain::diagnose(&failure).diagnostic])?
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

/// Whether `text` is sound so far but stops inside a statement, so that a terminal should ask for
/// another line.
///
/// A statement that lacks only its period does not count: that is more likely forgotten than still
/// to come.
pub fn is_incomplete(text: &str) -> bool {
    let Err(failure) = run(Lexer::statements(text, Repairs::NONE), None) else {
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
