//! The token list keeps all of a file.

use std::path::Path;

use kerbo_grammar::{Syntax, TokenKind, comments};
use walkdir::WalkDir;

/// Parses `text`, and checks that its tokens spell it.
pub fn assert_lossless(text: &str) -> Syntax {
    let syntax = Syntax::parse(text);
    let tokens = syntax.tokens(text);
    let spellings: Vec<_> = tokens.iter().map(|token| token.span.slice(text)).collect();
    assert_eq!(spellings.concat(), text);
    assert!(!spellings.contains(&""), "{text:?}");
    syntax
}

/// Returns the number of scripts under `folder`.
fn assert_all_lossless(folder: &Path) -> usize {
    let mut count = 0;
    for entry in WalkDir::new(folder).into_iter().flatten() {
        let extension = entry.path().extension().unwrap_or_default();
        if extension.eq_ignore_ascii_case("ks")
            && let Ok(bytes) = std::fs::read(entry.path())
        {
            assert_lossless(&String::from_utf8_lossy(&bytes));
            count += 1;
        }
    }
    count
}

#[test]
fn tokens_keep_their_spelling_and_trivia() {
    use TokenKind::*;
    let text = "\u{feff}SET to To 1_0 e2+a.b+\"//\". // c\r\n$";
    let tokens = Syntax::parse(text).tokens(text);
    let found: Vec<_> = tokens
        .iter()
        .filter(|token| token.kind != Whitespace)
        .map(|token| (token.kind, token.span.slice(text)))
        .collect();
    let expected = [
        (Keyword, "SET"),
        (Name, "to"),
        (Keyword, "To"),
        (Number, "1_0 e2"),
        (Symbol, "+"),
        (Dotted, "a.b"),
        (Symbol, "+"),
        (String, "\"//\""),
        (Symbol, "."),
        (Comment, "// c"),
        (Invalid, "$"),
    ];
    assert_eq!(found, expected);
    assert!(comments(text).map(|span| span.slice(text)).eq(["// c"]));
}

#[test]
fn every_conformance_case_is_rebuilt_from_its_tokens() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases");
    assert!(assert_all_lossless(&cases) > 100);
}

#[test]
#[ignore = "needs the published scripts, in the folder that KERBO_CORPUS names"]
fn every_published_script_is_rebuilt_from_its_tokens() {
    let corpus = std::env::var_os("KERBO_CORPUS").unwrap();
    assert!(assert_all_lossless(Path::new(&corpus)) > 100);
}
