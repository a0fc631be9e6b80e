//! Links the runtime's library as a program that lacks only its scripts.
//!
//! The linker is called through `rustc`, so this needs nothing that Rust does not need itself.

use std::path::Path;
use std::process::{Command, Output};
use std::{env, fs};

use crate::{Result, watch};

#[path = "../../compiler/native/src/link/libraries.rs"]
mod libraries;

const MAIN: &str = "cli/executable/prelinked.rs";

/// With no dynamic library, a program starts sooner and runs on any Linux.
const LINUX_STATIC: &[&str] = &[
    "-Ctarget-feature=+crt-static",
    "-Clink-arg=-Wl,-Bstatic,--start-group,-lm,-lpthread,-ldl,-lgcc_eh,-lgcc,-lc,--end-group",
];
const LINUX_DYNAMIC: &[&str] = &["-Clink-arg=-lgcc_s", "-Clink-arg=-lc"];

/// All programs would share the runtime's build ID, and `perf` would take one for another.
const LINUX: &[&str] = &[
    "-Crelocation-model=static",
    "-Clink-arg=-Wl,--build-id=none",
];

/// A whole page of headers leaves room for those of more sections.
const MINGW: &[&str] = &["-Clink-arg=-Wl,--file-alignment=4096"];
const MSVC: &[&str] = &["-Clink-arg=/FILEALIGN:4096"];

/// The program's bytes. There are none for a platform that the built-in linker does not know.
pub fn prelink(library: &Path, out: &Path) -> Result<Vec<u8>> {
    watch(Path::new(MAIN));
    let program = out.join("prelinked.exe");
    let link = |system_libraries: &[&str], flags: &[&str]| {
        rustc(library, system_libraries, flags, &program)
    };
    let ended = match env::var("TARGET")?.as_str() {
        "x86_64-unknown-linux-gnu" => {
            let ended = link(&[], &[LINUX, LINUX_STATIC].concat())?;
            if ended.status.success() {
                ended
            } else {
                println!("cargo::warning=with no static glibc, executables will need a shared one");
                link(libraries::UNIX, &[LINUX, LINUX_DYNAMIC].concat())?
            }
        }
        "x86_64-pc-windows-gnu" => link(libraries::MINGW, MINGW)?,
        "x86_64-pc-windows-msvc" => link(libraries::MSVC, MSVC)?,
        _ => return Ok(Vec::new()),
    };
    if !ended.status.success() {
        let said = String::from_utf8_lossy(&ended.stderr);
        return Err(format!("the runtime did not link:\n{said}").into());
    }
    Ok(fs::read(program)?)
}

fn rustc(library: &Path, system_libraries: &[&str], flags: &[&str], to: &Path) -> Result<Output> {
    let mut rustc = Command::new(env::var("RUSTC")?);
    // Link-time optimisation hides this program's panic handler, which would clash with the library's.
    rustc.args([
        MAIN,
        "--edition=2024",
        "-O",
        "-Clto",
        "-Cpanic=abort",
        "-Cstrip=symbols",
    ]);
    rustc.args(["--target", &env::var("TARGET")?, "-o"]).arg(to);
    rustc.arg(format!("-Clink-arg={}", library.display()));
    rustc.args(
        system_libraries
            .iter()
            .map(|name| format!("-Clink-arg={name}")),
    );
    rustc.args(flags);
    if let Ok(linker) = env::var("RUSTC_LINKER") {
        rustc.arg(format!("-Clinker={linker}"));
    }
    rustc.args(env::var("CARGO_ENCODED_RUSTFLAGS")?.split_terminator('\x1F'));
    Ok(rustc.output()?)
}
