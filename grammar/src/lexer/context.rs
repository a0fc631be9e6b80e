//! What the lexer knows of its place in the grammar: the constructs that are open, and what may
//! come next.
//!
//! This only has to be right for text that is valid so far, since the parser stops at the first
//! misfit.

use super::{Lexeme, Token};
use crate::source::Span;

/// What may come next. It decides which words are keywords and what a period means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Statement,
    /// A statement is complete. If it was a body, a spare period may follow, and perhaps ELSE.
    AfterStatement,
    AfterSparePeriod,
    /// The start of an expression, or one of these keywords.
    Expression(&'static [Token]),
    /// After an operator, where CHOOSE is a name.
    Operand,
    /// The start of a term, where NOT and DEFINED are names too.
    Atom,
    AfterOperand,
    /// After an anonymous function, which takes no operator or suffix.
    AfterFunction,
    /// After `#`.
    Index,
    /// A plain name, or one of these keywords.
    Name(&'static [Token]),
    /// RUN's file, or one of these keywords.
    FileName(&'static [Token]),
    /// A keyword or punctuation that joins the parts of a statement.
    Joint,
}

const EXPRESSION: Mode = Mode::Expression(&[]);
const NAME: Mode = Mode::Name(&[]);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Construct {
    /// A statement, up to its period or body, known by its first token or its latest leading
    /// keyword.
    Statement(Token),
    Body {
        takes_else: bool,
    },
    /// A CHOOSE, up to its ELSE.
    Choose,
    /// Round or square.
    Brackets,
    Braces {
        then: Mode,
    },
}

/// A construct that has begun, with the place of its first token.
#[derive(Clone, Copy, Debug)]
pub struct Open {
    pub construct: Construct,
    pub span: Span,
}

pub struct Context {
    pub mode: Mode,
    /// Outermost first.
    pub open: Vec<Open>,
}

impl Context {
    pub fn innermost(&self) -> Option<Construct> {
        self.open.last().map(|open| open.construct)
    }

    /// Moves past a token that the parser has accepted.
    pub fn advance(&mut self, lexeme: Lexeme) {
        if self.mode == Mode::Statement
            && !matches!(lexeme.token, Token::OpenBrace | Token::CloseBrace)
        {
            self.push(Construct::Statement(lexeme.token), lexeme.span);
            if lexeme.token.begins_statement() || lexeme.token == Token::AtSign {
                self.mode = after_leading_keyword(lexeme.token);
                return;
            }
        }
        self.mode = self.after(lexeme);
    }

    fn after(&mut self, Lexeme { token, span }: Lexeme) -> Mode {
        use Token::*;
        match token {
            Name | Dotted | String if matches!(self.mode, Mode::Name(_) | Mode::FileName(_)) => {
                Mode::Joint
            }
            Name | Dotted | String | Number(_) | True | False | AtSign => Mode::AfterOperand,
            Plus | Minus if self.mode != Mode::AfterOperand => Mode::Atom,
            Not | Defined | Caret | Colon => Mode::Atom,
            Plus | Minus | Star | Slash | Comparison(_) | And | Or => Mode::Operand,
            Hash => Mode::Index,
            Choose => self.enter(Construct::Choose, span, EXPRESSION),
            OpenParenthesis | OpenBracket => self.enter(Construct::Brackets, span, EXPRESSION),
            CloseParenthesis | CloseBracket => self.leave(Mode::AfterOperand),
            OpenBrace => self.open_braces(span),
            CloseBrace => match self.open.pop() {
                Some(Open {
                    construct: Construct::Braces { then },
                    ..
                }) => then,
                _ => Mode::Statement,
            },
            Period if self.mode == Mode::AfterStatement => Mode::AfterSparePeriod,
            Period | BodyEnd | Damaged => self.leave(Mode::AfterStatement),
            Else if self.innermost() == Some(Construct::Choose) => self.leave(EXPRESSION),
            BodyStart | Then | Do | Else => {
                let takes_else = self.innermost() == Some(Construct::Statement(If));
                self.replace(Construct::Body { takes_else });
                Mode::Statement
            }
            Local | Global | Parameter | Function | Lock => {
                self.replace(Construct::Statement(token));
                after_leading_keyword(token)
            }
            Once => Mode::FileName(&[]),
            To | Is | If | Until | From | Volume | File | ExpressionStart => EXPRESSION,
            _ => self.after_separator(token),
        }
    }

    /// The tokens whose sequel depends on the statement that they are in.
    fn after_separator(&self, token: Token) -> Mode {
        use Construct::Statement;
        use Token::*;
        match (token, self.innermost()) {
            (Comma, Some(Statement(Set))) | (In, Some(Statement(For))) => Mode::Atom,
            (Comma, Some(Statement(_))) | (In, _) => NAME,
            (Comma, _) | (On, Some(Statement(Run))) => EXPRESSION,
            _ => Mode::Joint,
        }
    }

    fn open_braces(&mut self, span: Span) -> Mode {
        let then = match self.mode {
            Mode::Statement => Mode::AfterStatement,
            Mode::Joint if self.innermost() == Some(Construct::Statement(Token::Function)) => {
                self.replace(Construct::Body { takes_else: false });
                Mode::AfterStatement
            }
            Mode::Joint => Mode::Joint,
            _ => Mode::AfterFunction,
        };
        self.enter(Construct::Braces { then }, span, Mode::Statement)
    }

    fn push(&mut self, construct: Construct, span: Span) {
        self.open.push(Open { construct, span });
    }

    fn enter(&mut self, construct: Construct, span: Span, mode: Mode) -> Mode {
        self.push(construct, span);
        mode
    }

    fn leave(&mut self, mode: Mode) -> Mode {
        self.open.pop();
        mode
    }

    fn replace(&mut self, construct: Construct) {
        if let Some(open) = self.open.last_mut() {
            open.construct = construct;
        }
    }
}

fn after_leading_keyword(keyword: Token) -> Mode {
    use Token::*;
    match keyword {
        Declare => Mode::Name(&[Local, Global, Parameter, Function, Lock]),
        Local | Global => Mode::Name(&[Parameter, Function, Lock]),
        Parameter | Function | Lock | For | List => NAME,
        Unlock | Unset => Mode::Name(&[All]),
        Set | Toggle | On => Mode::Atom,
        Run => Mode::FileName(&[Once]),
        Wait => Mode::Expression(&[Until]),
        Rename => Mode::Expression(&[Volume, File]),
        If | Until | When | Print | Log | Add | Remove | Edit | Return | Compile | Copy
        | Delete => EXPRESSION,
        _ => Mode::Joint,
    }
}

impl Mode {
    /// Whether `keyword` is one here. `glued` says that a period and another word follow it at
    /// once: where kOS tries the keyword and a dotted name together, the longer match wins.
    pub fn recognises(self, keyword: Token, glued: bool) -> bool {
        use Token::*;
        let literal = matches!(keyword, True | False) && !glued;
        match self {
            Mode::Statement => literal || (keyword.begins_statement() && !glued),
            Mode::Expression(keywords) => {
                literal
                    || keywords.contains(&keyword)
                    || (matches!(keyword, Choose | Not | Defined) && !glued)
            }
            Mode::Operand => literal || matches!(keyword, Not | Defined),
            Mode::Atom => literal,
            Mode::Index => false,
            Mode::Name(keywords) | Mode::FileName(keywords) => keywords.contains(&keyword),
            Mode::AfterStatement
            | Mode::AfterSparePeriod
            | Mode::AfterOperand
            | Mode::AfterFunction
            | Mode::Joint => true,
        }
    }

    /// Whether `a.b`, `.5` and `@"a"` are single tokens here.
    pub fn begins_value(self) -> bool {
        matches!(
            self,
            Mode::Statement | Mode::Expression(_) | Mode::Operand | Mode::Atom | Mode::FileName(_)
        )
    }
}
