//! The shapes of tokens. Each function measures one at the start of `text`, in bytes, with no
//! context.

use unicode_general_category::{GeneralCategory as Category, get_general_category};

use super::Token;
use crate::ast::BinaryOperator;

/// White space and comments.
pub fn trivia(text: &str) -> usize {
    let mut length = whitespace(text);
    while let comment @ 1.. = comment(&text[length..]) {
        length += comment;
        length += whitespace(&text[length..]);
    }
    length
}

pub fn whitespace(text: &str) -> usize {
    text.len() - text.trim_start_matches(is_space).len()
}

/// A comment without its line end; 0 if there is none.
pub fn comment(text: &str) -> usize {
    if !text.starts_with("//") {
        return 0;
    }
    text.find(['\n', '\r']).unwrap_or(text.len())
}

/// A name or keyword; 0 if there is none.
pub fn word(text: &str) -> usize {
    if !text.starts_with(begins_word) {
        return 0;
    }
    text.len() - text.trim_start_matches(continues_word).len()
}

/// Words joined by periods, the first of which is `first_word` bytes long.
pub fn dotted(text: &str, first_word: usize) -> usize {
    let mut length = first_word;
    while let Some(next @ 1..) = text[length..].strip_prefix('.').map(word) {
        length += 1 + next;
    }
    length
}

/// A digit, then digits and underscores; 0 if there is none.
pub fn integer(text: &str) -> usize {
    if !text.starts_with(|character: char| character.is_ascii_digit()) {
        return 0;
    }
    text.bytes()
        .take_while(|byte| byte.is_ascii_digit() || *byte == b'_')
        .count()
}

/// A number without its exponent; 0 if there is none. The period in `1.` is not part of it.
pub fn decimal(text: &str) -> usize {
    let whole = integer(text);
    match text[whole..].strip_prefix('.').map(integer) {
        Some(fraction @ 1..) => whole + 1 + fraction,
        _ => whole,
    }
}

/// Whether the `e` of an exponent is next, as opposed to a name that begins with that letter.
pub fn begins_exponent(text: &str) -> bool {
    text.strip_prefix(['e', 'E'])
        .is_some_and(|rest| integer(rest) > 0 || !rest.starts_with(continues_word))
}

/// A string, from its `"` or `@"`; `None` if it never ends.
pub fn string(text: &str) -> Option<usize> {
    let mut length = text.find('"')?;
    // A doubled quote reads like the end of one string and the start of the next.
    while text[length..].starts_with('"') {
        length += text[length + 1..].find('"')? + 2;
    }
    Some(length)
}

/// The operator or punctuation that begins with `first`, and its length.
pub fn symbol(text: &str, first: char) -> (Token, usize) {
    let token = match first {
        '<' if text.starts_with("<>") => return (Token::Comparison(BinaryOperator::NotEqual), 2),
        '<' if text.starts_with("<=") => {
            return (Token::Comparison(BinaryOperator::LessOrEqual), 2);
        }
        '>' if text.starts_with(">=") => {
            return (Token::Comparison(BinaryOperator::GreaterOrEqual), 2);
        }
        '<' => Token::Comparison(BinaryOperator::Less),
        '>' => Token::Comparison(BinaryOperator::Greater),
        '=' => Token::Comparison(BinaryOperator::Equal),
        '.' => Token::Period,
        ',' => Token::Comma,
        ':' => Token::Colon,
        '@' => Token::AtSign,
        '#' => Token::Hash,
        '(' => Token::OpenParenthesis,
        ')' => Token::CloseParenthesis,
        '[' => Token::OpenBracket,
        ']' => Token::CloseBracket,
        '{' => Token::OpenBrace,
        '}' => Token::CloseBrace,
        '+' => Token::Plus,
        '-' => Token::Minus,
        '*' => Token::Star,
        '/' => Token::Slash,
        '^' => Token::Caret,
        _ => Token::Stray,
    };
    (token, first.len_utf8())
}

/// kOS reads UTF-16 and skips all of category C. That includes surrogates, and so every character
/// that needs them.
fn category(character: char) -> Category {
    if character.len_utf16() > 1 {
        Category::Surrogate
    } else {
        get_general_category(character)
    }
}

fn is_space(character: char) -> bool {
    use Category::*;
    if character.is_ascii() {
        return character == ' ' || character.is_ascii_control();
    }
    character.is_whitespace()
        || matches!(
            category(character),
            Control | Format | Surrogate | PrivateUse | Unassigned
        )
}

fn begins_word(character: char) -> bool {
    use Category::*;
    if character.is_ascii() {
        return character.is_ascii_alphabetic() || character == '_';
    }
    matches!(
        category(character),
        UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
    )
}

fn continues_word(character: char) -> bool {
    use Category::*;
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || character == '_';
    }
    begins_word(character)
        || matches!(
            category(character),
            NonspacingMark | SpacingMark | DecimalNumber | ConnectorPunctuation
        )
}
