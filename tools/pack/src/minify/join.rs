//! Puts tokens together, with a space only where two would otherwise be read as one.

use kerbo_grammar::TokenKind;

use super::Tokens;

/// The game's editor and its error messages show whole lines, so one that is longer than this ends
/// at the next space between two statements. That costs nothing.
const LONG_LINE: usize = 60;

pub(super) fn join(tokens: &Tokens) -> String {
    let mut joined = String::new();
    let mut line_start = 0;
    // The last two tokens so far.
    let mut before = ["", ""];
    for (index, token) in tokens.all.iter().enumerate() {
        let written = token.span.slice(tokens.text);
        let next = tokens.spellings.get(&index).map_or(written, String::as_str);
        if next.is_empty() {
            continue;
        }
        let is_dotted = token.kind == TokenKind::Dotted;
        if needs_space(before, next, is_dotted) {
            if before[1] == "." && joined.len() - line_start > LONG_LINE {
                joined.push('\n');
                line_start = joined.len();
            } else {
                joined.push(' ');
            }
        }
        joined.push_str(next);
        before = [before[1], next];
    }
    joined
}

fn needs_space([earlier, last]: [&str; 2], next: &str, is_dotted: bool) -> bool {
    let begins_with_digit = |text: &str| text.starts_with(|first: char| first.is_ascii_digit());
    let is_number = |text: &str| begins_with_digit(text.strip_prefix('.').unwrap_or(text));
    let is_word = |text: &str| {
        !is_number(text)
            && text.starts_with(|first: char| !first.is_ascii_punctuation() || first == '_')
    };
    if is_word(last) {
        return is_word(next) || begins_with_digit(next);
    }
    if is_number(last) {
        // An `e` would begin an exponent.
        let goes_on = next.starts_with(['_', 'e', 'E']) && !next.eq_ignore_ascii_case("else");
        return is_number(next) || goes_on || is_dotted;
    }
    match last {
        // A period between two words joins them, and one before a digit begins a number.
        "." => is_word(earlier) && is_word(next) || begins_with_digit(next),
        "<" | ">" => next.starts_with(['=', '>']),
        "@" => next.starts_with('"'),
        _ => last.ends_with('"') && next.starts_with('"'),
    }
}
