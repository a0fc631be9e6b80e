//! `--boot`, REBOOT and SHUTDOWN.

use crate::support::Folder;

#[test]
fn a_reboot_keeps_the_volumes_and_the_clock_and_nothing_else() {
    let boot = r#"
        parameter word.
        runoncepath("0:/lib").
        log word to "count".
        print scriptpath() + " " + open("count"):size + " " + (defined leftover) + " " + floor(time:seconds).
        if open("count"):size = 6 { shutdown. }
        set leftover to 1.
        when time:seconds > 15 and defined leftover then { print "fired". }
        wait 10.
        cd("0:/").
        reboot.
    "#;
    let ended = Folder::with(&[("probe.ks", boot), ("lib.ks", "print \"loading\".")])
        .kerbo("run probe.ks --boot x");
    let expected = [
        "loading",
        "1:/boot/probe.ks 2 False 0",
        "loading",
        "1:/boot/probe.ks 4 False 10",
        "fired",
        "loading",
        "1:/boot/probe.ks 6 False 20",
    ];
    assert_eq!(
        (ended.status, ended.output.lines().collect()),
        (Some(0), expected.to_vec()),
        "{}",
        ended.errors
    );
}

#[test]
fn a_script_can_choose_the_next_boot_file() {
    let install = r#"print core:bootfilename. copypath("next", "1:/"). set core:bootfilename to "next.ks". reboot."#;
    let ended = Folder::with(&[
        ("install.ks", install),
        ("next.ks", "print path(). print 1/0."),
    ])
    .kerbo("run install.ks");
    assert_eq!(ended.exits(1).says(&["1:/next.ks:1"]).output, "None\n1:/\n");
}

#[test]
fn a_reboot_with_no_boot_file_ends_the_program() {
    Folder::with_main("print 1. reboot. print 2.")
        .kerbo("run main.ks")
        .says(&["no boot file"])
        .printed("1\n");
}

#[test]
fn endless_rebooting_takes_game_time() {
    Folder::with_main("reboot.")
        .kerbo("run main.ks --boot --max-time 1")
        .exits(3);
}
