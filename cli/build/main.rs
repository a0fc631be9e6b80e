//! Makes the runtime of executables, which the `kerbo` binary carries in two forms: a static library
//! for the system's linker, and a prelinked program for the built-in one.
//!
//! `KERBO_RUNTIME_LIBRARY` names a static library to start from, which saves building one. If that
//! file is empty, kerbo carries no runtime.

#[path = "../library/link/compression.rs"]
mod compression;
mod library;
mod prelink;

use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut carried_library = Vec::new();
    let mut prelinked = Vec::new();
    if let Some(library) = find_library(&out)? {
        let library = library::stripped(&library, &[], out.join("stripped.a"))?;
        prelinked = prelink::prelink(&library, &out)?;
        carried_library = fs::read(library)?;
    }
    // A debug build would take long to compress and to expand.
    println!("cargo::rustc-check-cfg=cfg(compressed_runtime)");
    if is_release() && !carried_library.is_empty() {
        println!("cargo::rustc-cfg=compressed_runtime");
        carried_library = compression::compress_library(&carried_library, &prelinked)?;
        if !prelinked.is_empty() {
            prelinked = compression::compress_prelinked(&prelinked);
        }
    }
    fs::write(out.join("runtime-library"), carried_library)?;
    fs::write(out.join("runtime-prelinked"), prelinked)?;
    Ok(())
}

fn find_library(out: &Path) -> Result<Option<PathBuf>> {
    println!("cargo::rerun-if-env-changed=KERBO_RUNTIME_LIBRARY");
    if let Some(given) = env::var_os("KERBO_RUNTIME_LIBRARY").map(PathBuf::from) {
        watch(&given);
        return Ok((given.metadata()?.len() > 0).then_some(given));
    }
    // Clippy never links, and would lint the inner build too.
    if env::var_os("CLIPPY_ARGS").is_some() {
        println!("cargo::rerun-if-env-changed=CLIPPY_ARGS");
        return Ok(None);
    }
    library::build(out).map(Some)
}

fn is_release() -> bool {
    env::var("PROFILE").is_ok_and(|profile| profile == "release")
}

fn watch(file: &Path) {
    println!("cargo::rerun-if-changed={}", file.display());
}
