//! Puts a parse failure into a player's words. The explanations are tried from the most specific to the most general.

use super::{Cause, Expected, Failure, habits};
use crate::diagnostic::Diagnostic;
use crate::lexer::context::{Construct, Mode, Open};
use crate::lexer::{Lexeme, Lexer, Token, scan};
use crate::source::{LineIndex, Span};
use crate::spelling::{fold_case, nearest};

/// The longest piece of source that a message quotes, in characters.
const QUOTE_LIMIT: usize = 40;

pub(super) fn diagnose(failure: &Failure) -> Diagnostic {
    let (found, expected) = match &failure.cause {
        Cause::Lexical(error) => return error.clone(),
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

/// A token that does not fit, with its surroundings.
pub(super) struct Misfit<'a> {
    pub lexer: &'a Lexer<'a>,
    /// `None` at the end of the text.
    pub found: Option<Lexeme>,
    pub span: Span,
    pub expected: &'a Expected,
}

impl Misfit<'_> {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error("syntax", self.span, message)
    }

    pub fn found_token(&self) -> Option<Token> {
        self.found.map(|lexeme| lexeme.token)
    }

    pub fn previous_token(&self) -> Option<Token> {
        self.lexer.previous.map(|lexeme| lexeme.token)
    }

    pub fn previous_span(&self) -> Span {
        self.lexer.previous.map_or(self.span, |lexeme| lexeme.span)
    }

    /// The text from the misfit on.
    pub fn rest(&self) -> &str {
        &self.lexer.text[self.span.start as usize..]
    }

    /// The leading token of the statement in progress, unless a bracket is open within it.
    pub fn statement(&self) -> Option<Lexeme> {
        match self.lexer.context.open.last()? {
            &Open {
                construct: Construct::Statement(token),
                span,
            } => Some(Lexeme { token, span }),
            _ => None,
        }
    }

    /// The source at `span`, shortened to fit in a message.
    pub fn excerpt(&self, span: Span) -> String {
        let source = span.slice(self.lexer.text);
        let shown: String = source
            .chars()
            .take_while(|shown| !shown.is_control())
            .take(QUOTE_LIMIT)
            .collect();
        if shown.len() < source.len() {
            shown + "..."
        } else {
            shown
        }
    }

    pub fn word(&self, span: Span) -> String {
        fold_case(&self.excerpt(span))
    }

    pub fn is_first_on_line(&self) -> bool {
        Span {
            start: self.previous_span().end,
            end: self.span.start,
        }
        .slice(self.lexer.text)
        .contains(['\n', '\r'])
    }

    fn line_of(&self, offset: u32) -> u32 {
        LineIndex::new(self.lexer.text).line(offset)
    }

    fn describe_found(&self) -> String {
        match self.found_token() {
            None => "the end of the text".to_owned(),
            Some(Token::Period) => "a period".to_owned(),
            Some(_) => format!("`{}`", self.excerpt(self.span)),
        }
    }
}

/// A forgotten closing quote makes the next opening one close the string, and the text after that read as code.
fn runaway_string(misfit: &Misfit) -> Option<Diagnostic> {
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
    })
}

fn misspelt_keyword(misfit: &Misfit) -> Option<Diagnostic> {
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

fn missing_period(misfit: &Misfit) -> Option<Diagnostic> {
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
    Some(misfit.error(message).help(help))
}

fn unbalanced_bracket(misfit: &Misfit) -> Option<Diagnostic> {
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
            let (symbol, line) = (misfit.excerpt(opener), misfit.line_of(opener.start));
            let error = misfit.error(format!("the `{symbol}` on line {line} is never closed"));
            Some(error.help(format!("add the missing `{closer}`")))
        }
        _ if is_closer && closer != Some(found) && is_complete => Some(
            misfit
                .error(format!("this `{found}` closes nothing"))
                .help("remove it, or add the opening one"),
        ),
        _ => None,
    }
}

fn expected_other(misfit: &Misfit) -> Diagnostic {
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
