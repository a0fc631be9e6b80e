//! The `main` of a built executable. The root package's build script makes this crate a static library.
#![allow(unsafe_code)]

use std::slice;
use std::sync::Arc;

use clap::Parser;
use kerbo_driver::{Compiled, Engine, Image, Launch, Refusal, RunOptions, Status};
use kerbo_runtime::vm::abi::Code;

/// A Kerboscript program, compiled by kerbo
#[derive(Parser)]
#[command(version, allow_negative_numbers = true)]
struct Arguments {
    /// The script's arguments: each a number, true, false or text
    #[arg(value_name = "ARG")]
    arguments: Vec<String>,

    #[command(flatten)]
    options: RunOptions,
}

/// Runs the program, and returns its exit status.
///
/// # Safety
/// The arguments must be an object file's image, and its table of as many functions as the image lists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kerbo_main(
    image: *const u8,
    image_length: usize,
    functions: *const Code,
) -> i32 {
    // SAFETY: the caller's promise.
    let compiled = Image::from_bytes(unsafe { slice::from_raw_parts(image, image_length) }).map(
        |image| unsafe {
            let code = slice::from_raw_parts(functions, image.functions.len()).to_vec();
            Compiled::new(image, code)
        },
    );
    let compiled = compiled
        .ok_or_else(|| Refusal::usage("this program was linked with another version's runtime"));
    compiled.and_then(run).unwrap_or_else(Refusal::report) as i32
}

fn run(compiled: Compiled) -> Result<Status, Refusal> {
    kerbo_driver::signals::survive_failed_writes();
    let Arguments { arguments, options } = Arguments::parse();
    let entry = compiled.entry(options.archive.as_deref())?;
    Launch {
        arguments,
        ..Launch::new(entry, Engine::Compiled(Arc::new(compiled)), options)
    }
    .run()
}
