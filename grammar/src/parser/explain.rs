//! Puts a parse failure into a player's words. The explanations are tried from the most specific to
//! the most general.

use super::failure::{Cause, Failure};
use super::habits;
use super::misfit::Misfit;
use crate::diagnostic::{Annotated, Edit};
use crate::lexer::context::{Construct, Mode, Open};
use crate::lexer::{Lexeme, Token, scan};
use crate::source::Span;
use crate::spelling::nearest;

pub(super) fn diagnose(failure: &Failure) -> Annotated {
    let (found, expected) = match &failure.cause {
        Cause::Lexical(error) => return error.clone().into(),
        Cause::Misfit { found, expected } => (*found, expected),
    };
    let end = failure.lexer.text.len();
    let span = found.map_or(Span::new(end, end), |lexeme| lexeme.span);
    let misfit = Misfit {
        lexer: &failure.lexer,
        found,
        span,
        expected,
    };
    let explanations = [
        runaway_string,
        habits::foreign_symbol,
        habits::foreign_statement,
        habits::misplaced_keyword,
        misspelt_keyword,
        habits::operand_rule,
        habits::incomplete_form,
        missing_period,
        unbalanced_bracket,
        habits::unknown_statement,
    ];
    explanations
        .iter()
        .find_map(|explain| explain(&misfit))
        .unwrap_or_else(|| expected_other(&misfit))
}

/// A forgotten closing quote makes the next opening one close the string, and the text after that
/// read as code.
fn runaway_string(misfit: &Misfit) -> Option<Annotated> {
    let string = misfit
        .lexer
        .previous
        .filter(|previous| previous.token == Token::String)?;
    let spans_lines = string.span.slice(misfit.lexer.text).contains(['\n', '\r']);
    (spans_lines && !misfit.is_first_on_line()).then(|| {
        let line = misfit.line_of(string.span.start);
        misfit
            .error(format!(
                "the string that starts on line {line} runs on to here"
            ))
            .help(format!("a closing `\"` is probably missing on line {line}"))
            .label(
                Span {
                    end: string.span.start + 1,
                    ..string.span
                },
                "the string starts here",
            )
    })
}

fn misspelt_keyword(misfit: &Misfit) -> Option<Annotated> {
    let suggest = |span, keyword: &str| {
        let message = format!("`{}` is not a keyword", misfit.excerpt(span));
        misfit
            .error(message)
            .help(format!("did you mean `{keyword}`?"))
    };
    let keywords = || Token::KEYWORDS.iter();
    if let Some(Lexeme {
        token: Token::Name,
        span,
    }) = misfit.statement()
        && (!misfit.is_first_on_line() || misfit.found_token() == Some(Token::OpenBrace))
    {
        let leading =
            keywords().filter(|(_, token)| token.begins_statement() || *token == Token::Else);
        if let Some(keyword) = nearest(&misfit.word(span), leading.map(|(word, _)| *word)) {
            return Some(suggest(span, keyword));
        }
    }
    if misfit.found_token() != Some(Token::Name) || misfit.is_first_on_line() {
        return None;
    }
    let fitting = keywords()
        .map(|(word, _)| *word)
        .filter(|word| misfit.expected.contains(word));
    nearest(&misfit.word(misfit.span), fitting).map(|keyword| suggest(misfit.span, keyword))
}

fn missing_period(misfit: &Misfit) -> Option<Annotated> {
    if misfit.statement().is_none() || !misfit.expected.contains(".") {
        return None;
    }
    let previous = misfit.previous_span();
    if misfit.previous_token() == Some(Token::Dotted) {
        let message = format!(
            "`{}` reads as one name, because no space follows the period",
            misfit.excerpt(previous)
        );
        return Some(
            misfit
                .error(message)
                .help("put a space after the period that ends a statement"),
        );
    }
    let ends_statement =
        |token: Token| token.begins_statement() || matches!(token, Token::CloseBrace | Token::Else);
    if !(misfit.is_first_on_line() || misfit.found_token().is_none_or(ends_statement)) {
        return None;
    }
    let message = match misfit.found {
        Some(_) => format!(
            "the statement before {} needs a period at its end",
            misfit.describe_found()
        ),
        None => "the last statement needs a period at its end".to_owned(),
    };
    let help = format!(
        "put `.` after `{}` on line {}",
        misfit.excerpt(previous),
        misfit.line_of(previous.end)
    );
    let error = misfit.error(message).help(help);
    if is_period_certain(misfit) {
        return Some(error.fix(Edit::insert(previous.end, ".")));
    }
    Some(error)
}

/// Whether what follows can only be a new statement. Before a name or a value, an operator may be
/// what is missing; after a string of several lines, a quote.
fn is_period_certain(misfit: &Misfit) -> bool {
    if misfit
        .previous_span()
        .slice(misfit.lexer.text)
        .contains(['\n', '\r'])
    {
        return false;
    }
    match misfit.found_token() {
        None | Some(Token::CloseBrace) => true,
        Some(token) if misfit.is_first_on_line() => {
            token.begins_statement() || token == Token::Else
        }
        // A period that touches the next word would join the two into one name.
        Some(token) => {
            token.surely_begins_statement() && misfit.previous_span().end < misfit.span.start
        }
    }
}

fn unbalanced_bracket(misfit: &Misfit) -> Option<Annotated> {
    let context = &misfit.lexer.context;
    let is_bracket = |open: &&Open| {
        matches!(
            open.construct,
            Construct::Brackets | Construct::Braces { .. }
        )
    };
    let opener = context.open.iter().rfind(is_bracket).map(|open| open.span);
    let closer = opener.map(|span| match span.slice(misfit.lexer.text) {
        "(" => ")",
        "[" => "]",
        _ => "}",
    });
    let found = misfit.span.slice(misfit.lexer.text);
    let is_closer = matches!(found, ")" | "]" | "}");
    let is_complete = context.mode == Mode::Statement || misfit.expected.contains(".");
    match opener.zip(closer) {
        Some((opener, closer))
            if misfit.expected.contains(closer) && (closer != "}" || misfit.found.is_none()) =>
        {
            let begins_value = scan::word(found) > 0
                || matches!(misfit.found_token(), Some(Token::Number(_) | Token::String));
            if begins_value && !misfit.found_token().is_some_and(Token::begins_statement) {
                return None;
            }
            let symbol = misfit.excerpt(opener);
            let line = misfit.line_of(opener.start);
            let error = misfit.error(format!("the `{symbol}` on line {line} is never closed"));
            let error = error.help(format!("add the missing `{closer}`"));
            Some(error.label(opener, "it is opened here"))
        }
        _ if is_closer && closer != Some(found) && is_complete => Some(
            misfit
                .error(format!("this `{found}` closes nothing"))
                .help("remove it, or add the opening one"),
        ),
        _ => None,
    }
}

fn expected_other(misfit: &Misfit) -> Annotated {
    let after = match misfit.lexer.previous {
        Some(previous) if previous.token != Token::Period => {
            format!(" after `{}`", misfit.excerpt(previous.span))
        }
        _ => String::new(),
    };
    misfit.error(format!(
        "expected {}{after}, but found {}",
        describe_expected(misfit),
        misfit.describe_found()
    ))
}

fn describe_expected(misfit: &Misfit) -> String {
    let expected = misfit.expected;
    match misfit.lexer.context.mode {
        Mode::Statement => return "a statement".to_owned(),
        Mode::Expression(_) | Mode::Operand => return "a value".to_owned(),
        Mode::Atom if misfit.previous_token() == Some(Token::Colon) => {
            return "the name of a suffix".to_owned();
        }
        Mode::Atom => return "a name or value".to_owned(),
        Mode::Index => return "a whole number or a name".to_owned(),
        Mode::Name(_) => return "a name".to_owned(),
        Mode::FileName(_) => return "the name of a file".to_owned(),
        _ => {}
    }
    // What could extend any operand is no news.
    let extends_operand = |terminal: &str| {
        expected.contains(":")
            && matches!(
                terminal,
                ":" | "("
                    | "["
                    | "#"
                    | "@"
                    | "+"
                    | "-"
                    | "*"
                    | "/"
                    | "^"
                    | "COMPARISON"
                    | "and"
                    | "or"
            )
    };
    let describe = |terminal| {
        if terminal == "." {
            "a period".to_owned()
        } else {
            format!("`{terminal}`")
        }
    };
    let mut choices: Vec<_> = expected
        .iter()
        .filter(|terminal| !extends_operand(terminal))
        .map(describe)
        .collect();
    if expected.contains("+") {
        choices.push("an operator".to_owned());
    }
    match choices.split_last() {
        None => "nothing more".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}
