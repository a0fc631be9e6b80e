//! An executable's command line, and the run of its program.

use std::mem::ManuallyDrop;
use std::slice;
use std::sync::Arc;

use clap::Parser;
use kerbo_cli_common::{RunArguments, Status, conclude, report, signals};
use kerbo_engine::{CompiledImage, Engine, Error, Image};
use kerbo_run::value::Value;
use kerbo_run::{Launch, Recorded, closing_status, describe_profile};
use kerbo_runtime::vm::abi::Code;

/// A Kerboscript program, compiled by kerbo
#[derive(Parser)]
#[command(version, allow_negative_numbers = true)]
#[command(mut_arg("show_interpreted", |argument| argument.hide(false)))]
struct Arguments {
    /// The script's arguments: each a number, true, false or text
    #[arg(value_name = "ARG")]
    arguments: Vec<String>,

    #[command(flatten)]
    run: RunArguments,
}

/// Runs the program, and returns its exit status.
///
/// # Safety
/// The arguments must be an object file's image, and a table of as many functions as the image
/// lists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kerbo_main(
    image: *const u8,
    image_length: usize,
    functions: *const Code,
) -> i32 {
    // SAFETY: the caller promises that these are the image's bytes.
    let bytes = unsafe { slice::from_raw_parts(image, image_length) };
    let Some(image) = Image::from_bytes(bytes) else {
        return report(&wrong_runtime()) as i32;
    };
    // SAFETY: the caller promises that this is the image's table, and its code is never unmapped.
    let compiled = unsafe {
        let code = slice::from_raw_parts(functions, image.functions.len()).to_vec();
        CompiledImage::new(image, code)
    };
    run(compiled).unwrap_or_else(|error| report(&error)) as i32
}

fn run(compiled: CompiledImage) -> Result<Status, Error> {
    signals::survive_failed_writes();
    let Arguments { arguments, run } = Arguments::parse();
    let entry = compiled.entry(run.archive.as_deref())?;
    let launch = Launch {
        arguments: arguments
            .iter()
            .map(|text| Value::from_argument(text))
            .collect(),
        interrupt: signals::interrupt(),
        ..Launch::new(entry, Engine::Compiled(Arc::new(compiled)), run.options())
    };
    signals::listen();
    let Recorded { finished, written } = launch.record()?;
    // The process is about to end, which frees the heap faster.
    let mut finished = ManuallyDrop::new(finished);
    let remarks = [
        closing_status(&mut finished.machine),
        describe_profile(&finished.machine),
    ];
    Ok(conclude(
        finished.error().as_ref(),
        remarks,
        written.err().as_ref(),
    ))
}

pub fn wrong_runtime() -> Error {
    Error::input("this program was linked with another version's runtime")
}
