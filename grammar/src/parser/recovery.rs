//! Finds the syntax errors after the first.
//!
//! After a failure the parser starts afresh at the next likely statement. It then knows nothing of the braces that
//! were open, so their closing halves are counted here and passed over in silence.

use super::{Cause, Failure, explain, parse_from};
use crate::diagnostic::Diagnostic;
use crate::lexer::context::Construct;
use crate::lexer::{Lexeme, Token, scan};
use crate::source::Span;

/// A file with more errors than this is probably not Kerboscript.
const MAX_ERRORS: usize = 20;

pub(super) fn all_errors(mut failure: Failure) -> Vec<Diagnostic> {
    let mut recovery = Recovery {
        text: failure.lexer.text,
        abandoned_braces: 0,
    };
    let mut errors = Vec::new();
    loop {
        if !recovery.is_abandoned_brace(&failure) {
            errors.push(explain::diagnose(&failure));
        }
        let Some(offset) = recovery
            .restart_after(&failure)
            .filter(|_| errors.len() < MAX_ERRORS)
        else {
            break;
        };
        match parse_from(recovery.text, offset) {
            Ok(_) => break,
            Err(next) => failure = *next,
        }
    }
    errors
}

struct Recovery<'text> {
    text: &'text str,
    abandoned_braces: usize,
}

impl Recovery<'_> {
    fn is_abandoned_brace(&self, failure: &Failure) -> bool {
        matches!(
            failure.cause,
            Cause::Misfit {
                found: Some(Lexeme {
                    token: Token::CloseBrace,
                    ..
                }),
                ..
            }
        ) && failure.lexer.context.open.is_empty()
            && self.abandoned_braces > 0
    }

    /// Where to parse from next; `None` if the rest of the text cannot be trusted.
    fn restart_after(&mut self, failure: &Failure) -> Option<usize> {
        let Cause::Misfit {
            found: Some(found),
            expected,
        } = &failure.cause
        else {
            return None;
        };
        let previous = failure.lexer.previous;
        if previous.is_some_and(|previous| {
            previous.token == Token::String && self.spans_lines(previous.span)
        }) {
            return None;
        }
        let open = &failure.lexer.context.open;
        self.abandoned_braces += open
            .iter()
            .filter(|open| matches!(open.construct, Construct::Braces { .. }))
            .count();

        let start = found.span.start as usize;
        let begins_line =
            previous.is_some_and(|last| self.spans_lines(Span::new(last.span.end as usize, start)));
        let lacks_only_period = begins_line && expected.contains(".") && !open.is_empty();
        if lacks_only_period && self.may_begin_statement(start) {
            return Some(start);
        }
        self.next_statement(start)
    }

    /// Skips at least one token, to a word that follows a period or brace, or to a keyword that leads a line.
    fn next_statement(&mut self, mut offset: usize) -> Option<usize> {
        loop {
            let (token, length) = rough_token(&self.text[offset..])?;
            let end = offset + length;
            offset = end + scan::trivia(&self.text[end..]);
            let begins_line = self.spans_lines(Span::new(end, offset));
            let is_boundary = match token {
                Token::OpenBrace => {
                    self.abandoned_braces += 1;
                    true
                }
                // FROM goes on after its braces, with a word that could begin a statement.
                Token::CloseBrace => {
                    self.abandoned_braces = self.abandoned_braces.saturating_sub(1);
                    begins_line && self.keyword_at(offset) != Some(Token::Until)
                }
                Token::Period => offset > end,
                _ => begins_line && self.keyword_at(offset).is_some_and(leads_line),
            };
            let closes_nothing = self.abandoned_braces == 0 && self.text[offset..].starts_with('}');
            if closes_nothing || (is_boundary && self.may_begin_statement(offset)) {
                return Some(offset);
            }
        }
    }

    fn may_begin_statement(&self, offset: usize) -> bool {
        scan::word(&self.text[offset..]) > 0
            && self.keyword_at(offset).is_none_or(Token::begins_statement)
    }

    fn keyword_at(&self, offset: usize) -> Option<Token> {
        let rest = &self.text[offset..];
        Token::keyword(&rest[..scan::word(rest)])
    }

    fn spans_lines(&self, span: Span) -> bool {
        span.slice(self.text).contains(['\n', '\r'])
    }
}

/// Whether a line that starts with `keyword` is a new statement for sure, and not the rest of the one above.
fn leads_line(keyword: Token) -> bool {
    keyword.begins_statement()
        && !matches!(
            keyword,
            Token::If | Token::Until | Token::List | Token::Stage
        )
}

/// The next token and its length, read with no context; `None` at the end or in a string that never closes.
fn rough_token(rest: &str) -> Option<(Token, usize)> {
    let first = rest.chars().next()?;
    Some(match scan::word(rest) {
        0 if first == '"' => (Token::String, scan::string(rest)?),
        0 => scan::symbol(rest, first),
        length => (Token::Name, length),
    })
}
