//! `--boot`, REBOOT and SHUTDOWN.

use crate::run;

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
    let ended = run(&[("probe.ks", boot), ("lib.ks", "print \"loading\".")], &["--boot", "x"], "");
    let expected = [
        "loading",
        "1:/boot/probe.ks 2 False 0",
        "loading",
        "1:/boot/probe.ks 4 False 10",
        "fired",
        "loading",
        "1:/boot/probe.ks 6 False 20",
    ];
    assert_eq!((ended.status, ended.output.lines().collect()), (Some(0), expected.to_vec()), "{}", ended.errors);
}

#[test]
fn a_script_can_choose_the_next_boot_file() {
    let install = r#"print core:bootfilename. copypath("next", "1:/"). set core:bootfilename to "next.ks". reboot."#;
    let ended = run(&[("install.ks", install), ("next.ks", "print path(). print 1/0.")], &[], "");
    assert_eq!((ended.status, ended.output.as_str()), (Some(1), "None\n1:/\n"));
    assert!(ended.errors.contains("1:/next.ks:1"), "{}", ended.errors);
}

#[test]
fn a_reboot_with_no_boot_file_ends_the_program() {
    let ended = run(&[("main.ks", "print 1. reboot. print 2.")], &[], "");
    assert_eq!((ended.status, ended.output.as_str()), (Some(0), "1\n"));
    assert!(ended.errors.contains("no boot file"), "{}", ended.errors);
}

#[test]
fn endless_rebooting_takes_game_time() {
    assert_eq!(run(&[("main.ks", "reboot.")], &["--boot", "--max-time", "1"], "").status, Some(3));
}
