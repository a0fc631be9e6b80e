//! Works out the ABI stamp: a hash of kerbo's version, and of the sources that generated code and
//! its image rely on. It is the same on every platform, so that one can build for another.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const SOURCES: [&str; 4] = [
    "src",
    "../engine/src/image",
    "../../runtime/src/builtins/fast",
    "../../runtime/src/vm",
];

fn main() -> io::Result<()> {
    let mut files = Vec::new();
    for folder in SOURCES {
        println!("cargo::rerun-if-changed={folder}");
        find_sources(Path::new(folder), &mut files)?;
    }
    files.sort();
    let mut text = env::var("CARGO_PKG_VERSION").map_err(io::Error::other)?;
    for file in files {
        // A checkout on Windows may have other line ends.
        text += &fs::read_to_string(file)?.replace('\r', "");
    }
    println!("cargo::rustc-env=KERBO_STAMP={:016x}", fnv_1a(&text));
    Ok(())
}

fn find_sources(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            find_sources(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    Ok(())
}

/// The standard library's hasher may change between releases of Rust.
fn fnv_1a(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}
