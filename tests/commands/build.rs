//! Executables and the other things that `kerbo build` writes.

use std::fs;

use crate::support::{Folder, Run};

#[test]
fn an_executable_needs_no_script_and_interprets_none() {
    let source = Folder::with(&[
        (
            "main.ks",
            "parameter which. runpath(\"lib/\" + which). runpath(\"lib/user\"). print exists(\"lib/user.ks\").",
        ),
        ("lib/first.ks", "function answer { return 42. }"),
        ("lib/second.ks", "set answer to \"a variable\"."),
        ("lib/user.ks", "print answer."),
    ]);
    let elsewhere = Folder::with(&[]);
    let program = elsewhere.path().join("program");
    source
        .kerbo(&format!("build main.ks -o '{}'", program.display()))
        .printed("");
    drop(source);

    let run = |arguments| Run::of(elsewhere.command_of(&program, arguments).env("PATH", ""));
    run("--native-only first").printed("42\nTrue\n");
    run("--native-only second").printed("a variable\nTrue\n");

    elsewhere.write("lib/user.ks", b"print answer + 1.");
    run("first").printed("43\nTrue\n");
    run("--native-only first").failed(1, "there is no native code for lib/user.ks");
}

#[test]
fn every_benchmark_is_right_as_an_executable_that_interprets_nothing() {
    let programs = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs");
    let folder = Folder::with(&[]);
    for line in fs::read_to_string(format!("{programs}/sizes.tsv"))
        .unwrap()
        .lines()
        .skip(1)
    {
        let [name, size, checksum, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let main = format!("{programs}/{name}/main.ks");
        let checksum = format!("{checksum}\n");
        folder.kerbo(&format!("build '{main}'")).printed("");
        Run::of(
            folder
                .command_of(folder.path().join("main"), "--native-only")
                .arg(size),
        )
        .printed(&checksum);
        folder
            .kerbo(&format!("run '{main}' {size}"))
            .printed(&checksum);
    }
}

#[test]
fn every_idiom_is_right_in_an_executables_code() {
    let idioms = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/idioms");
    let folder = Folder::with(&[]);
    let sizes = fs::read_to_string(format!("{idioms}/sizes.tsv")).unwrap();
    for line in sizes.lines().skip(1) {
        let [name, size, checksum, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        folder
            .kerbo(&format!(
                "run --engine whole '{idioms}/{name}/main.ks' {size}"
            ))
            .printed(&format!("{checksum}\n"));
    }
}

#[test]
fn a_script_written_at_run_time_changes_what_a_carried_name_means() {
    let main = "log \"function answer { return 1. }\" to \"1:/made.ks\". runpath(\"1:/made\"). runpath(\"user\").";
    Folder::with(&[("main.ks", main), ("user.ks", "print answer.")])
        .everywhere("")
        .printed("1\n");
}

#[test]
fn a_broken_or_missing_library_is_a_warning_until_it_is_run() {
    let folder = Folder::with(&[
        ("main.ks", "print 1. if false run absent. run broken."),
        ("broken.ks", "print 1 == 2."),
    ]);
    let built = folder.kerbo("build --emit obj main.ks");
    built.failed(0, "broken.ks:1:10: warning");
    built.failed(0, "the archive has no script `absent`");
    folder.everywhere("").failed(1, "broken.ks:1:10: error");
}

#[test]
fn objects_are_of_the_format_and_processor_asked_for() {
    let folder = Folder::with_main(
        "function f { parameter x. return mod(x, 3) + floor(x) + v(x, 1, 2):mag. } print f(4).",
    );
    let formats: [(&str, usize, &[u8]); 6] = [
        ("x86_64-unknown-linux-gnu", 18, &[0x3E, 0]),
        ("aarch64-unknown-linux-gnu", 18, &[0xB7, 0]),
        ("x86_64-pc-windows-msvc", 0, &[0x64, 0x86]),
        ("aarch64-pc-windows-msvc", 0, &[0x64, 0xAA]),
        (
            "x86_64-apple-darwin",
            0,
            &[0xCF, 0xFA, 0xED, 0xFE, 7, 0, 0, 1],
        ),
        (
            "aarch64-apple-darwin",
            0,
            &[0xCF, 0xFA, 0xED, 0xFE, 12, 0, 0, 1],
        ),
    ];
    for (target, offset, mark) in formats {
        folder
            .kerbo(&format!("build main.ks --emit obj --target {target}"))
            .printed("");
        assert!(
            fs::read(folder.path().join("main.o")).unwrap()[offset..].starts_with(mark),
            "{target}"
        );
    }
    folder
        .kerbo("build main.ks --emit obj --target wasm32-unknown-unknown")
        .failed(2, "ELF, COFF and Mach-O");
    folder
        .kerbo("build main.ks --target aarch64-pc-windows-msvc")
        .failed(2, "--emit obj");
}

#[test]
fn arithmetic_is_machine_code() {
    let folder = Folder::with_main("parameter x. print x * x + 1.");
    let emit = |form| {
        folder
            .kerbo(&format!(
                "build main.ks --emit {form} --target x86_64-unknown-linux-gnu"
            ))
            .output
    };
    assert!(emit("ir").contains("binary[*] v"));
    assert!(emit("clif").contains("fmul"));
    assert!(!emit("asm").contains("vmulsd"));
    assert!(emit("asm").contains("mulsd"));
}

#[test]
fn a_failed_build_leaves_everything_as_it_was() {
    let folder = Folder::with(&[("main.ks", "print 1."), ("main", "the old program")]);
    let with_linker = |linker| Run::of(folder.command("build main.ks").env("CC", linker));
    with_linker("no-such-linker").failed(2, "install");
    with_linker("false").failed(2, "the linker `false` failed");
    folder
        .kerbo("build main.ks -o main.ks")
        .failed(2, "would replace a script");
    folder
        .kerbo("build main.ks -o nowhere/main")
        .failed(2, "cannot write nowhere/main");
    assert_eq!(folder.names(), ["main", "main.ks"]);
    assert_eq!(folder.read("main"), "the old program");
}
