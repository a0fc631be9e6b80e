//! Values that cross between Rust and a script.

use kerbo::{Engine, ErrorKind, Value};

use crate::{ENGINES, program, run};

fn sample() -> Value {
    let record = vec![
        ("é".into(), Value::Vector([1.0, 2.0, 3.0])),
        (2.into(), true.into()),
    ];
    Value::List(vec![0.5.into(), "text".into(), Value::Lexicon(record)])
}

#[test]
fn a_value_survives_every_crossing_and_outlives_its_run() {
    for engine in ENGINES {
        let text =
            "parameter x. set Kept to echo(x). function same { parameter y. wait 1. return y. }";
        let run = program(text, engine).run().argument(sample());
        let mut finished = run
            .function("Echo", |it| Ok(it[0].clone()))
            .execute()
            .unwrap();
        let global = finished.global("KEPT").unwrap();
        let called = finished.call("same", &[sample()]).unwrap();
        assert_eq!(finished.evaluate("kept[2][2]"), Ok(true.into()));
        assert_eq!(finished.global("absent"), Ok(None));
        drop(finished);
        assert_eq!(global, Some(sample()));
        assert_eq!(called, sample());
    }
}

#[test]
fn arguments_outlast_a_reboot() {
    let mut options = kerbo::Options::default();
    options.boot = true;
    options.gc_stress = true;
    let text = "parameter x. print x[1]. if not exists(\"f\") { log 1 to f. reboot. }";
    let run = program(text, Engine::Jit)
        .run()
        .options(options)
        .argument(sample());
    assert_eq!(run.execute().unwrap().output(), "text\ntext\n");
}

#[test]
fn another_structure_comes_as_text_and_cannot_go_back() {
    let mut finished = run("set f to { parameter x. return x. }.", Engine::Jit);
    let ship = finished.evaluate("ship").unwrap();
    assert!(matches!(&ship, Value::Other { type_name, .. } if type_name == "Vessel"));
    for refused in [ship, f64::NAN.into()] {
        let error = finished.call("f", &[refused]).unwrap_err();
        assert!(
            error.message().contains("cannot be given to a script"),
            "{error}"
        );
    }
    assert_eq!(finished.call("f", &[1.into()]), Ok(1.into()));
}

#[test]
fn a_value_without_end_is_refused() {
    let text = "set loop to list(). loop:add(loop).
        set wide to \"x\":padleft(100000). for n in range(60) set wide to list(wide, wide).";
    let mut finished = run(text, Engine::Interpreter);
    assert_eq!(finished.error(), None);
    assert_eq!(
        finished.global("loop").unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert_eq!(
        finished.global("wide").unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn a_failed_question_does_not_spoil_the_next() {
    let mut finished = run("set x to 1.", Engine::Native);
    assert_eq!(
        finished.evaluate("x +").unwrap_err().kind(),
        ErrorKind::Compile
    );
    assert_eq!(
        finished.evaluate("x / 0").unwrap_err().kind(),
        ErrorKind::Runtime
    );
    assert!(finished.call("x", &[]).is_err());
    assert_eq!(finished.evaluate("x + 1"), Ok(2.into()));
    assert_eq!(finished.error(), None);
}
