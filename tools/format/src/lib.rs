//! The formatter. It changes only white space, and the letter case of keywords if it is asked to.
//!
//! Like gofmt, it does not fill lines to a width. The author decides where a long statement breaks
//! and whether a block stays on one line, and the formatter decides the rest.

mod layout;
mod lines;
mod spacing;
mod style;

use kerbo_grammar::{Annotated, Diagnostic, SourceToken, Span, Syntax, TokenKind};
pub use style::{Indent, KeywordCase, Style};

/// The formatted text, or the syntax errors for which it must be left as it is.
pub fn format(text: &str, style: Style) -> Result<String, Vec<Annotated>> {
    let (syntax, tokens) = parse(text)?;
    let lines = layout::lay_out(text, &syntax.file, &tokens, style.keyword_case);
    let mut formatted = lines::render(&lines, style.indent, usual_line_end(text));
    if text.starts_with(BYTE_ORDER_MARK) {
        formatted.insert(0, BYTE_ORDER_MARK);
    }
    // What a token is can depend on the space around it, and no script may be lost to a fault here.
    let (_, new_tokens) = parse(&formatted).map_err(|_| changed_meaning(Span::default()))?;
    match first_difference((text, &tokens), (&formatted, &new_tokens)) {
        Some(span) => Err(changed_meaning(span)),
        None => Ok(formatted),
    }
}

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The tree, and the tokens with comments but without white space.
fn parse(text: &str) -> Result<(Syntax, Vec<SourceToken>), Vec<Annotated>> {
    let syntax = Syntax::parse(text);
    if !syntax.errors.is_empty() {
        return Err(syntax.errors);
    }
    let mut tokens = syntax.tokens(text);
    tokens.retain(|token| token.kind != TokenKind::Whitespace);
    Ok((syntax, tokens))
}

/// The line end that most of the text's lines have.
fn usual_line_end(text: &str) -> &'static str {
    let pairs = text.matches("\r\n").count();
    let feeds = text.matches('\n').count() - pairs;
    let returns = text.matches('\r').count() - pairs;
    if pairs > feeds && pairs >= returns {
        "\r\n"
    } else if returns > feeds {
        "\r"
    } else {
        "\n"
    }
}

type Tokens<'a> = (&'a str, &'a [SourceToken]);

fn first_difference((old_text, old): Tokens, (new_text, new): Tokens) -> Option<Span> {
    let is_same = |old: &SourceToken, new: &SourceToken| {
        let before = old.span.slice(old_text);
        let after = new.span.slice(new_text);
        let is_keyword = old.kind == TokenKind::Keyword;
        old.kind == new.kind
            && (before == after || is_keyword && before.eq_ignore_ascii_case(after))
    };
    let changed = old.iter().zip(new).find(|(old, new)| !is_same(old, new));
    let span = changed.map(|(old, _)| old.span);
    span.or_else(|| (old.len() != new.len()).then(Span::default))
}

fn changed_meaning(span: Span) -> Vec<Annotated> {
    let message = "this cannot be formatted without changing its meaning";
    let error = Diagnostic::error("format", span, message).help("this is a fault in kerbo");
    vec![error.into()]
}
