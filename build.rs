//! Builds the runtime's static library, which the `kerbo` binary carries inside itself.
//!
//! Stable Cargo cannot hand one package's static library to another, so this runs Cargo again, with
//! a target folder of its own. `KERBO_RUNTIME_LIBRARY` names a library to carry instead, which
//! saves that time.

use std::env;
use std::error::Error;
use std::path::PathBuf;
use std::process::Command;

const SOURCES: [&str; 12] = [
    "Cargo.lock",
    "Cargo.toml",
    "grammar",
    "runtime",
    "tools/run",
    "tools/scenario",
    "cli/common",
    "cli/executable",
    "compiler/engine",
    "compiler/interp",
    "compiler/ir",
    "compiler/sema",
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=KERBO_RUNTIME_LIBRARY");
    let library = match env::var_os("KERBO_RUNTIME_LIBRARY") {
        Some(library) => library.into(),
        // Clippy never links, and would lint the inner build too.
        None if env::var_os("CLIPPY_ARGS").is_some() => empty_library()?,
        None => build_library()?,
    };
    println!(
        "cargo::rustc-env=KERBO_RUNTIME_LIBRARY={}",
        library.display()
    );
    Ok(())
}

fn empty_library() -> Result<PathBuf, Box<dyn Error>> {
    let library = PathBuf::from(env::var("OUT_DIR")?).join("empty");
    std::fs::write(&library, [])?;
    println!("cargo::rerun-if-env-changed=CLIPPY_ARGS");
    Ok(library)
}

fn build_library() -> Result<PathBuf, Box<dyn Error>> {
    for source in SOURCES {
        println!("cargo::rerun-if-changed={source}");
    }
    let target = env::var("TARGET")?;
    let (profile, folder) = if env::var("PROFILE")? == "release" {
        ("runtime", "runtime")
    } else {
        ("dev", "debug")
    };
    // Beside the outer build's own folders, so that it survives a change of this script's
    // fingerprint.
    let out_folder = PathBuf::from(env::var("OUT_DIR")?);
    let target_folder = out_folder
        .ancestors()
        .nth(3)
        .unwrap_or(&out_folder)
        .join("runtime-library");

    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args([
        "rustc",
        "--locked",
        "--package",
        "kerbo-executable",
        "--crate-type",
        "staticlib",
    ]);
    cargo
        .args(["--profile", profile, "--target", &target])
        .arg("--target-dir")
        .arg(&target_folder);
    if !cargo
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()?
        .success()
    {
        return Err("the runtime's library did not build".into());
    }
    let name = if target.ends_with("msvc") {
        "kerbo_executable.lib"
    } else {
        "libkerbo_executable.a"
    };
    Ok(target_folder.join(target).join(folder).join(name))
}
