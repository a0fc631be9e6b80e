//! The style, and what the formatter must keep.
#![cfg(test)]

use std::path::Path;

use kerbo_format::{Indent, KeywordCase, Style, format};
use kerbo_grammar::{Syntax, TokenKind};
use walkdir::WalkDir;

#[track_caller]
fn becomes(text: &str, expected: &str) {
    assert_eq!(format(text, Style::default()).unwrap(), expected);
    assert_eq!(format(expected, Style::default()).unwrap(), expected);
}

#[test]
fn operators_get_spaces_and_chains_get_none() {
    becomes(
        "@ lazyglobal off .set a [ 1 ] : b to - f (1,x # 2 ,g @)*-.5^2 .print(1)at(0,1).",
        "@lazyglobal off.\nset a[1]:b to -f(1, x#2, g@) * -.5 ^ 2.\nprint (1) at (0, 1).\n",
    );
    becomes("runpath (\"a\" ,true-1).", "runpath(\"a\", true - 1).\n");
}

#[test]
fn braces_join_their_headers_and_bodies_are_indented() {
    becomes(
        "if a\n{\n\nb(). c().\n\n\n\nd().\n\n}.\nelse\nif b {\nuntil c\nstage.\n}\nelse {stage.}",
        "if a {\n    b().\n    c().\n\n    d().\n}. else if b {\n    until c\n        stage.\n\
         } else { stage. }\n",
    );
    becomes(
        "if a print 1.\n  else print 2.\nfrom{local i is 0.}until i=3\nstep{}do{\nprint i.}",
        "if a print 1.\nelse print 2.\nfrom { local i is 0. } until i = 3\nstep {} do {\n    \
         print i.\n}\n",
    );
}

#[test]
fn a_broken_statement_is_indented_by_its_brackets() {
    becomes(
        "set a to lex(\n\"f\", {\nreturn 1 +\n2.\n},\n\"b\", list(\n1\n// more\n)\n).",
        "set a to lex(\n    \"f\", {\n        return 1 +\n            2.\n    },\n    \
         \"b\", list(\n        1\n        // more\n    )\n).\n",
    );
}

#[test]
fn comments_keep_their_places_and_line_up() {
    becomes(
        "\n  // top\nstage.// a\nprint 1.     // b\nif a // why\n{ // c\n// d\n}\n// end",
        "// top\nstage.   // a\nprint 1. // b\nif a     // why\n{        // c\n    // d\n}\n// end\n",
    );
}

#[test]
fn line_ends_strings_and_the_byte_order_mark_are_kept() {
    becomes(
        "\u{feff}print \"é\n  b\".\r\n stage.\r\n",
        "\u{feff}print \"é\n  b\".\r\nstage.\r\n",
    );
    becomes("stage.\r stage.", "stage.\rstage.\r");
    becomes(" \n", "");
}

#[test]
fn only_true_keywords_change_case() {
    let style = Style {
        indent: Indent::Tab,
        keyword_case: KeywordCase::Upper,
    };
    let formatted = format("if true {\nset to to list(stage:number).\n}", style);
    assert_eq!(
        formatted.unwrap(),
        "IF TRUE {\n\tSET to TO list(stage:number).\n}\n"
    );
}

#[test]
fn a_syntax_error_is_returned() {
    let errors = format("print 1 == 2.", Style::default()).unwrap_err();
    assert_eq!(errors[0].code, "syntax");
}

fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Syntax::parse(text).tokens(text);
    tokens.retain(|token| token.kind != TokenKind::Whitespace);
    tokens.iter().map(|token| token.span.slice(text)).collect()
}

/// Returns how many of the folder's scripts parse.
fn check_folder(folder: &Path) -> usize {
    let mut count = 0;
    for entry in WalkDir::new(folder) {
        let path = entry.unwrap().into_path();
        let is_script = path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("ks"));
        if !is_script || !path.is_file() {
            continue;
        }
        let text = kerbo_encoding::decode(&std::fs::read(&path).unwrap());
        if kerbo_grammar::parse(&text).is_err() {
            continue;
        }
        let name = path.display();
        let formatted = |text| {
            format(text, Style::default()).unwrap_or_else(|errors| panic!("{name}: {errors:?}"))
        };
        let once = formatted(&text);
        assert!(tokens(&once) == tokens(&text), "{name} loses a token");
        assert!(formatted(&once) == once, "{name} changes again");
        count += 1;
    }
    count
}

#[test]
fn the_cases_keep_their_tokens_and_settle() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    assert!(check_folder(&cases) > 100);
}

#[test]
#[ignore = "needs KERBO_CORPUS"]
fn published_scripts_keep_their_tokens_and_settle() {
    let count = check_folder(std::env::var("KERBO_CORPUS").unwrap().as_ref());
    println!("{count} files");
    assert!(count > 0);
}
