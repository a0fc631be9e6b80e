//! What stands before the cursor. It is read from tokens, since the statement may not parse yet.

use kerbo_grammar::ast::Expr;
use kerbo_grammar::{
    SourceToken, Span, TokenKind, fold_case, is_keyword, parse_expression, rough_tokens,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Surroundings {
    Code,
    String,
    /// A comment or a number, where nothing can be completed.
    Other,
}

pub struct Cursor<'text> {
    text: &'text str,
    pub surroundings: Surroundings,
    /// The part of a name or of a string's content that is before the cursor. It may be empty.
    pub typed: Span,
    /// The tokens before that name or string, without trivia.
    pub tokens: Vec<SourceToken>,
}

/// A call whose arguments are being written.
pub struct OpenCall {
    /// The index of its `(`.
    pub open: usize,
    pub argument: usize,
}

impl<'text> Cursor<'text> {
    pub fn new(text: &'text str, offset: u32) -> Self {
        let mut tokens = Vec::from_iter(rough_tokens(text, 0..offset as usize));
        let mut typed = Span::at(offset);
        let surroundings = match tokens.last().map(|last| (last.kind, last.span)) {
            Some((TokenKind::Name, span)) => {
                tokens.pop();
                typed = span;
                Surroundings::Code
            }
            Some((TokenKind::Invalid, span)) if span.slice(text).starts_with('"') => {
                tokens.pop();
                typed.start = span.start + 1;
                Surroundings::String
            }
            Some((TokenKind::Comment | TokenKind::Number, _)) => Surroundings::Other,
            _ => Surroundings::Code,
        };
        if surroundings == Surroundings::Other {
            tokens.pop();
        }
        tokens.retain(|token| !token.kind.is_trivia());
        Self {
            text,
            surroundings,
            typed,
            tokens,
        }
    }

    fn spelling(&self, index: usize) -> &'text str {
        self.tokens[index].span.slice(self.text)
    }

    /// The token that is `count` before the index `end`, in lower case. It is empty if there is none.
    pub fn word_before(&self, end: usize, count: usize) -> String {
        end.checked_sub(count)
            .map(|index| fold_case(self.spelling(index)))
            .unwrap_or_default()
    }

    /// The same, counted from the cursor.
    pub fn word(&self, count: usize) -> String {
        self.word_before(self.tokens.len(), count)
    }

    /// The chain of suffixes, calls and indexes that ends before the index `end`.
    pub fn chain_before(&self, end: usize) -> Option<Expr> {
        let mut start = end;
        loop {
            let last = start.checked_sub(1)?;
            if matches!(self.spelling(last), ")" | "]") {
                start = self.opener_before(last)?;
                if self.ends_operand(start) {
                    continue;
                }
            } else {
                start = last;
            }
            if !matches!(self.word_before(start, 1).as_str(), ":" | "#") {
                let span = self.tokens[start].span.to(self.tokens[end - 1].span);
                return parse_expression(span.slice(self.text)).ok();
            }
            start -= 1;
        }
    }

    /// Whether a bracket at `index` would call or index what is before it.
    fn ends_operand(&self, index: usize) -> bool {
        let word = self.word_before(index, 1);
        let is_name = index > 0 && self.tokens[index - 1].kind == TokenKind::Name;
        let is_operand = !is_keyword(&word)
            || matches!(word.as_str(), "list" | "volume")
            || self.word_before(index, 2) == ":";
        (is_name && is_operand) || word == ")" || word == "]"
    }

    /// The innermost bracket or brace that is still open at the index `end`.
    fn opener_before(&self, end: usize) -> Option<usize> {
        let mut depth = 0;
        for index in (0..end).rev() {
            match self.spelling(index) {
                ")" | "]" | "}" => depth += 1,
                "(" | "[" | "{" if depth == 0 => return Some(index),
                "(" | "[" | "{" => depth -= 1,
                "." if depth == 0 && !self.is_inside_token(index) => return None,
                _ => {}
            }
        }
        None
    }

    /// Rough tokens take the periods of `.5` and `lib.ks` for tokens of their own.
    fn is_inside_token(&self, period: usize) -> bool {
        let next = self.text[self.tokens[period].span.end as usize..]
            .chars()
            .next();
        next.is_some_and(char::is_alphanumeric)
    }

    /// The innermost call that the cursor is in the arguments of.
    pub fn open_call(&self) -> Option<OpenCall> {
        let mut end = self.tokens.len();
        loop {
            let open = self.opener_before(end)?;
            let is_run = matches!(
                self.word_before(open, 1).as_str(),
                "runpath" | "runoncepath"
            );
            match self.spelling(open) {
                "{" => return None,
                "(" if is_run || self.ends_operand(open) => {
                    let argument = self.commas_between(open, end);
                    return Some(OpenCall { open, argument });
                }
                _ => end = open,
            }
        }
    }

    fn commas_between(&self, open: usize, end: usize) -> usize {
        let mut depth = 0;
        let mut commas = 0;
        for index in open + 1..end {
            match self.spelling(index) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                "," if depth == 0 => commas += 1,
                _ => {}
            }
        }
        commas
    }
}
