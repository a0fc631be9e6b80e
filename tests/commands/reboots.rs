//! After a REBOOT, code is used again only where compiling it anew would give the same.

use crate::support::Folder;

const BOOTS: &str =
    r#"log "" to "1:/boots". set boots to open("1:/boots"):size. if boots > 4 shutdown."#;

#[test]
fn a_file_that_has_not_changed_is_not_compiled_again() {
    let folder = Folder::with_main(&format!("{BOOTS} clearscreen(). print boots. reboot."));
    let run = folder.kerbo("run main.ks --boot");
    run.printed("1\n2\n3\n4\n");
    assert_eq!(run.errors.matches("warning[").count(), 1, "{}", run.errors);
}

#[test]
fn a_file_means_what_the_files_before_it_in_this_boot_make_it_mean() {
    let main =
        format!(r#"{BOOTS} runpath("0:/first" + mod(boots, 3)). runpath("0:/user"). reboot."#);
    let folder = Folder::with(&[
        ("main.ks", &main),
        ("first0.ks", r#"set answer to "variable"."#),
        ("first1.ks", r#"function answer { return "function". }"#),
        ("first2.ks", r#"lock answer to "lock"."#),
        ("user.ks", "print answer."),
    ]);
    folder
        .everywhere("--boot")
        .printed("function\nlock\nvariable\nfunction\n");
}

#[test]
fn a_file_that_has_changed_is_compiled_again() {
    let rewrite =
        r#"deletepath("1:/made.ks"). log "print " + mod(boots, 3) + "." to "1:/made.ks"."#;
    Folder::with_main(&format!("{BOOTS} {rewrite} run made. reboot."))
        .everywhere("--boot")
        .printed("1\n2\n0\n1\n");
}
