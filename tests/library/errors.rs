//! Errors as data.

use kerbo::{Engine, ErrorKind, Options, Program, Source, Start};

use crate::{ENGINES, program, run};

#[test]
fn a_scripts_error_has_its_place_and_its_stack() {
    for engine in ENGINES {
        let finished = run("function f {\n  return 1 / 0.\n}\nf().", engine);
        let error = finished.error().unwrap();
        assert_eq!(error.kind(), ErrorKind::Runtime);
        assert!(error.to_string().starts_with("main.ks:2:"), "{error}");
        let stack = Vec::from_iter(
            error
                .stack()
                .iter()
                .map(|it| (&*it.routine, it.location.line)),
        );
        assert_eq!(stack, [("function f", 2), ("the file's body", 4)]);
    }
}

#[test]
fn a_file_that_does_not_compile_has_diagnostics_whenever_it_is_found() {
    let source = Source::text("main.ks", "run lib.").with_file("lib.ks", "print 1.\nprint 1 == 2.");
    let mut checked = kerbo::check(&source).unwrap();
    checked.retain(|diagnostic| diagnostic.is_error);
    assert_eq!(checked[0].location.file, "lib.ks");
    for engine in ENGINES {
        let finished = Program::new(source.clone(), engine)
            .unwrap()
            .run()
            .execute()
            .unwrap();
        let error = finished.error().unwrap();
        assert_eq!(error.kind(), ErrorKind::Compile);
        assert_eq!(error.diagnostics()[0].message, checked[0].message);
        assert_eq!(error.location().unwrap().to_string(), "0:/lib.ks:2:10");
        assert_eq!(error.stack()[0].location.file, "main.ks");
    }
    let error = Program::new(Source::text("main.ks", "print"), Engine::Native).unwrap_err();
    assert_eq!(error.diagnostics()[0].code, "syntax");
}

#[test]
fn a_host_function_fails_only_its_own_run() {
    for engine in ENGINES {
        let program = program("print 1. host().", engine);
        let refused = program
            .run()
            .function("host", |_| Err("no".into()))
            .execute()
            .unwrap();
        assert_eq!(refused.error().unwrap().message(), "HOST failed: no");
        let mut panicked = program
            .run()
            .function("host", |_| panic!("oh"))
            .execute()
            .unwrap();
        assert_eq!(panicked.error().unwrap().kind(), ErrorKind::Internal);
        assert_eq!(panicked.output(), "1\n");
        assert_eq!(panicked.evaluate("1 + 1"), Ok(2.into()));
    }
}

#[test]
fn a_run_that_cannot_begin_says_why() {
    type Change = fn(&mut Options);
    let changes: [(Change, &str); 4] = [
        (|options| options.ipu = Some(0), "ipu"),
        (|options| options.max_time = Some(f64::NAN), "max_time"),
        (|options| options.until = Some("1 +".into()), "--until:1:"),
        (
            |options| options.flight.vessel = Some("orbitter".into()),
            "did you mean `orbiter`",
        ),
    ];
    let program = program("", Engine::Jit);
    for (change, words) in changes {
        let mut options = Options::default();
        change(&mut options);
        let error = program.run().options(options).execute().unwrap_err();
        assert!(
            error.kind() == ErrorKind::Input && error.to_string().contains(words),
            "{error}"
        );
    }
    assert!(
        program
            .run()
            .function("sin", |_| Ok(0.into()))
            .execute()
            .is_err()
    );
    assert!(Start::orbit("Mun", f64::NAN, 0.0).is_err());
    assert!(Start::landed("Jool", 0.0, 0.0, 0.0).is_err());
}

#[test]
fn deep_nesting_does_not_overflow_the_callers_stack() {
    let nested = format!("{}1{}", "-(".repeat(100_000), ")".repeat(100_000));
    let text = format!("print {nested}.");
    assert!(kerbo::check(&Source::text("main.ks", &text)).unwrap()[0].is_error);
    let mut finished = run(&text, Engine::Jit);
    assert!(finished.error().is_some());
    assert!(finished.evaluate(&nested).is_err());
    let mut options = Options::default();
    options.until = Some(nested);
    assert!(
        program("", Engine::Jit)
            .run()
            .options(options)
            .execute()
            .is_err()
    );
}
