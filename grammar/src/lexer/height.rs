//! Enforces the limits on the height of the syntax tree.

use super::Token;
use crate::diagnostic::Diagnostic;
use crate::limits::{MAX_EXPRESSION_LENGTH, MAX_NESTING};
use crate::source::Span;

/// Measures the tree from its tokens, so that one too tall to drop is never built.
#[derive(Default)]
pub(super) struct HeightGauge {
    current: Level,
    enclosing: Vec<Level>,
}

/// The inside of one pair of brackets, or one body: a series of items.
#[derive(Default)]
struct Level {
    /// Operators of the item being read.
    operators: usize,
    /// The tallest closed bracket in the item being read.
    tallest_operand: usize,
    tallest_finished_item: usize,
}

impl Level {
    fn height(&self) -> usize {
        self.tallest_finished_item
            .max(self.operators + self.tallest_operand)
    }

    fn finish_item(&mut self) {
        *self = Level {
            tallest_finished_item: self.height(),
            ..Level::default()
        };
    }
}

impl HeightGauge {
    pub(super) fn measure(&mut self, token: Token, span: Span) -> Result<(), Diagnostic> {
        match token {
            Token::Comma | Token::Period | Token::Damaged => self.current.finish_item(),
            Token::OpenParenthesis | Token::OpenBracket => {
                self.current.operators += 1;
                self.open();
            }
            Token::OpenBrace | Token::BodyStart | Token::Then | Token::Do | Token::Function => {
                self.open()
            }
            Token::CloseParenthesis | Token::CloseBracket | Token::CloseBrace => self.close(),
            Token::BodyEnd => {
                self.close();
                self.current.finish_item();
            }
            Token::Colon | Token::AtSign | Token::Hash | Token::Choose => {
                self.current.operators += 1
            }
            _ if token.is_binary_operator() => self.current.operators += 1,
            _ => return Ok(()),
        }
        self.check(span)
    }

    fn open(&mut self) {
        self.enclosing.push(std::mem::take(&mut self.current));
    }

    fn close(&mut self) {
        let Some(outer) = self.enclosing.pop() else {
            return;
        };
        let inner = std::mem::replace(&mut self.current, outer);
        self.current.tallest_operand = self.current.tallest_operand.max(inner.height());
    }

    fn check(&self, span: Span) -> Result<(), Diagnostic> {
        if self.enclosing.len() > MAX_NESTING {
            let message =
                format!("this code is nested more deeply than the limit of {MAX_NESTING} levels");
            return Err(Diagnostic::error("limit", span, message)
                .help("move the inner part into a function"));
        }
        if self.current.height() > MAX_EXPRESSION_LENGTH {
            let message = format!(
                "this expression is longer than the limit of {MAX_EXPRESSION_LENGTH} operators"
            );
            return Err(
                Diagnostic::error("limit", span, message).help("keep parts of it in variables")
            );
        }
        Ok(())
    }
}
