//! What the optimiser makes of small scripts, and what it must leave alone.
#![cfg(test)]

use expect_test::{Expect, expect};

fn check(text: &str, expected: Expect) {
    let mut program = kerbo_ksm::generate(&kerbo_grammar::parse(text).unwrap(), text);
    kerbo_ksm_optimiser::optimise(&mut program);
    expected.assert_eq(&program.to_string());
}

#[test]
fn constants_are_folded_unless_that_fails() {
    check(
        "local k is 2.\nprint -k ^ 3 * constant:pi.\nif k > 5 print 0.\nprint 1 / 0.",
        expect![[r#"
            1| pushscope; argbottom
            2| push marker; push -25.132741228718345; call print(); pop
            4| push marker; push 1; push 0; div; call print(); pop; popscope 1
        "#]],
    );
}

#[test]
fn a_loop_loses_its_scopes_and_its_jump() {
    check(
        "from { local i is 0. } until i = n or done step { set i to i + 1. } do {\nprint i.\n}",
        expect![[r#"
            1| pushscope; argbottom; push 0; storelocal $#0; push $#0; push $n; eq; br.true L1; L5:; push $done; br.true L1
            2| push marker; push $#0; call print(); pop
            1| push $#0; push 1; add; store $#0; push $#0; push $n; eq; br.false L5; L1:; popscope 1
        "#]],
    );
}

#[test]
fn a_value_that_is_used_at_once_stays_on_the_stack() {
    check(
        "for item in items {\nlocal half is item / 2.\nprint 1 + half * half.\n}",
        expect![[r#"
            1| pushscope; argbottom; push $items; getmember iterator; storelocal $#0; push $#0; getmember next; br.false L1; L3:
            3| push marker; push 1
            1| push $#0; getmember value
            2| push 2; div
            3| dup; mult; add; call print(); pop
            1| push $#0; getmember next; br.true L3
            4| L1:; popscope 1
        "#]],
    );
}

#[test]
fn a_global_is_read_where_it_was() {
    check(
        "local old is count.\nset count to 0.\nprint old.",
        expect![[r#"
            1| pushscope; argbottom
            3| push marker
            1| push $count; eval
            2| push 0; store $count
            3| call print(); pop; popscope 1
        "#]],
    );
}

#[test]
fn a_captured_local_keeps_its_name_and_its_scope() {
    check(
        "for i in items {\nlocal own is 1.\nwhen true then print own.\n}",
        expect![[r#"
            3| L3:; push marker; push $own; call print(); push false; return 0

            1| pushscope; argbottom; push $items; getmember iterator; storelocal $#0; push $#0; getmember next; br.false L1; L5:; pushscope
            2| push 1; storelocal $own
            3| push L3; addtrigger
            4| popscope 1
            1| push $#0; getmember next; br.true L5
            4| L1:; popscope 1
        "#]],
    );
}

#[test]
fn a_local_that_may_not_exist_is_left_alone() {
    check(
        "if wanted local x is 1.\nprint x.\nlocal y is 2.\nprint defined y.",
        expect![[r#"
            1| pushscope; argbottom; push $wanted; br.false L1; push 1; storelocal $x; L1:
            2| push marker; push $x; call print(); pop
            3| push 2; storelocal $y
            4| push marker; push $y; exists; call print(); pop; popscope 1
        "#]],
    );
}

#[test]
fn a_local_function_is_inlined_and_dropped() {
    check(
        "local function scale {\nparameter x, by is 2.\nreturn x * by.\n}\nprint scale(size).",
        expect![[r#"
            1| pushscope; argbottom
            5| push marker; push $size; eval
            3| push 2; mult
            5| call print(); pop; popscope 1
        "#]],
    );
}

#[test]
fn a_function_is_not_inlined_where_its_names_are_hidden() {
    check(
        "local function f { return x. }\nfunction g { parameter x.\nreturn f() + x. }",
        expect![[r#"
            1| L1:; argbottom; push $x; return 0

            1| L2:
            2| pushscope; storelocal $x; argbottom
            3| push marker; call $f*; push $x; add; return 1

            1| pushscope; pushdelegate L1; storelocal $f*; pushdelegate L2; storeglobal $g*; argbottom
            2| popscope 1
        "#]],
    );
}

#[test]
fn a_global_function_is_called_if_another_file_could_replace_it() {
    check(
        "function f { return 1. }\nrun other.\nprint f().",
        expect![[r#"
            1| L1:; argbottom; push 1; return 0

            1| pushscope; pushdelegate L1; storeglobal $f*; argbottom
            2| push marker; push marker; push false; push "other"; call <loader>; pop
            3| push marker; push marker; call $f*; call print(); pop; popscope 1
        "#]],
    );
}

#[test]
fn a_repeated_expression_is_worked_out_once() {
    check(
        "parameter a.\nprint sin(a / 2) + x * sin(a / 2).\nset a to 1.\nprint sin(a / 2).",
        expect![[r#"
            1| pushscope; storelocal $a; argbottom
            2| push marker; push marker; push $a; push 2; div; call sin(); dup; push $x; swap; mult; add; call print(); pop
            3| push 1; store $a
            4| push marker; push marker; push $a; push 2; div; call sin(); call print(); pop; popscope 1
        "#]],
    );
}
