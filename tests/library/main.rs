//! The `kerbo` library, as another program uses it.
#![allow(clippy::unwrap_used)]

mod errors;
mod runs;
mod values;

use kerbo::{Engine, Finished, Program, Source};

const ENGINES: [Engine; 4] = [
    Engine::Interpreter,
    Engine::Jit,
    Engine::Eager,
    Engine::Native,
];

fn program(text: &str, engine: Engine) -> Program {
    Program::new(Source::text("main.ks", text), engine).unwrap()
}

fn run(text: &str, engine: Engine) -> Finished {
    program(text, engine).run().execute().unwrap()
}
