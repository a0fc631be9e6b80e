//! Sources, streams, flights and threads.

use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, fs, thread};

use kerbo::{Emit, Engine, Fallback, Options, Outcome, Program, Source, Start, Target, Value};

use crate::{ENGINES, program, run};

#[test]
fn an_archive_in_memory_is_new_for_each_run() {
    let source = Source::text(
        "main.ks",
        "runpath(\"lib/a\"). print exists(\"made\"). log 1 to made.",
    )
    .with_file("lib/a.ks", "print scriptpath():name.\r\n");
    let mut options = Options::default();
    options.fallback = Fallback::Fail;
    for engine in ENGINES {
        let program = Program::new(source.clone(), engine).unwrap();
        for _ in 0..2 {
            let finished = program.run().options(options.clone()).execute().unwrap();
            assert_eq!(finished.error(), None);
            assert_eq!(finished.output(), "a.ks\nFalse\n");
        }
    }
}

#[test]
fn a_source_on_disk_has_its_folder_as_the_archive() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("main.ks"),
        "run lib. log f() to out.txt.",
    )
    .unwrap();
    fs::write(folder.path().join("lib.ks"), "function f { return 7. }").unwrap();
    let source = Source::open(folder.path().join("main"), None).unwrap();
    assert_eq!(kerbo::check(&source).unwrap(), []);
    let finished = Program::new(source, Engine::Native)
        .unwrap()
        .run()
        .execute()
        .unwrap();
    assert_eq!(finished.outcome(), Outcome::Ended);
    assert_eq!(
        fs::read_to_string(folder.path().join("out.txt"))
            .unwrap()
            .trim(),
        "7"
    );

    let source = Source::text("typed.ks", "run lib. print f().").with_archive(folder.path());
    let finished = Program::new(source.unwrap(), Engine::Jit)
        .unwrap()
        .run()
        .execute();
    assert_eq!(finished.unwrap().output(), "7\n");
}

#[test]
fn input_is_supplied_and_notes_are_captured() {
    let text = "print terminal:input:getchar(). hudtext(\"hi\", 1, 1, 1, red, false). reboot.";
    let finished = program(text, Engine::Jit)
        .run()
        .input("x")
        .execute()
        .unwrap();
    assert_eq!(finished.output(), "x\n");
    let notes = finished.notes();
    assert!(
        notes[0] == "HUD: hi" && notes[1].contains("no boot file"),
        "{notes:?}"
    );
    assert_eq!(run(text, Engine::Jit).outcome(), Outcome::Error);
}

/// Runs this test again in a process whose streams can be seen.
#[test]
fn nothing_is_printed() {
    const IS_CHILD: &str = "KERBO_TEST_IS_CHILD";
    if env::var_os(IS_CHILD).is_some() {
        let text =
            "print \"MARK\". hudtext(\"MARK\", 1, 1, 1, red, false). stage. wait 5. print MARK.";
        for engine in ENGINES {
            assert_eq!(run(text, engine).outcome(), Outcome::Error);
        }
        return;
    }
    let mut child = Command::new(env::current_exe().unwrap());
    let ended = child
        .args(["nothing_is_printed", "--nocapture"])
        .env(IS_CHILD, "1")
        .output()
        .unwrap();
    let output = String::from_utf8_lossy(&ended.stdout);
    assert!(
        output.contains("1 passed") && !output.contains("MARK"),
        "{ended:?}"
    );
    assert_eq!(String::from_utf8_lossy(&ended.stderr), "");
}

#[test]
fn a_flag_stops_only_its_own_run() {
    for engine in ENGINES {
        let program = program(
            "parameter n. begun(). until n = 0 { set n to n - 1. }",
            engine,
        );
        let flag = Arc::new(AtomicBool::new(false));
        let to_set = flag.clone();
        let stop = move |_: &[Value]| {
            to_set.store(true, Ordering::Relaxed);
            Ok(0.into())
        };
        let stopped = program
            .run()
            .argument(-1)
            .function("begun", stop)
            .interrupt_on(flag);
        assert_eq!(stopped.execute().unwrap().outcome(), Outcome::Interrupted);
        let other = program
            .run()
            .argument(9)
            .function("begun", |_| Ok(0.into()));
        assert_eq!(other.execute().unwrap().outcome(), Outcome::Ended);
    }
}

#[test]
fn one_compiled_program_flies_alike_on_many_threads() {
    let text = "lock steering to retrograde. lock throttle to 1. if maxthrust = 0 stage. wait 100.";
    let mut options = Options::default();
    options.flight.start = Some(Start::orbit("Mun", 20e3, 20e3).unwrap());
    options.until = Some("periapsis < 10000".into());
    let fly = |program: &Program| {
        let finished = program.run().options(options.clone()).execute().unwrap();
        assert_eq!(finished.outcome(), Outcome::Until, "{finished:?}");
        (finished.flight().unwrap().clone(), finished.opcodes())
    };
    let expected = fly(&program(text, Engine::Interpreter));
    assert!(expected.0.body == "Mun" && expected.0.periapsis < 10e3);
    let native = program(text, Engine::Native);
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(fly(&native), expected));
        }
    });
}

#[test]
fn a_build_gives_its_product_and_its_warnings() {
    let source = Source::text("main.ks", "if false run absent.");
    let target: Target = "x86_64-unknown-linux-gnu".parse().unwrap();
    let artifact = kerbo::build(&source, Emit::Object, &target).unwrap();
    assert!(artifact.bytes.starts_with(b"\x7FELF"));
    assert!(artifact.warnings[0].contains("no script `absent`"));
    assert!("riscv64gc-unknown-linux-gnu".parse::<Target>().is_err());
}
