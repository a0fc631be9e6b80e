//! A script that an executable carries runs natively, however it reaches the processor.

use crate::support::{Folder, Run, in_repository};

const LIBRARY: &str = "// Ünïcode.\nfunction f {\n  return 1.\n}\n";

/// Runs `main.ks` with no file interpreted, and checks that the interpreter gives the same.
#[track_caller]
fn natively(folder: &Folder, options: &str) -> Run {
    let run = |engine| {
        let run = folder.kerbo(&format!(
            "run main.ks --read-only --summary summary.json {options} --engine {engine}"
        ));
        let opcodes = folder.read_json("summary.json")["opcodes"].clone();
        (run, opcodes)
    };
    let (native, native_opcodes) = run("whole --native-only");
    let (interpreted, opcodes) = run("interp");
    assert_eq!(
        (native.status, &native.output),
        (interpreted.status, &interpreted.output),
        "{native:#?}"
    );
    assert_eq!(native_opcodes, opcodes);
    native
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        text.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|latin| latin as u8).collect(),
    ]
}

#[test]
fn whatever_its_line_ends_and_encoding() {
    let folder = Folder::with_main("runoncepath(\"lib.ks\"). print f().");
    for line_end in ["\n", "\r\n", "\r"] {
        for bytes in encodings(&LIBRARY.replace('\n', line_end)) {
            folder.write("lib.ks", bytes);
            natively(&folder, "").printed("1\n");
        }
    }
}

#[test]
fn a_string_that_spans_lines_keeps_the_line_ends_of_its_volume() {
    let main = "run lib. copypath(\"lib\", \"1:/\"). runpath(\"1:/lib\").";
    let folder = Folder::with_main(main);
    for bytes in encodings("print \"a\r\nb\":length.\r\n") {
        folder.write("lib.ks", bytes);
        natively(&folder, "").exits(0);
    }
}

#[test]
fn wherever_it_is_copied_or_compiled_to() {
    for (steps, path) in [
        ("copypath(\"lib\", \"1:/\").", "1:/lib"),
        ("copypath(\"lib\", \"1:/a/other.ks\").", "1:/a/other"),
        ("movepath(\"lib\", \"0:/moved.ks\").", "moved"),
        ("compile \"lib\" to \"1:/packed.ksm\".", "1:/packed"),
        ("compile lib.", "lib.ksm"),
        (
            "log open(\"lib\"):readall:string to \"1:/logged.ks\".",
            "1:/logged",
        ),
    ] {
        let folder = Folder::with_main(&format!("{steps} runpath(\"{path}\"). print f()."));
        folder.write("lib.ks", LIBRARY.replace('\n', "\r\n"));
        natively(&folder, "").printed("1\n");
    }
}

#[test]
fn however_many_copies_are_loaded() {
    let main =
        "for n in range(5) { copypath(\"lib\", \"1:/c\" + n + \".ks\"). runpath(\"1:/c\" + n). }
        runpath(\"1:/c0\"). run lib. print twice().";
    let library = "runoncepath(\"0:/base\"). local own is scriptpath():name. lock height to own.
        function twice { return own + base(). }
        function bare { return base. }
        local function show { print own. } show(). print defined base.";
    let folder = Folder::with(&[
        ("main.ks", main),
        ("lib.ks", library),
        ("base.ks", "function base { return 2. }"),
    ]);
    natively(&folder, "")
        .exits(0)
        .prints(&["c0.ks", "c1.ks", "c4.ks", "c0.ks", "lib.ks"]);
}

#[test]
fn a_copy_that_runs_another_gets_its_own_path_back() {
    let library = "parameter inner is \"\". if inner <> \"\" runpath(inner). print scriptpath():name. print 1 / inner:length.";
    let main = "copypath(\"lib\", \"1:/a.ks\"). copypath(\"lib\", \"1:/b.ks\"). runpath(\"1:/a\", \"1:/b\").";
    let folder = Folder::with(&[("main.ks", main), ("lib.ks", library)]);
    natively(&folder, "").failed(1, "1:/b.ks:1:");
    folder.write("lib.ks", library.replace("print 1 / inner:length.", ""));
    natively(&folder, "").printed("b.ks\na.ks\n");
}

#[test]
fn the_entry_script_can_run_itself() {
    let main = "parameter n is 2.\r\nfunction f { return n. }\r\nrunoncepath(\"lib\").\r\n\
        if n > 0 runpath(\"main\", n - 1).\r\nprint f + g().";
    let folder = Folder::with(&[("main.ks", main), ("lib.ks", "function g { return 10. }")]);
    natively(&folder, "").exits(0);
}

#[test]
fn after_a_reboot_in_another_order() {
    let main = "if exists(\"1:/second\") {\r\n runpath(\"0:/b\"). runpath(\"0:/a\"). runpath(\"1:/a\"). }\r\n\
        else { log 1 to \"1:/second\". copypath(\"0:/a\", \"1:/\"). runpath(\"0:/a\"). runpath(\"0:/b\"). reboot. }";
    let a = "function shared { return \"a\". }\r\nprint shared.";
    let b = "function shared { return \"b\". }\r\nprint shared.";
    let folder = Folder::with(&[("main.ks", main), ("a.ks", a), ("b.ks", b)]);
    natively(&folder, "--boot").printed("a\na\nb\nb\nb\n");
}

#[test]
fn on_another_processor() {
    let folder = Folder::with(&[
        ("main.ks", "if exists(\"lookout.ks\") wait 1."),
        ("lookout.ks", "function f { return 1. }\r\nprint f."),
    ]);
    for name in ["scenario.toml", "rocket.toml"] {
        let example = in_repository("examples/processors").join(name);
        folder.write(name, std::fs::read(example).unwrap());
    }
    natively(&folder, "--scenario scenario.toml").printed("[lookout] 1\n");
}

#[test]
fn an_interpreted_file_is_named_with_the_reason() {
    let copy = "run lib. copypath(\"lib\", \"1:/\"). runpath(\"1:/lib\").";
    let write =
        "log \"function f { return 2. }\" to \"1:/made.ks\". runpath(\"1:/made\"). run lib.";
    for (main, library, note) in [
        (
            write,
            "",
            "1:/made.ks is interpreted: no carried script has this text",
        ),
        (
            write,
            "print f.",
            "lib.ks is interpreted: a name in it is now a function or lock",
        ),
        (
            copy,
            "local function f { print scriptpath(). } f().",
            "calls SCRIPTPATH",
        ),
        (copy, "on sas { print 1. }", "it has an ON trigger"),
        (
            copy,
            "run base. set base2 to { return base. }.",
            "has become a function or lock",
        ),
    ] {
        let folder = Folder::with(&[
            ("main.ks", main),
            ("lib.ks", library),
            ("base.ks", "function base {}"),
        ]);
        let expected = folder.kerbo("run main.ks --engine interp").exits(0);
        let silent = folder.kerbo("run main.ks --engine whole");
        assert!(
            silent.output == expected.output && !silent.errors.contains("interpreted"),
            "{silent:#?}"
        );
        folder
            .kerbo("run main.ks --engine whole --show-interpreted")
            .failed(0, note);
        folder
            .kerbo("run main.ks --engine whole --native-only")
            .failed(1, "there is no native code for");
    }
}
