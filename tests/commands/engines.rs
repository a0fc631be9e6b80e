//! Scripts whose shape or size takes the engines off their usual paths.

use crate::support::Folder;

#[test]
fn a_long_body_is_right_though_only_its_loops_are_optimised() {
    let step =
        "set total to total + twice(1). for item in list(1, 2) set total to total + twice(item).\n";
    let script = format!(
        "function twice {{ parameter x. return 2 * x. }} local total is 0.\n{}",
        step.repeat(120)
    );
    let folder = Folder::with_main(&format!("{script} print total. print total / 0."));
    let ran = folder.everywhere("");
    assert_eq!(ran.output, "960\n");
    ran.failed(1, "main.ks:122:27: error");
    assert!(
        folder
            .kerbo("build --emit ir main.ks")
            .output
            .contains("b0: cold")
    );
}

#[test]
fn a_long_function_can_recurse_as_deep_as_a_short_one() {
    let body = "set x to n * n + n * 2 - n. ".repeat(250);
    let script = format!(
        "function down {{ parameter n. if n = 0 return 0. if n = 1 {{ {body} }} return down(n - 1) + 1. }}"
    );
    Folder::with_main(&format!("{script} print down(4900)."))
        .everywhere("")
        .printed("4900\n");
}

#[test]
fn a_function_is_gone_after_a_reboot() {
    let main = r#"
        if not exists("flag") { log 1 to "flag". runpath("0:/lib"). }
        for i in range(2) print answer().
        reboot."#;
    let folder = Folder::with(&[
        ("main.ks", main),
        ("lib.ks", "local n is 42. function answer { return n. }"),
    ]);
    let ran = folder.everywhere("--boot");
    assert_eq!(ran.output, "42\n42\n");
    ran.failed(1, "there is no variable, function or lock named `answer`");
}

#[test]
fn a_string_can_grow_by_many_small_steps() {
    let script =
        r#"set s to "". for i in range(100000) set s to s + "0123456789". print s:length."#;
    Folder::with_main(script)
        .everywhere("--max-memory 8M")
        .printed("1000000\n");
}
