//! The terminal when its input and output are pipes.

use crate::support::Folder;

#[test]
fn the_output_is_plain_lines() {
    let script = r#"
        clearscreen.
        print terminal:width + "x" + terminal:height at (3, 9).
        hudtext("Lift-off", 1, 2, 20, red, false).
        hudtext("Lift-off", 1, 2, 20, red, false).
        hudtext("Orbit", 1, 2, 20, red, true).
    "#;
    let ended = Folder::with_main(script).kerbo("run main.ks");
    assert_eq!(ended.output, "50x36\nHUD: Orbit\n");
    assert_eq!(ended.errors.matches("HUD: Lift-off").count(), 1);
}

#[test]
fn keys_are_read_until_the_input_ends() {
    let script = "until false {\n print unchar(terminal:input:getchar()).\n}";
    let ended = Folder::with_main(script).kerbo_with_input("run main.ks", "é\r\n");
    assert_eq!(
        ended
            .exits(1)
            .says(&["main.ks:2", "input has ended"])
            .output,
        "233\n13\n"
    );
}
