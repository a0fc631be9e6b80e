//! The tree, the error nodes and the edits of a text that does not parse.

use kerbo_grammar::ast::StatementKind;
use kerbo_grammar::{Syntax, parse};

/// The text of each error node.
fn error_nodes(text: &str) -> Vec<&str> {
    let syntax = Syntax::parse(text);
    let spans = syntax.error_nodes.spans();
    spans.iter().map(|span| span.slice(text)).collect()
}

#[test]
fn a_missing_period_damages_nothing() {
    let text = "function f { if a return 1\n else return 2 }\nprint f()";
    let syntax = Syntax::parse(text);
    assert_eq!(syntax.errors.len(), 3);
    assert_eq!(syntax.file.statements.len(), 2);
    assert!(error_nodes(text).is_empty());
}

#[test]
fn an_error_node_is_the_statement_that_failed() {
    let cases = [
        ("stage. x = 1. stage.", "x = 1."),
        ("function f { stage. print 1 + } stage.", "print 1 +"),
        ("set f to list({ a b. }, 2).", "a b."),
        (
            "if a == 1 { stage. } else { b. }\nstage.",
            "if a == 1 { stage. } else { b. }",
        ),
        (
            "if a == 1\nreturn.\nelse\nbreak.\nstage.",
            "if a == 1\nreturn.\nelse\nbreak.",
        ),
        ("parameter a\nb. stage.", "parameter a\nb"),
        ("print 1e999. stage.", "print 1e999."),
        ("stage. print \"a.\nstage.", "print \"a.\nstage."),
    ];
    for (text, node) in cases {
        assert_eq!(error_nodes(text), [node]);
        assert_eq!(Syntax::parse(text).errors.len(), 1, "{text}");
    }
}

#[test]
fn unbalanced_braces_damage_all_that_they_may_belong_to() {
    assert_eq!(error_nodes("a. function f { b. c."), ["function f { b. c."]);
    assert_eq!(error_nodes("a. b. }\nc."), ["a. b. }"]);
}

#[test]
fn a_half_written_function_keeps_its_statements() {
    let file = Syntax::parse("function f { local a is 1. g(list[{ print a +").file;
    let StatementKind::Function { body, .. } = &file.statements[0].kind else {
        panic!("{file:?}");
    };
    assert_eq!(body.statements.len(), 2);
}

#[test]
fn edits_mend_the_certain_mistakes() {
    let cases = [
        ("print 1 // one\nprint 2", "print 1. // one\nprint 2."),
        (
            "if a==1&&b != 2 || c => 3 {}",
            "if a=1 and b <> 2 or c >= 3 {}",
        ),
        ("set a=1. local b = 2 – 1.", "set a to 1. local b is 2 - 1."),
    ];
    for (text, mended) in cases {
        let mut text = text.to_owned();
        while let Some(error) = Syntax::parse(&text).errors.first() {
            text = error.edit.as_ref().unwrap().apply(&text).unwrap();
        }
        assert_eq!(text, mended);
    }
}

#[test]
fn a_period_is_not_offered_where_an_operator_may_be_missing() {
    assert_eq!(Syntax::parse("print \"a\"\n  b.").errors[0].edit, None);
}

#[test]
fn an_unclosed_bracket_is_labelled() {
    let text = "print f(1,\n  2.";
    let labels = &Syntax::parse(text).errors[0].labels;
    assert_eq!(labels[0].span.slice(text), "(");
}

#[test]
fn any_jumble_of_tokens_gives_a_tree_and_its_text_back() {
    let pieces = [
        "{",
        "}",
        "(",
        ")",
        "[",
        ".",
        ". ",
        " ",
        "\n",
        "\"",
        "if a ",
        " else ",
        "from ",
        "until ",
        "function f",
        "print ",
        "set a to ",
        "choose ",
        "a",
        "1",
        "1e",
        "@",
        "=",
        "//",
        "é",
        "$",
    ];
    let mut state = 1_u64;
    for _ in 0..5000 {
        let mut text = String::new();
        for _ in 0..30 {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            text += pieces[(state >> 33) as usize % pieces.len()];
        }
        let syntax = crate::tokens::assert_lossless(&text);
        assert_eq!(syntax.errors.is_empty(), parse(&text).is_ok());
        let mut places: Vec<_> = syntax
            .errors
            .iter()
            .map(|error| (error.span, &error.message))
            .collect();
        places.dedup();
        assert_eq!(places.len(), syntax.errors.len(), "{text:?}");
    }
}
