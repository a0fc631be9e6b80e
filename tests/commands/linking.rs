//! The two linkers, and the runtimes that they are given.
#![cfg(all(target_os = "linux", target_arch = "x86_64"))]

use std::fs;

use crate::support::{Folder, Run, in_repository};

const SCRIPT: &str = "function cube { parameter x. return x ^ 3. } print cube(2) + mod(7.5, 2).";
const PRINTED: &str = "9.5\n";

fn run(folder: &Folder, program: &str) -> Run {
    Run::of(&mut folder.command_of(folder.path().join(program), ""))
}

/// A folder with the script, and with the prelinked runtime as `runtime`.
fn with_runtime() -> (Folder, Vec<u8>) {
    let folder = Folder::with_main(SCRIPT);
    folder.kerbo("runtime runtime").printed("");
    let runtime = fs::read(folder.path().join("runtime")).unwrap();
    (folder, runtime)
}

fn change_stamp(file: &mut [u8]) {
    let stamp = kerbo_startup::STAMP.to_le_bytes();
    for word in file.chunks_exact_mut(8).filter(|word| **word == stamp) {
        word[0] ^= 1;
    }
}

#[test]
fn the_mun_example_is_built_and_flown_with_no_other_program() {
    let folder = Folder::with(&[]);
    let arguments = format!("build '{}'", in_repository("examples/mun.ks").display());
    Run::of(folder.command(&arguments).env("PATH", "").env_remove("CC")).printed("");
    let options = "--native-only --vessel munar --summary flight.json";
    Run::of(
        folder
            .command_of(folder.path().join("mun"), options)
            .env("PATH", ""),
    )
    .exits(0)
    .prints(&["Lift-off", "Mun"]);
    assert_eq!(folder.read_json("flight.json")["body"], "Kerbin");
}

#[test]
fn a_program_runs_whatever_its_linker_and_processor() {
    let folder = Folder::with_main(SCRIPT);
    for options in ["--linker builtin", "--linker system -g", "--cpu native -g"] {
        folder
            .kerbo(&format!("build main.ks {options}"))
            .printed("");
        run(&folder, "main").printed(PRINTED);
    }
}

#[test]
fn the_option_for_the_linker_wins_over_the_environment() {
    let folder = Folder::with_main(SCRIPT);
    Run::of(
        folder
            .command("build main.ks --linker builtin")
            .env("CC", "false"),
    )
    .printed("");
}

#[test]
fn a_build_is_repeated_to_the_byte() {
    let folder = Folder::with_main(SCRIPT);
    let [first, second] = ["first", "second"].map(|name| {
        folder
            .kerbo(&format!("build main.ks -g --linker builtin -o {name}"))
            .printed("");
        fs::read(folder.path().join(name)).unwrap()
    });
    assert!(first == second);
}

#[test]
fn an_object_is_linked_by_hand_and_its_stamp_is_checked() {
    let folder = Folder::with_main(SCRIPT);
    folder.kerbo("build main.ks --emit obj").printed("");
    folder.kerbo("runtime --library libkerbo.a").printed("");
    let link = || Run::of(&mut folder.command_of("cc", "main.o libkerbo.a -lm -o main")).exits(0);
    link();
    run(&folder, "main").printed(PRINTED);

    let mut object = fs::read(folder.path().join("main.o")).unwrap();
    change_stamp(&mut object);
    folder.write("main.o", object);
    link();
    run(&folder, "main").failed(2, "another version's runtime");
}

#[test]
fn a_runtime_from_a_file_is_used_and_kept() {
    let (folder, runtime) = with_runtime();
    folder.kerbo("build main.ks --runtime runtime").printed("");
    run(&folder, "main").printed(PRINTED);
    folder
        .kerbo("build main.ks --runtime runtime -o runtime")
        .failed(2, "it is the runtime");
    assert!(fs::read(folder.path().join("runtime")).unwrap() == runtime);
}

#[test]
fn an_unfit_runtime_is_refused_and_an_older_program_stays() {
    let (folder, mut runtime) = with_runtime();
    folder.kerbo("build main.ks --linker builtin").printed("");
    folder.write("empty", "");
    folder.write("half", &runtime[..runtime.len() / 2]);
    change_stamp(&mut runtime);
    folder.write("older", runtime);
    fs::copy(folder.path().join("main"), folder.path().join("used")).unwrap();
    let names = folder.names();
    for (options, words) in [
        ("absent", "cannot read absent"),
        ("empty", "is damaged"),
        ("half", "is damaged"),
        ("/bin/sh", "is not one of kerbo's"),
        ("older", "another version"),
        ("used", "already holds a program"),
        ("runtime --linker system", "not for that linker"),
        (
            "runtime --target x86_64-pc-windows-gnu",
            "for Windows on x86-64, and the runtime for Linux",
        ),
    ] {
        folder
            .kerbo(&format!("build main.ks -o main --runtime {options}"))
            .failed(2, words);
    }
    assert_eq!(folder.names(), names);
    run(&folder, "main").printed(PRINTED);
}

#[test]
fn a_build_that_runs_out_of_room_leaves_the_older_program() {
    let folder = Folder::with(&[("main.ks", SCRIPT), ("main", "the old program")]);
    folder
        .kerbo_within(&["-f 1000"], "build main.ks --linker builtin")
        .failed(2, "cannot write main");
    assert_eq!(folder.names(), ["main", "main.ks"]);
    assert_eq!(folder.read("main"), "the old program");
}

#[test]
fn another_platform_needs_its_runtime_and_has_no_native_processor() {
    let folder = Folder::with_main(SCRIPT);
    let arguments = "build main.ks --target x86_64-pc-windows-gnu";
    folder.kerbo(arguments).failed(2, "--runtime");
    folder
        .kerbo(&format!("{arguments} --cpu native"))
        .failed(2, "only for this computer's platform");
}
