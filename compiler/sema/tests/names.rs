//! What each use of a name resolves to. `UPDATE_EXPECT=1` renews the text.
#![cfg(test)]

use expect_test::{Expect, expect};
use kerbo_grammar::{LineIndex, parse};
use kerbo_sema::names::{Candidates, Resolution};

/// Lists each use with the lines that declare its candidates, and `global` if it may get there.
fn check(text: &str, expected: Expect) {
    let file = parse(text).unwrap();
    let resolution = Resolution::new(&file);
    let lines = LineIndex::new(text);
    let describe = |candidates: &Candidates| {
        let mut meanings = Vec::new();
        for &binding in &candidates.locals {
            let declaration = resolution.local(binding).definitions[0].name;
            assert_eq!(resolution.declared_by(declaration), Some(binding));
            meanings.push(lines.line(declaration.span.start).to_string());
        }
        if !candidates.is_certain {
            meanings.push("global".to_owned());
        }
        meanings.join(", ")
    };
    let mut listing = String::new();
    for used in &resolution.references {
        let line = lines.line(used.name.span.start);
        listing += &format!(
            "{line}: {} is {}",
            used.name.text,
            describe(&used.lookup.variable)
        );
        if let Some(kind) = used.lookup.known_as {
            listing += &format!(" after {kind:?} {}", describe(&used.lookup.callable));
        }
        listing += "\n";
    }
    expected.assert_eq(&listing);
}

#[test]
fn a_local_exists_from_its_declaration_to_its_brace() {
    check(
        "local x is x.\n{ print x.\nlocal X is x.\nprint x. }\nprint x.",
        expect![[r#"
            1: x is global
            2: x is 1
            3: x is 1
            4: x is 3
            5: x is 1
        "#]],
    );
}

#[test]
fn a_branch_or_an_unset_leaves_the_outer_variable_in_reach() {
    check(
        "local x is 1. local y is 1.\n{ if true local x is 2. local y is 2.\nunset y. print x + y. }",
        expect![[r#"
            3: y is 2, 1, global
            3: x is 2, 1
            3: y is 2, 1, global
        "#]],
    );
}

#[test]
fn an_unbraced_loop_carries_a_declaration_into_its_next_pass() {
    check(
        "until defined x\nlocal x is 1.\nuntil defined y { print y. local y is 1. }",
        expect![[r#"
            1: x is 2, global
            3: y is global
            3: y is global
        "#]],
    );
}

#[test]
fn only_a_named_function_can_run_before_the_declarations_above_it() {
    check(
        "local x is 1.\nfunction f { print x + y. }\nwhen x then print y.\nlocal y is 2.",
        expect![[r#"
            2: x is 1, global
            2: y is 4, global
            3: x is 1
            3: y is 4, global
        "#]],
    );
}

#[test]
fn variables_and_callables_are_two_namespaces() {
    check(
        "print f. local function f { }\n{ local f is 1.\nf().\nlocal lock f to 2. print f. }",
        expect![[r#"
            1: f is global after Function 1
            3: f is 2 after Lock 4, 1
            4: f is 2 after Lock 4
        "#]],
    );
}
