//! Arguments and run options.

use crate::support::Folder;

#[test]
fn arguments_are_numbers_booleans_or_text() {
    let folder = Folder::with_main(
        "parameter a, b, c, d. print a:typename + b:typename + c:typename + d:typename + a.",
    );
    folder
        .everywhere("-1.5e1 TRUE nan 1st")
        .printed("ScalarBooleanStringString-15\n");
    folder.everywhere("1").failed(1, "none is left for `b`");
}

#[test]
fn until_goes_on_after_the_program_and_costs_it_nothing() {
    let folder = Folder::with_main("set goal to 3. wait 0. print opcodesleft.");
    folder
        .everywhere("--until 'time:seconds > goal' --summary end.json")
        .printed("197\n");
    let summary = folder.read_json("end.json");
    assert_eq!(
        (
            summary["outcome"].as_str(),
            (summary["time"].as_f64().unwrap() * 50.0).round()
        ),
        (Some("until"), 151.0)
    );
    folder.everywhere("--until '1 +'").failed(2, "--until:1:");
}

#[test]
fn max_time_stops_a_loop_a_wait_and_a_recursion() {
    for script in [
        "until false { }",
        "wait 1e9.",
        "function f { parameter n. if n > 0 { f(n - 1). f(n - 1). } } f(60).",
    ] {
        Folder::with_main(script)
            .everywhere("--max-time 5")
            .failed(3, "stopped after 5 s");
    }
}

#[test]
fn ipu_and_seed_take_effect() {
    Folder::with_main("wait 0. print opcodesleft.")
        .everywhere("--ipu 1000")
        .printed("997\n");
    let folder = Folder::with_main("print random().");
    assert_ne!(
        folder.everywhere("--seed 1").output,
        folder.everywhere("--seed 2").output
    );
}

#[test]
fn the_archive_is_the_script_folder_of_the_game() {
    let folder = Folder::with(&[
        ("Ships/Script/boot/start.ks", "run lib."),
        ("Ships/Script/lib.ks", "print scriptpath()."),
    ]);
    let ran = folder.kerbo("run Ships/Script/boot/start");
    assert!(ran.output.ends_with(":/lib.ks\n"), "{ran:?}");
    folder
        .kerbo("run Ships/Script/lib.ks --archive nowhere")
        .failed(2, "cannot use nowhere as the archive");
    folder
        .kerbo("run absent.ks")
        .failed(2, "cannot read absent.ks");
}
