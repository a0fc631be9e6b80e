//! Explanations of the mistakes that players make most, many of them habits from other languages.

use super::explain::Misfit;
use crate::ast::BinaryOperator;
use crate::diagnostic::Diagnostic;
use crate::lexer::context::{Construct, Mode};
use crate::lexer::{Lexeme, Token};

const EQUALS: Token = Token::Comparison(BinaryOperator::Equal);

const QUOTES: &str = "strings take straight double quotes: \"text\"";
const COMMENTS: &str = "a comment starts with `//` and runs to the end of the line";
const UPDATES: &str = "spell the change out: `set x to x + 1.`";

/// Symbols that Kerboscript lacks, with what to write instead. Longer ones come before their prefixes.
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

pub(super) fn foreign_symbol(misfit: &Misfit) -> Option<Diagnostic> {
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
                .help("replace it with `-`"),
        );
    }
    if rest.starts_with('#') && misfit.lexer.context.mode == Mode::Statement {
        return Some(misfit.error("`#` does not start a comment").help(COMMENTS));
    }
    // The first half of `==` fits the grammar, so the misfit may be a symbol's second half.
    let previous = misfit.previous_span();
    let halves = [&misfit.lexer.text[previous.start as usize..], rest];
    let follows_half = previous.end == misfit.span.start && previous.start + 1 == previous.end;
    let is_here = |symbol: &str| {
        halves[1].starts_with(symbol) || (follows_half && halves[0].starts_with(symbol))
    };
    match FOREIGN_SYMBOLS.iter().find(|(symbol, _)| is_here(symbol)) {
        Some((symbol, help)) => Some(
            misfit
                .error(format!("Kerboscript has no `{symbol}`"))
                .help(*help),
        ),
        None if misfit.found_token() == Some(Token::Stray) => Some(misfit.error(format!(
            "`{}` has no meaning outside a string or comment",
            misfit.excerpt(misfit.span)
        ))),
        None => None,
    }
}

pub(super) fn foreign_statement(misfit: &Misfit) -> Option<Diagnostic> {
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
pub(super) fn misplaced_keyword(misfit: &Misfit) -> Option<Diagnostic> {
    let Lexeme {
        token: leading,
        span,
    } = misfit.statement()?;
    let found = misfit.found_token()?;
    let keyword = misfit.word(span).to_uppercase();
    let (message, help) = match (leading, found) {
        (Token::Set | Token::Lock, Token::Is | EQUALS) if misfit.expected.contains("to") => (
            format!("expected TO here, not `{}`", misfit.excerpt(misfit.span)),
            "write `to`".to_owned(),
        ),
        (_, EQUALS) if misfit.expected.contains("is") => (
            "a declaration takes IS or TO, not `=`".to_owned(),
            "write `is`".to_owned(),
        ),
        (Token::Stage | Token::List, Token::Colon | Token::OpenParenthesis)
            if misfit.previous_span() == span =>
        {
            (
                format!("{keyword} at the start of a statement is a command"),
                format!("to use its value, keep it in a variable first: `set x to {keyword}...`"),
            )
        }
        _ => return None,
    };
    Some(misfit.error(message).help(help))
}

/// What may not be an operand without parentheses.
pub(super) fn operand_rule(misfit: &Misfit) -> Option<Diagnostic> {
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
pub(super) fn incomplete_form(misfit: &Misfit) -> Option<Diagnostic> {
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
pub(super) fn unknown_statement(misfit: &Misfit) -> Option<Diagnostic> {
    let statement = misfit
        .statement()
        .filter(|_| misfit.expected.contains("off") && misfit.expected.contains(":"))?;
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
