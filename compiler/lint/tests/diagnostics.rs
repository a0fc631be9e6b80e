//! Labels, edits, and the warnings of files with syntax errors. `UPDATE_EXPECT=1` renews the text.
#![cfg(test)]

use expect_test::expect;
use kerbo_grammar::{Annotated, Edit, LineIndex, Syntax, TokenKind};
use kerbo_lint::check::{Options, check_sources};
use kerbo_runtime::vm::machine::Script;

/// What is found in the first of the scripts `main.ks` and `lib.ks`.
fn check(main: &str, library: &str) -> Vec<Annotated> {
    let scripts = [Script::new("main.ks", main), Script::new("lib.ks", library)];
    check_sources(scripts, &Options::default())
        .remove(0)
        .diagnostics
}

fn codes(text: &str) -> Vec<&'static str> {
    check(text, "").iter().map(|found| found.code).collect()
}

#[test]
fn a_syntax_error_hides_no_warning_of_other_statements() {
    assert_eq!(
        codes("print altitdue\nprint 1."),
        ["syntax", "unknown-name"]
    );
    assert_eq!(
        codes("function f { x = 1. local unused is 2. }\nset mass to 1."),
        ["syntax", "clobber", "unused-local"]
    );
}

/// A script in which nearly every statement is needed to keep some other free of warnings.
const SOUND: &str = r#"
@lazyglobal off.
parameter goal is 1.
global total is 0, label is "a".
local count is "none".
local function add_up {
    parameter first, second is 2.
    local sum is first + second.
    if sum > 3
        return sum.
    else if sum < 0 {
        return "negative".
    }
    until false {
        set sum to sum + 1.
        if sum > 9 { break. }
    }
    return sum.
}
function report { parameter text. print text + label. }
set count to 3.
local record is lex("speed", 1).
local lock doubled to count * 2.
when doubled > goal then
    preserve.
from { local i is 0. } until i > 2 step { set i to i + 1. } do {
    set total to add_up(i, record:speed) - count.
}
for item in list(1, 2) report(item).
local later is { parameter a. return a - total. }.
print later(add_up(1)).
"#;

#[test]
fn recovery_causes_no_false_warning_wherever_the_damage_is() {
    let user = "print total + label. report(1).";
    assert_eq!(check(SOUND, user), []);
    let mut false_ones = Vec::new();
    for token in Syntax::parse(SOUND).tokens(SOUND) {
        let start = token.span.start;
        let mut edits =
            Vec::from(["$ ", "\" ", "{ ", "} ", ") "].map(|junk| Edit::insert(start, junk)));
        if token.kind == TokenKind::Symbol {
            edits.push(Edit::replace(token.span, " "));
        }
        for text in edits.iter().filter_map(|edit| edit.apply(SOUND)) {
            if Syntax::parse(&text).errors.is_empty() {
                continue;
            }
            for found in check(&text, user).iter().chain(&check(user, &text)) {
                if found.code != "syntax" {
                    let line = LineIndex::new(SOUND).line(start);
                    false_ones.push(format!(
                        "{}: {}",
                        LineIndex::new(&text).line_text(&text, line),
                        found.message
                    ));
                }
            }
        }
    }
    assert!(false_ones.is_empty(), "{}", false_ones.join("\n"));
}

#[test]
fn edits_mend_what_they_are_offered_for() {
    let library = "function burn { return 1. }";
    let mut text =
        "@lazyglobal off. DECLARE a is random. run lib. print burn + a\nclearscreen().".to_owned();
    while let Some(found) = check(&text, library).first() {
        text = found.edit.as_ref().unwrap().apply(&text).unwrap();
    }
    assert_eq!(
        text,
        "@lazyglobal off. local a is random(). run lib. print burn() + a.\nclearscreen."
    );
}

#[test]
fn clashes_shadowing_and_brackets_have_a_second_label() {
    let text = "function f { }\nfunction f { }\nlocal a is 1.\n{ local a is 2. print a. }\nset mass to\n  1.\nprint (1 +\n  2.";
    let found = check(text, "");
    let rendered: Vec<_> = found
        .iter()
        .map(|found| found.render("main.ks", text))
        .collect();
    expect![[r#"
        main.ks:8:4: error: the `(` on line 7 is never closed
         8 |   2.
           |    ^
           = help: add the missing `)`
         7 | print (1 +
           |       - it is opened here
        main.ks:6:3: error: this statement sets `mass`, which is the name of a built-in variable
         6 |   1.
           |   ^
           = help: rename it, or put `@clobberbuiltins on.` at the top of the file
         5 | set mass to
           |     ---- the name is here
        main.ks:2:10: warning[duplicate-function]: `f` is already defined above, so this definition is ignored
         2 | function f { }
           |          ^
           = help: rename or remove one of them
         1 | function f { }
           |          - this definition wins
        main.ks:3:7: warning[unused-local]: the local variable `a` is never used
         3 | local a is 1.
           |       ^
           = help: remove it, or start its name with `_`
         4 | { local a is 2. print a. }
           |         - this declaration hides it"#]].assert_eq(&rendered.join("\n"));
}
