//! COMPILE, `build --emit ksm`, and running what they and the game make.

use std::fs;

use crate::support::{Folder, in_repository, on_every_engine};

/// What kOS printed for the sampler, before it failed on line 20.
const SAMPLED: &str = "fired at 6\ngear True\n2 0.25\n3\n";

fn sampler(extension: &str) -> Vec<u8> {
    fs::read(in_repository("tests/formats/bytecode/sampler").with_extension(extension)).unwrap()
}

fn bytes_of(folder: &Folder, name: &str) -> Vec<u8> {
    fs::read(folder.path().join(name)).unwrap()
}

/// A folder in which each of `compiled` is there only as bytecode.
fn with_compiled(sources: &[(&str, &str)], compiled: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(sources);
    for (name, text) in compiled {
        folder.write("next.ks", text);
        let build = format!("build next.ks --emit ksm -o {name}");
        folder.kerbo(&build).printed("");
        fs::remove_file(folder.path().join("next.ks")).unwrap();
    }
    folder
}

#[test]
fn the_games_file_and_kerbos_run_alike_in_as_many_opcodes() {
    let folder = Folder::with(&[]);
    folder.write("theirs.ksm", sampler("ksm"));
    folder.write("ours.ks", sampler("ks"));
    folder.kerbo("build ours.ks --emit ksm").printed("");
    let opcodes = ["theirs", "ours"].map(|name| {
        let run = on_every_engine("--summary summary.json", |arguments| {
            folder.kerbo(&arguments.replace("main.ks", &format!("{name}.ksm")))
        });
        assert_eq!(run.output, SAMPLED);
        run.exits(1).says(&[&format!("{name}.ksm:20:"), "missing"]);
        folder.read_json("summary.json")["opcodes"]
            .as_u64()
            .unwrap()
    });
    assert_eq!(opcodes[0], opcodes[1]);
}

#[test]
fn compile_writes_what_the_game_can_read() {
    let folder = Folder::with(&[("main.ks", "compile lib. run lib."), ("lib.ks", "print 1.")]);
    folder.write("lib.ksm", sampler("ksm"));
    folder.kerbo("run main.ks").printed("1\n");
    folder
        .kerbo("build lib.ks --emit ksm -o built.ksm")
        .printed("");
    assert!(bytes_of(&folder, "lib.ksm").starts_with(b"\x1F\x8B\x08\x00"));
    assert_eq!(bytes_of(&folder, "lib.ksm"), bytes_of(&folder, "built.ksm"));
}

#[test]
fn bytecode_is_not_compiled_again() {
    let folder = with_compiled(
        &[("main.ks", "compile lib.ksm to other.ksm.")],
        &[("lib.ksm", "")],
    );
    folder.kerbo("run main.ks").failed(1, "compiled already");
    folder
        .kerbo("build lib.ksm --emit ksm")
        .failed(2, "compiled already");
}

#[test]
fn build_replaces_bytecode_but_no_source() {
    let folder = Folder::with(&[("main.ks", "print 1."), ("other.ks", "print 2.")]);
    folder.write("main.ksm", sampler("ksm"));
    folder.kerbo("build main.ks --emit ksm").printed("");
    folder.kerbo("run main.ksm").printed("1\n");
    for source in ["main.ks", "other.ks"] {
        folder
            .kerbo(&format!("build main.ks --emit ksm -o {source}"))
            .exits(2);
    }
    assert_eq!(folder.read("other.ks"), "print 2.");
    folder
        .kerbo("build main.ks --optimize")
        .failed(2, "--emit ksm");
}

#[test]
fn source_and_bytecode_call_each_other() {
    let main = "function shout { parameter text. return text + \"!\". }
        run lib({ parameter n. return n + 1. }).
        print counter()() + doubled().
        set base to 10. wait 0. print doubled().";
    let library = "parameter step. global base is step(1). print shout(\"in\").
        function counter { local n is 5. return { set n to step(n). return n. }. }
        lock doubled to base * 2.
        when base = 10 then print \"seen\".";
    let folder = with_compiled(&[("main.ks", main)], &[("lib.ksm", library)]);
    folder.everywhere("").printed("in!\n10\nseen\n20\n");
}

#[test]
fn loading_bytecode_takes_no_tick() {
    let main = "wait 0. local t is time:seconds. run lib. print time:seconds - t.";
    let folder = with_compiled(&[("main.ks", main)], &[("lib.ksm", "")]);
    folder.kerbo("run main.ks").printed("0\n");
}

#[test]
fn native_code_carries_bytecode_with_its_bytes() {
    let main = "copypath(\"lib.ksm\", \"1:/\"). runpath(\"1:/lib\"). print open(\"1:/lib\"):size.";
    let folder = with_compiled(&[], &[("main.ksm", main), ("lib.ksm", "print 1.")]);
    let expected = format!("1\n{}\n", bytes_of(&folder, "lib.ksm").len());
    folder
        .kerbo("run main --engine whole --native-only")
        .printed(&expected);
    folder
        .kerbo("run main.ksm --boot --engine interp")
        .exits(1)
        .says(&["lib.ksm"]);
}

#[test]
fn a_damaged_file_is_refused() {
    let whole = sampler("ksm");
    let mut flipped = whole.clone();
    flipped[whole.len() / 2] ^= 1;
    for damaged in [
        &whole[..whole.len() - 9],
        &whole[..4],
        &flipped,
        b"k\x03XE%A\x01%F\x07",
    ] {
        let folder = Folder::with_main("run lib.");
        folder.write("lib.ksm", damaged);
        for (command, status) in [
            ("run main.ks", 1),
            ("run lib.ksm", 2),
            ("build lib.ksm --emit ir", 2),
        ] {
            folder
                .kerbo(command)
                .failed(status, "lib.ksm: it is damaged");
        }
    }
}

#[test]
fn a_profile_shows_what_optimising_would_save() {
    let folder = Folder::with_main("for n in range(100) {\nprint 2 * 3 + 4.\n}");
    let run = folder.kerbo("run main.ks --profile").exits(0);
    run.says(&["with --optimize", "400", "main.ks:2"]);
}

#[test]
fn what_the_game_miscompiles_fails_only_where_it_does_there() {
    let folder = Folder::with(&[]);
    let fixture = in_repository("tests/formats/bytecode/oddities.ksm");
    folder.write("odd.ksm", fs::read(fixture).unwrap());
    let run = folder.kerbo("run odd.ksm").exits(1).says(&["odd.ksm:7:"]);
    assert_eq!(run.output, "0\n1\n");
}
