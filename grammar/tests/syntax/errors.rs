//! What a player is told about text that does not parse.

use kerbo_grammar::{LineIndex, parse};

fn error_lines(text: &str) -> Vec<u32> {
    let lines = LineIndex::new(text);
    parse(text)
        .err()
        .unwrap_or_default()
        .iter()
        .map(|error| lines.line(error.span.start))
        .collect()
}

#[test]
fn each_common_mistake_gets_one_error_that_names_it() {
    let cases = [
        ("set a to 1\nset b to 2.", "put `.` after `1` on line 1"),
        ("{ print 1 }", "needs a period"),
        ("print 1", "the last statement needs a period"),
        ("print a.print 2.", "`a.print` reads as one name"),
        ("if a == 1 { print 1. } else { print 2. }", "single `=`"),
        ("if a != 1 print 1. else print 2.", "`<>`"),
        ("if a && b {}", "write `and`"),
        ("if !a {}", "write `not`"),
        ("print 5 % 2.", "mod(a, b)"),
        ("print 1;", "ends with a period"),
        ("x:y = 1.", "set x:y to"),
        ("x += 1.", "set x to x + 1"),
        ("set x = 1.", "write `to`"),
        ("local x = 1.", "write `is`"),
        ("local x.", "needs a first value"),
        ("print “hi”.", "curly quote"),
        ("print 1 – 2.", "not a minus sign"),
        ("print 'hi'.", "straight double quotes"),
        ("print \"hi.", "never closed"),
        (
            "print \"hi.\nprint \"ho\".\nprint \"hu\".",
            "missing on line 1",
        ),
        ("if a {\n print 1.\n", "the `{` on line 1 is never closed"),
        ("print (1 + 2.", "the `(` on line 1 is never closed"),
        ("print 1).", "this `)` closes nothing"),
        ("pirnt 1.", "did you mean `print`?"),
        ("when a thne {}", "did you mean `then`?"),
        ("while a < 1 { wait 0. }", "until not"),
        ("if a then { stage. }", "IF takes no THEN"),
        ("if a stage. wait 1. else { stage. }", "has no IF"),
        ("function f(a) { return a. }", "parameter a"),
        ("print 2^-1.", "2^(-1)"),
        (
            "print 1 + choose 1 if a else 2.",
            "CHOOSE needs parentheses",
        ),
        ("set a to [1, 2].", "list(1, 2, 3)"),
        ("a + 1.", "not a statement"),
        ("launch 80000.", "a call needs parentheses"),
        ("# note\n", "starts with `//`"),
        ("print 1e999.", "too big"),
        ("print 1e.", "whole number"),
        (
            "print f(1 2).",
            "expected `,`, `)` or an operator after `1`, but found `2`",
        ),
    ];
    for (text, expected) in cases {
        let errors = parse(text).unwrap_err();
        let rendered: Vec<_> = errors
            .iter()
            .map(|error| error.render("a.ks", text))
            .collect();
        assert!(
            rendered.len() == 1 && rendered[0].contains(expected),
            "{}",
            rendered.join("\n")
        );
    }
}

#[test]
fn separate_mistakes_are_all_found_without_echoes() {
    let text = "\
function f {
  if a == 1 {
    print 1
    print 2.
  }
  else print 3.
  set g to list({ return 1 % 2. },
    2).
  from { local i = 0. } until i > 1 step { set i to i + 1. } do {
    print i i.
  }
}
}
print 4.";
    assert_eq!(error_lines(text), [2, 4, 7, 9, 10, 13]);
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    assert_eq!(error_lines(&"x = 1.\n".repeat(1000)).len(), 20);
}

#[test]
fn no_truncation_or_deletion_of_a_script_panics() {
    let text = "@lazyglobal off. local é is { parameter a is 1 e-2. return choose a#0 if a:b[1] else @\"x\"\"\". }.\r\n\
                from {} until not a step {} do if a run once b.ks(1) on 2. else for x in y when z then print .5 at(1,2).";
    assert!(parse(text).is_ok());
    for (offset, character) in text.char_indices() {
        let (before, after) = (&text[..offset], &text[offset + character.len_utf8()..]);
        for damaged in [before, after, &format!("{before}{after}")] {
            for error in parse(damaged).err().unwrap_or_default() {
                assert!(error.render("a.ks", damaged).starts_with("a.ks:"));
            }
        }
    }
}
