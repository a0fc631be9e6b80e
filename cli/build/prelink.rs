//! Links the runtime's library as a program that lacks only its scripts.
//!
//! The linker is called through `rustc`, so this needs nothing that Rust does not need itself.

use std::path::Path;
use std::process::{Command, Output};
use std::{env, fs};

use crate::library::stripped;
use crate::{Result, is_release, watch};

#[path = "../../compiler/native/src/link/libraries.rs"]
mod libraries;

const MAIN: &str = "cli/executable/prelinked.rs";

/// All programs would share the runtime's build ID, and `perf` would take one for another.
const LINUX: &[&str] = &["-Wl,--build-id=none"];

/// With no dynamic library, a program starts sooner and runs on any Linux.
const LINUX_STATIC: &[&str] =
    &["-Wl,-Bstatic,--start-group,-lm,-lpthread,-ldl,-lgcc_eh,-lgcc,-lc,--end-group"];
const LINUX_DYNAMIC: &[&str] = &["-lgcc_s", "-lc"];

/// A whole page of headers leaves room for those of more sections.
const MINGW: &[&str] = &["-Wl,--file-alignment=4096"];
const MSVC: &[&str] = &["/FILEALIGN:4096"];

/// The program's bytes. There are none for a platform that the built-in linker does not know.
pub fn prelink(library: &Path, out: &Path) -> Result<Vec<u8>> {
    watch(Path::new(MAIN));
    let program = out.join("prelinked.exe");
    let ended = match env::var("TARGET")?.as_str() {
        "x86_64-unknown-linux-gnu" => link_for_linux(library, out, &program)?,
        "x86_64-pc-windows-gnu" => {
            rustc(library, &[libraries::MINGW, MINGW], &program)?.output()?
        }
        "x86_64-pc-windows-msvc" => rustc(library, &[libraries::MSVC, MSVC], &program)?.output()?,
        _ => return Ok(Vec::new()),
    };
    if !ended.status.success() {
        let said = String::from_utf8_lossy(&ended.stderr);
        return Err(format!("the runtime did not link:\n{said}").into());
    }
    Ok(fs::read(program)?)
}

fn link_for_linux(library: &Path, out: &Path, program: &Path) -> Result<Output> {
    // A release's runtime aborts on a panic, so it can do without half a megabyte of unwind tables.
    let unneeded: &[&str] = if is_release() { &[".eh_frame"] } else { &[] };
    let library = stripped(library, unneeded, out.join("prelinked.a"))?;
    // At a fixed address, it has nothing to relocate as it starts.
    let fixed = "-Crelocation-model=static";
    let ended = rustc(&library, &[LINUX, LINUX_STATIC], program)?
        .args([fixed, "-Ctarget-feature=+crt-static"])
        .output()?;
    if ended.status.success() {
        return Ok(ended);
    }
    println!("cargo::warning=with no static glibc, executables will need a shared one");
    let mut dynamic = rustc(&library, &[LINUX, libraries::UNIX, LINUX_DYNAMIC], program)?;
    Ok(dynamic.arg(fixed).output()?)
}

fn rustc(library: &Path, linker_arguments: &[&[&str]], program: &Path) -> Result<Command> {
    let mut rustc = Command::new(env::var("RUSTC")?);
    // Link-time optimisation hides this program's panic handler, as the library has one too.
    rustc.args([MAIN, "--edition=2024", "-O", "-Clto"]);
    rustc.args(["-Cpanic=abort", "-Cstrip=symbols"]);
    rustc
        .args(["--target", &env::var("TARGET")?, "-o"])
        .arg(program);
    rustc.arg(format!("-Clink-arg={}", library.display()));
    for argument in linker_arguments.concat() {
        rustc.arg(format!("-Clink-arg={argument}"));
    }
    if let Ok(linker) = env::var("RUSTC_LINKER") {
        rustc.arg(format!("-Clinker={linker}"));
    }
    rustc.args(env::var("CARGO_ENCODED_RUSTFLAGS")?.split_terminator('\x1F'));
    Ok(rustc)
}
