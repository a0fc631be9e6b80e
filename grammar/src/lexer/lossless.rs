//! Token lists that keep trivia.

use std::ops::Range;

use super::{Lexer, Repairs, Token, scan};
use crate::source::Span;
use crate::tokens::{SourceToken, TokenKind};

/// Every token of a text that parses under `repairs`.
pub fn tokens(text: &str, repairs: &Repairs) -> Vec<SourceToken> {
    let mut tokens = Vec::new();
    let mut offset = 0;
    for (start, token, end) in Lexer::statements(text, repairs).map_while(Result::ok) {
        // Unwritten tokens have no text, and a damaged one is read with the trivia around it.
        if start == end || token == Token::Damaged {
            continue;
        }
        tokens.extend(rough_tokens(text, offset..start as usize));
        tokens.push(SourceToken {
            kind: kind_of(token),
            span: Span { start, end },
        });
        offset = end as usize;
    }
    tokens.extend(rough_tokens(text, offset..text.len()));
    tokens
}

/// The comments of a text, whether it parses or not.
pub fn comments(text: &str) -> impl Iterator<Item = Span> {
    // Only a string can hide a comment, and a string is one in any context.
    rough_tokens(text, 0..text.len())
        .filter(|token| token.kind == TokenKind::Comment)
        .map(|token| token.span)
}

/// The tokens of `range`, read without context: every word is a name, and none is dotted.
pub fn rough_tokens(text: &str, mut range: Range<usize>) -> impl Iterator<Item = SourceToken> {
    std::iter::from_fn(move || {
        let (kind, length) = rough_token(text.get(range.clone())?)?;
        let span = Span::new(range.start, range.start + length);
        range.start += length;
        Some(SourceToken { kind, span })
    })
}

fn rough_token(rest: &str) -> Option<(TokenKind, usize)> {
    let first = rest.chars().next()?;
    if first == '"' {
        let closed = scan::string(rest).map(|length| (TokenKind::String, length));
        return closed.or(Some((TokenKind::Invalid, rest.len())));
    }
    let shapes = [
        (TokenKind::Whitespace, scan::whitespace as fn(&str) -> usize),
        (TokenKind::Name, scan::word),
        (TokenKind::Comment, scan::comment),
        (TokenKind::Number, scan::decimal),
    ];
    for (kind, measure) in shapes {
        if let length @ 1.. = measure(rest) {
            return Some((kind, length));
        }
    }
    let (symbol, length) = scan::symbol(rest, first);
    Some((kind_of(symbol), length))
}

fn kind_of(token: Token) -> TokenKind {
    match token {
        Token::Name => TokenKind::Name,
        Token::Dotted => TokenKind::Dotted,
        Token::Number(_) => TokenKind::Number,
        Token::String => TokenKind::String,
        Token::Stray => TokenKind::Invalid,
        _ if token.is_keyword() => TokenKind::Keyword,
        _ => TokenKind::Symbol,
    }
}
