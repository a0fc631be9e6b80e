//! Explanations of the mistakes that players make most, many of them habits from other languages.

use super::misfit::Misfit;
use crate::ast::BinaryOperator;
use crate::diagnostic::{Annotated, Edit};
use crate::lexer::context::{Construct, Mode};
use crate::lexer::{Lexeme, Token};
use crate::source::Span;

const EQUALS: Token = Token::Comparison(BinaryOperator::Equal);

const QUOTES: &str = "strings take straight double quotes: \"text\"";
const COMMENTS: &str = "a comment starts with `//` and runs to the end of the line";
const UPDATES: &str = "spell the change out: `set x to x + 1.`";

/// Symbols that Kerboscript lacks, with what to write instead. Longer ones come before their
/// prefixes.
const FOREIGN_SYMBOLS: &[(&str, &str)] = &[
    ("==", "compare with a single `=`"),
    ("!=", "write `<>` for \"not equal\""),
    ("~=", "write `<>` for \"not equal\""),
    ("=>", "write `>=`"),
    ("=<", "write `<=`"),
    ("&&", "write `and`"),
    ("||", "write `or`"),
    ("**", "write `^` for a power"),
    ("+=", UPDATES),
    ("-=", UPDATES),
    ("*=", UPDATES),
    ("/=", UPDATES),
    ("++", UPDATES),
    ("/*", COMMENTS),
    ("&", "write `and`"),
    ("|", "write `or`"),
    ("!", "write `not`"),
    ("%", "write `mod(a, b)` for a remainder"),
    (";", "a statement ends with a period"),
    ("?", "write `choose a if condition else b`"),
    ("'", QUOTES),
    ("`", QUOTES),
];

/// The foreign symbols that have an exact counterpart.
const TRANSLATIONS: &[(&str, &str)] = &[
    ("==", "="),
    ("!=", "<>"),
    ("~=", "<>"),
    ("=>", ">="),
    ("=<", "<="),
    ("&&", "and"),
    ("||", "or"),
];

/// Words that begin statements in other languages.
const FOREIGN_STATEMENTS: &[(&[&str], &str)] = &[
    (&["while"], "loop with `until not (condition) { ... }`"),
    (&["elif", "elseif", "elsif"], "write `else if`"),
    (
        &["var", "let", "const", "int", "float"],
        "declare a variable with `local x is 1.`",
    ),
    (
        &["def", "fn", "func"],
        "declare a function with `function name { ... }`",
    ),
    (&["foreach"], "loop with `for item in items { ... }`"),
    (
        &["import", "include", "require"],
        "load another script with `runoncepath(\"name\").`",
    ),
    (&["sleep"], "pause with `wait 1.`"),
];

pub(super) fn foreign_symbol(misfit: &Misfit) -> Option<Annotated> {
    let rest = misfit.rest();
    if rest.starts_with(['“', '”', '„', '‘', '’', '«', '»']) {
        let message = format!(
            "`{}` is a curly quote, which cannot start or end a string",
            misfit.excerpt(misfit.span)
        );
        return Some(misfit.error(message).help(QUOTES));
    }
    if rest.starts_with(['–', '—', '−']) {
        return Some(
            misfit
                .error("this dash is not a minus sign")
                .help("replace it with `-`")
                .fix(Edit::replace(misfit.span, "-")),
        );
    }
    if rest.starts_with('#') && misfit.lexer.context.mode == Mode::Statement {
        return Some(misfit.error("`#` does not start a comment").help(COMMENTS));
    }
    let place = |&(symbol, help)| Some((symbol, help, place_of(misfit, symbol)?));
    if let Some((symbol, help, span)) = FOREIGN_SYMBOLS.iter().find_map(place) {
        let error = misfit
            .error(format!("Kerboscript has no `{symbol}`"))
            .help(help);
        return Some(
            match TRANSLATIONS.iter().find(|(foreign, _)| *foreign == symbol) {
                Some((_, native)) => error.fix(replacement(misfit, span, native)),
                None => error,
            },
        );
    }
    if misfit.found_token() != Some(Token::Stray) {
        return None;
    }
    let stray = misfit.excerpt(misfit.span);
    Some(misfit.error(format!(
        "`{stray}` has no meaning outside a string or comment"
    )))
}

/// The span of `symbol`, if the misfit is part of it.
fn place_of(misfit: &Misfit, symbol: &str) -> Option<Span> {
    let starting_at = |start: u32| {
        let span = Span::new(start as usize, start as usize + symbol.len());
        (span.slice(misfit.lexer.text) == symbol).then_some(span)
    };
    // The first half of `==` fits the grammar, so the misfit may be a symbol's second half.
    let previous = misfit.previous_span();
    if previous.start + 1 == misfit.span.start
        && let Some(span) = starting_at(previous.start)
    {
        return Some(span);
    }
    starting_at(misfit.span.start)
}

/// Replaces `span`, and keeps a word apart from its neighbours.
fn replacement(misfit: &Misfit, span: Span, new: &str) -> Edit {
    let text = misfit.lexer.text;
    let is_word = new.starts_with(char::is_alphabetic);
    let space = |is_apart: bool| if is_word && !is_apart { " " } else { "" };
    let before = space(text[..span.start as usize].ends_with(char::is_whitespace));
    let after = space(text[span.end as usize..].starts_with(char::is_whitespace));
    Edit::replace(span, [before, new, after].concat())
}

pub(super) fn foreign_statement(misfit: &Misfit) -> Option<Annotated> {
    let statement = misfit.statement()?;
    if statement.token != Token::Name {
        return None;
    }
    if misfit.found_token() == Some(EQUALS) {
        let target = misfit.excerpt(statement.span.to(misfit.previous_span()));
        return Some(
            misfit
                .error("`=` compares; it does not assign")
                .help(format!("write `set {target} to ...`")),
        );
    }
    let word = misfit.word(statement.span);
    let (message, help) = match word.as_str() {
        "else" => (
            "this ELSE has no IF before it".to_owned(),
            "put braces around an IF body of several statements",
        ),
        "then" => (
            "IF takes no THEN".to_owned(),
            "remove it: only WHEN has a THEN",
        ),
        "do" => ("only a FROM loop takes DO".to_owned(), "remove it"),
        _ => {
            let (_, help) = FOREIGN_STATEMENTS
                .iter()
                .find(|(words, _)| words.contains(&word.as_str()))?;
            (format!("Kerboscript has no `{word}` statement"), *help)
        }
    };
    Some(misfit.error(message).help(help))
}

/// The wrong word between the parts of a statement.
pub(super) fn misplaced_keyword(misfit: &Misfit) -> Option<Annotated> {
    let Lexeme {
        token: leading,
        span,
    } = misfit.statement()?;
    let found = misfit.found_token()?;
    let keyword = misfit.word(span).to_uppercase();
    let replace_with = |word, message: String| {
        let error = misfit.error(message).help(format!("write `{word}`"));
        Some(error.fix(replacement(misfit, misfit.span, word)))
    };
    match (leading, found) {
        (Token::Set | Token::Lock, Token::Is | EQUALS) if misfit.expected.contains("to") => {
            replace_with(
                "to",
                format!("expected TO here, not `{}`", misfit.excerpt(misfit.span)),
            )
        }
        (_, EQUALS) if misfit.expected.contains("is") => {
            replace_with("is", "a declaration takes IS or TO, not `=`".to_owned())
        }
        (Token::Stage | Token::List, Token::Colon | Token::OpenParenthesis)
            if misfit.previous_span() == span =>
        {
            let message = format!("{keyword} at the start of a statement is a command");
            let help =
                format!("to use its value, keep it in a variable first: `set x to {keyword}...`");
            Some(misfit.error(message).help(help))
        }
        _ => None,
    }
}

/// What may not be an operand without parentheses.
pub(super) fn operand_rule(misfit: &Misfit) -> Option<Annotated> {
    let previous = misfit.previous_token()?;
    let is_sign = matches!(misfit.found_token(), Some(Token::Plus | Token::Minus));
    let previous_word = if previous == Token::Name {
        misfit.word(misfit.previous_span())
    } else {
        String::new()
    };
    let (message, help) = match previous {
        Token::Caret if is_sign => (
            "an exponent with a sign needs parentheses",
            "write `2^(-1)`",
        ),
        Token::Plus | Token::Minus | Token::Not | Token::Defined if is_sign => (
            "two prefix operators cannot follow each other",
            "put the inner one in parentheses: `-(-x)`",
        ),
        _ if matches!(previous_word.as_str(), "not" | "defined") => (
            "NOT and DEFINED need parentheses here",
            "put them around the operand too: `not (defined x)`",
        ),
        _ if previous_word == "choose" => (
            "CHOOSE needs parentheses here",
            "write `(choose a if condition else b)`",
        ),
        _ if misfit.lexer.context.mode == Mode::Statement
            && matches!(
                misfit.lexer.context.innermost(),
                Some(Construct::Body { .. })
            )
            && misfit.found_token().is_some_and(Token::is_binary_operator)
            && previous != Token::Else =>
        {
            (
                "an operator cannot stand here without parentheses",
                "put the whole expression in parentheses",
            )
        }
        _ => return None,
    };
    Some(misfit.error(message).help(help))
}

/// A construct with a part missing, or one too many.
pub(super) fn incomplete_form(misfit: &Misfit) -> Option<Annotated> {
    let context = &misfit.lexer.context;
    let leading = misfit.statement().map(|statement| statement.token);
    let (message, help) = match (misfit.previous_token()?, misfit.found_token()?) {
        (Token::Name, Token::OpenParenthesis) if leading == Some(Token::Function) => (
            "a function's parameters do not follow its name",
            "declare them inside the braces: `function f { parameter a, b. ... }`",
        ),
        (Token::Name, Token::Period | Token::Comma) if misfit.expected.contains("is") => (
            "a declaration needs a first value",
            "add one: `local x is 0.`",
        ),
        (Token::Comma, Token::CloseParenthesis) => (
            "a value is missing after the last comma",
            "remove the comma",
        ),
        (Token::OpenParenthesis, Token::CloseParenthesis)
            if context
                .open
                .iter()
                .nth_back(1)
                .is_some_and(|open| open.construct == Construct::Statement(Token::Run)) =>
        {
            ("RUN takes no empty parentheses", "remove them")
        }
        (_, Token::OpenBracket) if context.mode.begins_value() => (
            "square brackets only index; they do not make a list",
            "write `list(1, 2, 3)`",
        ),
        (_, Token::Period)
            if context.innermost() == Some(Construct::Choose) && !context.mode.begins_value() =>
        {
            (
                "this CHOOSE is not complete",
                "it has three parts: `choose a if condition else b`",
            )
        }
        _ => return None,
    };
    Some(misfit.error(message).help(help))
}

/// A statement that starts with a value instead of a keyword, and goes on as none may.
pub(super) fn unknown_statement(misfit: &Misfit) -> Option<Annotated> {
    // Only the operand that begins a statement can go on with both OFF and a suffix.
    if !(misfit.expected.contains("off") && misfit.expected.contains(":")) {
        return None;
    }
    let statement = misfit.statement()?;
    if misfit.found_token()?.is_binary_operator() {
        let error = misfit.error("a calculation is not a statement");
        return Some(error.help("use its result, with `print`, `return` or `set x to`"));
    }
    (statement.span == misfit.previous_span()).then(|| {
        let error = misfit.error(format!(
            "`{}` does not begin any statement",
            misfit.excerpt(statement.span)
        ));
        error.help(
            "a call needs parentheses around its arguments, and a comment needs `//` before it",
        )
    })
}
