//! `kerbo fmt`, `kerbo check --fix` and `kerbo.toml`.

use std::fs;

use crate::support::{Folder, Run};

#[test]
fn fmt_formats_what_parses_and_leaves_the_rest() {
    let folder = Folder::with(&[
        ("a.ks", "print 1 == 2."),
        ("lib/b.ks", "if a{\nstage.}"),
        ("c.ks", "stage.\n"),
    ]);
    let listed = folder.kerbo("fmt --check lib c.ks").exits(1);
    assert_eq!(listed.output.replace('\\', "/"), "lib/b.ks\n");
    folder
        .kerbo("fmt . --indent 2")
        .failed(1, "a.ks:1:10: error");
    assert_eq!(folder.read("a.ks"), "print 1 == 2.");
    assert_eq!(folder.read("lib/b.ks"), "if a {\n  stage.\n}\n");
    folder.kerbo("fmt --check --indent 2 lib").printed("");
    folder
        .kerbo_with_input("fmt - --keyword-case upper", "print  1.\r\n")
        .printed("PRINT 1.\r\n");
    folder.kerbo("fmt none.ks").failed(2, "cannot read none.ks");
}

#[test]
fn fmt_and_fix_keep_a_files_encoding() {
    let folder = Folder::with(&[]);
    for (command, expected) in [
        ("fmt", &b"set r to 1. // 5\xB0\r\n"[..]),
        ("check --fix", b"set  my_r to 1. // 5\xB0\r\n"),
    ] {
        folder.write("a.ks", b"set  r to 1. // 5\xB0\r\n");
        folder.kerbo(&format!("{command} a.ks")).exits(0);
        assert_eq!(fs::read(folder.path().join("a.ks")).unwrap(), expected);
    }
}

#[cfg(unix)]
#[test]
fn fmt_and_fix_replace_a_file_whole_with_its_permissions_and_links() {
    use std::io::Read;
    use std::os::unix::fs::{PermissionsExt, symlink};

    const OLD: &str = "set  r to 1.";
    for (command, new) in [("fmt", "set r to 1.\n"), ("check --fix", "set  my_r to 1.")] {
        let folder = Folder::with(&[("real.txt", OLD), ("hard.ks", OLD)]);
        let path = |name| folder.path().join(name);
        fs::set_permissions(path("real.txt"), fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real.txt", path("soft.ks")).unwrap();
        fs::hard_link(path("hard.ks"), path("twin.txt")).unwrap();
        let mut reader = fs::File::open(path("real.txt")).unwrap();

        folder.kerbo(&format!("{command} soft.ks hard.ks")).exits(0);
        assert_eq!(
            [folder.read("real.txt"), folder.read("twin.txt")],
            [new, new]
        );
        assert!(path("soft.ks").is_symlink());
        assert_eq!(
            path("real.txt").metadata().unwrap().permissions().mode() & 0o777,
            0o640
        );
        assert_eq!(
            folder.names(),
            ["hard.ks", "real.txt", "soft.ks", "twin.txt"]
        );
        let mut seen = String::new();
        reader.read_to_string(&mut seen).unwrap();
        assert_eq!(
            seen, OLD,
            "a reader of the old file never sees a part of the new one"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let old = "print  1.\n".repeat(1000);
    let folder = Folder::with(&[("a.ks", &old)]);
    folder
        .kerbo_within(&["-f 1"], "fmt a.ks")
        .failed(2, "cannot write a.ks");
    assert_eq!((folder.read("a.ks"), folder.names().len()), (old, 1));
}

#[test]
fn fix_mends_what_is_certain_and_says_why_it_leaves_the_rest() {
    let folder = Folder::with(&[
        ("main.ks", "run lib.\nprint r == 2\nprint r(0, 0, 0):roll."),
        ("lib.ks", "set r to 2."),
        ("old.ks", "set altitude to 1."),
    ]);
    let says = [
        "fixed ",
        "`r` is now `my_r`",
        "2 edits",
        "old.ks:1:5: note: no fix is certain for `altitude`",
    ];
    folder.kerbo("check --fix .").exits(1).says(&says);
    folder.kerbo("run main.ks").printed("True\n0\n");
}

const CONFIG: &str = "\
version = 1
archive = 'scripts'
ipu = 300
orbit = 'Mun,20000'
clobber-builtins = true

[run]
ipu = 400

[fmt]
indent = 'tab'

[warnings]
unknown-name = 'deny'
unused-local = 'allow'
";

#[test]
fn kerbo_toml_gives_defaults_and_the_command_line_wins() {
    let folder = Folder::with(&[
        ("kerbo.toml", CONFIG),
        ("scripts/lib.ks", "set r to config:ipu."),
        ("scripts/go/main.ks", "run lib. print r + body:name."),
        (
            "scripts/a_test.ks",
            "function test_ipu { assert_equal(config:ipu, 300). }",
        ),
    ]);
    let elsewhere = |line| {
        Run::of(
            folder
                .command(line)
                .current_dir(folder.path().join("scripts/go")),
        )
    };
    elsewhere("run main.ks").printed("400Mun\n");
    elsewhere("run main.ks --ipu 500 --landed Duna,0,0").printed("500Duna\n");
    elsewhere("run main.ks --no-config").failed(1, "lib");
    folder.kerbo("test").exits(0);
    folder
        .kerbo_with_input("fmt -", "{\nstage.}")
        .printed("{\n\tstage.\n}\n");
}

#[test]
fn kerbo_toml_sets_the_level_of_each_warning() {
    let folder = Folder::with(&[
        ("kerbo.toml", CONFIG),
        ("scripts/a.ks", "local idle is 1. print nothing."),
    ]);
    let denied = folder.kerbo("check scripts").exits(1);
    assert!(!denied.errors.contains("unused-local"));
    folder
        .kerbo("check scripts --warn unknown-name")
        .exits(0)
        .says(&["unknown-name"]);
    folder
        .kerbo("check scripts --allow unknown-name --deny unused-local")
        .failed(1, "unused-local");
}

#[test]
fn a_mistake_in_kerbo_toml_names_its_place() {
    let folder = Folder::with_main("print 1.");
    for (text, words) in [
        (
            "\nvesel = 'probe'",
            "kerbo.toml:2:1: `vesel` is not a run option",
        ),
        (
            "[fmt]\nindnet = 2",
            "kerbo.toml:2:1: `indnet` is not an option of `kerbo fmt`; did you mean `indent`?",
        ),
        ("[fly]\nipu = 200", "`fly` is not a command"),
        ("ipu = 5", "kerbo.toml:1:1: invalid value '5' for `ipu`"),
        ("boot = 'yes'", "`boot` takes true or false"),
        (
            "[warnings]\nunused = 'allow'",
            "`unused` is not the code of a warning",
        ),
        (
            "orbit = 'Mun,9000'\nlanded = 'Mun,0,0'",
            "kerbo.toml: the argument",
        ),
    ] {
        folder.write("kerbo.toml", text);
        folder.kerbo("run main.ks").failed(2, words);
    }
    folder.write_zeroes("kerbo.toml", 2 << 20);
    folder.kerbo("run main.ks").failed(3, "limit of 1 MiB");
}
