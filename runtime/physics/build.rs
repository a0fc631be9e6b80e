//! Sorts the tables of parts by name and compresses them, as every executable carries them.
//!
//! Each pack holds a few parts, so that a run inflates little more than the parts that it uses.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const TABLES: &str = "data/parts";
const HEADING: &str = "\nPART {\n\tname = ";

/// The bytes of text at which a pack is closed. Larger ones compress better and inflate slower.
const PACK: usize = 8192;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={TABLES}");
    let parts = read_parts()?;
    let (mut packs, mut index, mut text) = (Vec::new(), Vec::new(), String::new());
    for (place, (name, block)) in parts.iter().enumerate() {
        text += HEADING;
        text += block;
        if text.len() >= PACK || place + 1 == parts.len() {
            index.push((name, packs.len()));
            packs.extend(miniz_oxide::deflate::compress_to_vec(text.as_bytes(), 10));
            text.clear();
        }
    }
    let names = Vec::from_iter(parts.keys().map(String::as_str)).join("\n");
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("parts.packs"), packs)?;
    fs::write(folder.join("parts.names"), names)?;
    Ok(fs::write(
        folder.join("parts.index"),
        format!("&{index:?}"),
    )?)
}

/// By name, what follows the heading of each part.
fn read_parts() -> Result<BTreeMap<String, String>, Box<dyn Error>> {
    let mut parts = BTreeMap::new();
    for entry in fs::read_dir(TABLES)? {
        let path = entry?.path();
        if path.extension().is_none_or(|extension| extension != "cfg") {
            continue;
        }
        for block in fs::read_to_string(path)?
            .replace('\r', "")
            .split(HEADING)
            .skip(1)
        {
            let name = block.lines().next().unwrap_or_default();
            if parts.insert(name.to_owned(), block.to_owned()).is_some() {
                return Err(format!("{TABLES} has {name} twice").into());
            }
        }
    }
    Ok(parts)
}
