//! The runtime's static library.
//!
//! Stable Cargo cannot hand one package's static library to another, so this runs Cargo again, with
//! a target folder of its own.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::{Result, is_release, watch};

/// For the pass over the whole program. Each crate has done its own inlining by then, and what is
/// marked `#[inline]` still is. This saves 0.2 MB, and flights run 0.3% more instructions.
const LESS_INLINING: [&str; 2] = ["--", "-Cllvm-args=-inline-threshold=25"];

pub fn build(out: &Path) -> Result<PathBuf> {
    let target = env::var("TARGET")?;
    let (profile, profile_folder) = if is_release() {
        ("runtime", "runtime")
    } else {
        ("dev", "debug")
    };
    // It lies beside the outer build's `build` folder, to outlast this script's fingerprint.
    let target_folder = out
        .ancestors()
        .find(|folder| folder.ends_with("build"))
        .map_or(out.join("target"), |it| {
            it.with_file_name("runtime-library")
        });

    let status = Command::new(env::var("CARGO")?)
        .args(["rustc", "--locked", "--package", "kerbo-executable"])
        .args(["--crate-type", "staticlib", "--profile", profile])
        .args(["--target", &target, "--target-dir"])
        .arg(&target_folder)
        .args(is_release().then_some(LESS_INLINING).into_iter().flatten())
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()?;
    if !status.success() {
        return Err("the runtime's library did not build".into());
    }
    let name = if target.ends_with("msvc") {
        "kerbo_executable.lib"
    } else {
        "libkerbo_executable.a"
    };
    let library = target_folder.join(target).join(profile_folder).join(name);
    watch_sources(
        &fs::read_to_string(library.with_extension("d"))?,
        &target_folder,
    );
    Ok(library)
}

/// Watches just what went into the library, as Cargo has listed it in a rule for `make`.
fn watch_sources(rule: &str, target_folder: &Path) {
    let mut inputs = BTreeSet::from(["Cargo.lock", "Cargo.toml"].map(PathBuf::from));
    for word in rule.trim().replace("\\ ", "\0").split(' ').skip(1) {
        let source = PathBuf::from(word.replace('\0', " "));
        if !source.starts_with(target_folder) {
            let mut manifests = source.ancestors().map(|folder| folder.join("Cargo.toml"));
            inputs.extend(manifests.find(|manifest| manifest.is_file()));
            inputs.insert(source);
        }
    }
    for input in inputs {
        watch(&input);
    }
}

/// A copy at `copy` without debug data, bitcode and the sections `also`. If this Rust lacks the tool
/// for that, it is the library itself.
pub fn stripped(library: &Path, also: &[&str], copy: PathBuf) -> Result<PathBuf> {
    let rustc = env::var("RUSTC")?;
    let sysroot = Command::new(rustc).args(["--print", "sysroot"]).output()?;
    let sysroot = PathBuf::from(String::from_utf8(sysroot.stdout)?.trim_end());
    let tools = sysroot
        .join("lib/rustlib")
        .join(env::var("HOST")?)
        .join("bin");
    let sections = [".llvmbc", ".llvmcmd"].iter().chain(also);
    let stripping = Command::new(tools.join("rust-objcopy"))
        .env("LD_LIBRARY_PATH", sysroot.join("lib"))
        .arg("--strip-debug")
        .args(sections.map(|section| format!("--remove-section={section}")))
        .args([library, &copy])
        .output();
    if stripping.is_ok_and(|ended| ended.status.success()) {
        return Ok(copy);
    }
    println!("cargo::warning=rust-objcopy did not strip the runtime, so kerbo will be larger");
    Ok(library.to_owned())
}
