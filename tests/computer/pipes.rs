//! The terminal when its input and output are pipes.

use crate::run;

#[test]
fn the_output_is_plain_lines() {
    let script = r#"
        clearscreen.
        print terminal:width + "x" + terminal:height at (3, 9).
        hudtext("Lift-off", 1, 2, 20, red, false).
        hudtext("Lift-off", 1, 2, 20, red, false).
        hudtext("Orbit", 1, 2, 20, red, true).
    "#;
    let ended = run(&[("main.ks", script)], &[], "");
    assert_eq!(ended.output, "50x36\nHUD: Orbit\n");
    assert_eq!(ended.errors.matches("HUD: Lift-off").count(), 1);
}

#[test]
fn keys_are_read_until_the_input_ends() {
    let script = "until false {\n print unchar(terminal:input:getchar()).\n}";
    let ended = run(&[("main.ks", script)], &[], "é\r\n");
    assert_eq!((ended.status, ended.output.as_str()), (Some(1), "233\n13\n"));
    assert!(ended.errors.contains("main.ks:2") && ended.errors.contains("input has ended"), "{}", ended.errors);
}
