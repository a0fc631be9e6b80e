//! Flies one ascent script with several pitch-over angles at once, and compares the results.
//!
//! Run it with `cargo run --example embed`.

use std::thread;

use kerbo::{Engine, Error, Options, Program, Source, Value};

const ASCENT: &str = r#"
parameter pitch.
lock throttle to 1.
lock steering to heading(90, 90).
stage.
wait until ship:verticalspeed > 60.
lock steering to heading(90, pitch).
wait 20.
print "downrange at " + round(ship:groundspeed) + " m/s".
set score to rate(ship:apoapsis, ship:groundspeed).
"#;

fn main() -> Result<(), Error> {
    let source = Source::text("ascent.ks", ASCENT);
    for diagnostic in kerbo::check(&source)? {
        eprintln!("{diagnostic}");
    }
    let program = &Program::new(source, Engine::Native)?;
    thread::scope(|scope| {
        for pitch in [85.0, 80.0, 75.0] {
            scope.spawn(move || match fly(program, pitch) {
                Ok(result) => println!("{pitch}°: {result}"),
                Err(error) => eprintln!("{}", error.report()),
            });
        }
    });
    Ok(())
}

fn fly(program: &Program, pitch: f64) -> Result<String, Error> {
    let mut options = Options::default();
    options.max_time = Some(120.0);
    let mut finished = program
        .run()
        .options(options)
        .argument(pitch)
        .function("rate", |arguments| match arguments {
            [Value::Number(apoapsis), Value::Number(speed)] => {
                Ok((apoapsis / 100.0 + speed).into())
            }
            _ => Err("it takes two numbers".into()),
        })
        .execute()?;
    if let Some(error) = finished.error() {
        return Err(error.clone());
    }
    let score = finished
        .evaluate("round(score)")?
        .as_number()
        .unwrap_or_default();
    Ok(format!(
        "{}, which scores {score}",
        finished.output().trim()
    ))
}

#[test]
fn a_steeper_turn_gains_more_ground_speed() -> Result<(), Error> {
    let program = Program::new(Source::text("ascent.ks", ASCENT), Engine::Native)?;
    let speed = |pitch| {
        let result = fly(&program, pitch)?;
        Ok::<_, Error>(result.split(' ').find_map(|word| word.parse::<u32>().ok()))
    };
    assert!(speed(75.0)? > speed(85.0)? && speed(85.0)? > Some(0));
    main()
}
