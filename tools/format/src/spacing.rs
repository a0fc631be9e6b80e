//! Whether a space parts two tokens on one line.

use kerbo_grammar::TokenKind;

/// What a token does, as far as the space around it goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// A name or literal.
    Operand,
    /// `)`, `]`, or the `@` that makes a delegate.
    Postfix,
    /// The `(` or `[` of a call or index.
    Application,
    /// Any other `(`, a sign, or the `@` of a directive.
    Prefix,
    /// `:` or `#`.
    Link,
    /// `,` or `.`.
    Separator,
    /// A keyword that is written like a function.
    Callee,
    OpenBrace,
    CloseBrace,
    /// Any other keyword or operator.
    Spaced,
}

impl Part {
    /// The language is greedy: whatever can go on with the operand before it does.
    pub fn of(kind: TokenKind, text: &str, previous: Part) -> Self {
        let follows_operand = matches!(previous, Self::Operand | Self::Postfix);
        let is_any = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        match (kind, text) {
            (TokenKind::Keyword, _) if is_any(&["true", "false"]) => Self::Operand,
            (TokenKind::Keyword, _) if is_any(&["runpath", "runoncepath", "clearscreen"]) => {
                Self::Callee
            }
            (TokenKind::Keyword, _) => Self::Spaced,
            (TokenKind::Symbol, "(" | "[") if follows_operand || previous == Self::Callee => {
                Self::Application
            }
            (TokenKind::Symbol, ")" | "]") => Self::Postfix,
            (TokenKind::Symbol, "@") if follows_operand => Self::Postfix,
            (TokenKind::Symbol, "(" | "[" | "@") => Self::Prefix,
            (TokenKind::Symbol, "+" | "-") if !follows_operand => Self::Prefix,
            (TokenKind::Symbol, ":" | "#") => Self::Link,
            (TokenKind::Symbol, "," | ".") => Self::Separator,
            (TokenKind::Symbol, "{") => Self::OpenBrace,
            (TokenKind::Symbol, "}") => Self::CloseBrace,
            (TokenKind::Symbol, _) => Self::Spaced,
            _ => Self::Operand,
        }
    }

    pub fn is_apart_from(self, previous: Part) -> bool {
        match (previous, self) {
            (Self::OpenBrace, Self::CloseBrace) => false,
            (Self::OpenBrace, _) => true,
            (Self::Application | Self::Prefix | Self::Link, _) => false,
            (_, Self::Application | Self::Postfix | Self::Link | Self::Separator) => false,
            _ => true,
        }
    }
}
