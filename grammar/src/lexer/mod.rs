//! The lexer.
//!
//! Kerboscript reserves no word: `set to to 2.` is legal, and a period may be part of a number,
//! part of a name or the end of a statement. So the lexer follows its place in the grammar
//! ([`context`]) and reads only what fits there.
//!
//! The language also settles its ambiguities greedily: `if a (b).` calls `a`, and ELSE belongs to
//! the nearest IF. The lexer marks those choices with the unwritten tokens [`Token::BodyStart`] and
//! [`Token::BodyEnd`], which leaves the grammar free of conflicts.

pub mod context;
mod height;
pub mod lossless;
mod repairs;
pub mod scan;
mod token;

use context::{Construct, Context, Mode};
use height::HeightGauge;
pub use repairs::Repairs;
pub use token::{Lexeme, Token};

use crate::diagnostic::Diagnostic;

use crate::source::Span;

pub struct Lexer<'text> {
    pub text: &'text str,
    /// The state before the latest token, which is the one that a parse error is about.
    pub context: Context,
    /// The last written token that the parser accepted.
    pub previous: Option<Lexeme>,
    latest: Option<Lexeme>,
    /// The end of the last written token.
    offset: usize,
    gauge: HeightGauge,
    repairs: &'text Repairs,
}

impl<'text> Lexer<'text> {
    /// A lexer for a script.
    pub fn statements(text: &'text str, repairs: &'text Repairs) -> Self {
        let context = Context {
            mode: Mode::Statement,
            open: Vec::new(),
        };
        Self {
            text,
            context,
            previous: None,
            latest: None,
            offset: 0,
            gauge: HeightGauge::default(),
            repairs,
        }
    }

    /// A lexer for one expression.
    pub fn expression(text: &'text str) -> Self {
        let mut lexer = Self::statements(text, Repairs::NONE);
        lexer.context.mode = Mode::Expression(&[]);
        lexer
    }

    fn next_lexeme(&mut self) -> Result<Option<Lexeme>, Diagnostic> {
        if let Some(accepted) = self.latest.take() {
            self.context.advance(accepted);
            if !matches!(accepted.token, Token::BodyStart | Token::BodyEnd) {
                self.previous = Some(accepted);
            }
        }
        let ends_statement = matches!(
            self.context.mode,
            Mode::AfterStatement | Mode::AfterSparePeriod
        );
        if ends_statement && !matches!(self.context.innermost(), Some(Construct::Body { .. })) {
            self.context.mode = Mode::Statement;
        }

        let written = self.written_token()?;
        let unwritten = self.unwritten_token(written.map(|lexeme| lexeme.token));
        self.latest = unwritten
            .map(|token| Lexeme {
                token,
                span: Span::new(self.offset, self.offset),
            })
            .or(written);
        if let Some(Lexeme { token, span }) = self.latest {
            self.offset = span.end as usize;
            self.gauge.measure(token, span)?;
        }
        Ok(self.latest)
    }

    /// The token to put before `next`, if that cannot go on with the open header or body.
    fn unwritten_token(&self, next: Option<Token>) -> Option<Token> {
        let mode = self.context.mode;
        match (mode, self.context.innermost()?) {
            (Mode::AfterStatement | Mode::AfterSparePeriod, Construct::Body { takes_else }) => {
                let continues = (next == Some(Token::Period) && mode == Mode::AfterStatement)
                    || (next == Some(Token::Else) && takes_else);
                (!continues).then_some(Token::BodyEnd)
            }
            (Mode::AfterOperand | Mode::AfterFunction, Construct::Statement(keyword)) => {
                let takes_operators = match keyword {
                    Token::If | Token::Until => true,
                    Token::For | Token::On => false,
                    _ => return None,
                };
                let fits = |next: Token| {
                    next.continues_chain() || (takes_operators && next.is_binary_operator())
                };
                let continues = mode == Mode::AfterOperand && next.is_some_and(fits);
                (!continues).then_some(Token::BodyStart)
            }
            _ => None,
        }
    }

    fn written_token(&self) -> Result<Option<Lexeme>, Diagnostic> {
        let start = self.skip_trivia(self.offset);
        if let Some(repaired) = self.repaired_token(start) {
            return Ok(Some(repaired));
        }
        let rest = &self.text[start..];
        let Some(first) = rest.chars().next() else {
            return Ok(None);
        };
        let begins_value = self.context.mode.begins_value();
        let (token, length) = match first {
            '0'..='9' => self.number(start)?,
            '.' if begins_value && scan::decimal(rest) > 0 => self.number(start)?,
            '"' => self.string(start)?,
            '@' if begins_value && rest.starts_with("@\"") => self.string(start)?,
            _ => self.word(rest).unwrap_or_else(|| scan::symbol(rest, first)),
        };
        Ok(Some(Lexeme {
            token,
            span: Span::new(start, start + length),
        }))
    }

    fn word(&self, rest: &str) -> Option<(Token, usize)> {
        let length = scan::word(rest);
        if length == 0 {
            return None;
        }
        let mode = self.context.mode;
        let dotted = if mode.begins_value() {
            scan::dotted(rest, length)
        } else {
            length
        };
        let glued = dotted > length;
        Some(match Token::keyword(&rest[..length]) {
            Some(keyword) if mode.recognises(keyword, glued) => (keyword, length),
            _ if glued => (Token::Dotted, dotted),
            _ => (Token::Name, length),
        })
    }

    fn string(&self, start: usize) -> Result<(Token, usize), Diagnostic> {
        let length = scan::string(&self.text[start..]).ok_or_else(|| {
            Diagnostic::error("syntax", Span::new(start, start + 1), UNCLOSED_STRING)
                .help("end it with `\"`; to put a quote inside a string, write two")
        })?;
        Ok((Token::String, length))
    }

    fn number(&self, start: usize) -> Result<(Token, usize), Diagnostic> {
        let is_index = self.context.mode == Mode::Index;
        let rest = &self.text[start..];
        let mut end = start
            + if is_index {
                scan::integer(rest)
            } else {
                scan::decimal(rest)
            };
        let mut digits = self.text[start..end].to_owned();
        let marker = self.skip_trivia(end);
        if !is_index && scan::begins_exponent(&self.text[marker..]) {
            end = self.append_exponent(marker, &mut digits)?;
        }
        digits.retain(|character| character != '_');
        match digits.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok((Token::Number(value), end - start)),
            _ => Err(
                Diagnostic::error("syntax", Span::new(start, end), "this number is too big")
                    .help("the biggest number is about 1.8e308"),
            ),
        }
    }

    /// Reads the exponent whose `e` is at `marker`, and returns its end. Space may part its pieces:
    /// `4 e - 2` is 0.04.
    fn append_exponent(&self, marker: usize, digits: &mut String) -> Result<usize, Diagnostic> {
        digits.push('e');
        let mut start = self.skip_trivia(marker + 1);
        if self.text[start..].starts_with(['+', '-']) {
            digits.push_str(&self.text[start..=start]);
            start = self.skip_trivia(start + 1);
        }
        let end = start + scan::integer(&self.text[start..]);
        if end == start {
            let message = "an `e` after a number needs a whole number after it, as in `1.5e3`";
            return Err(Diagnostic::error(
                "syntax",
                Span::new(start, start),
                message,
            ));
        }
        digits.push_str(&self.text[start..end]);
        Ok(end)
    }

    /// Where the token after the last one that was read starts.
    pub fn next_start(&self) -> u32 {
        self.skip_trivia(self.offset) as u32
    }

    fn skip_trivia(&self, offset: usize) -> usize {
        offset + scan::trivia(&self.text[offset..])
    }
}

pub const UNCLOSED_STRING: &str = "this string is never closed";

impl Iterator for Lexer<'_> {
    /// A token between its offsets, as LALRPOP wants it.
    type Item = Result<(u32, Token, u32), Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let lexeme = self.next_lexeme().transpose()?;
        Some(lexeme.map(|Lexeme { token, span }| (span.start, token, span.end)))
    }
}
