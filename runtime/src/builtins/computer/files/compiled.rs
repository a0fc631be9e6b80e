//! Compiled files, and telling what kind a file is.
//!
//! COMPILE writes the game's bytecode, which the loader makes and reads. Kerbo's first release had
//! a format of its own: [`MAGIC`], a version byte, and the source in gzip.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use kerbo_encoding::{Encoding, detect};

use super::store::check_size;
use crate::vm::machine::Script;

const MAGIC: &[u8] = b"\x89kerbo";
const VERSION: u8 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Category {
    TooShort,
    Ascii,
    Binary,
    CompiledByKerbo,
    CompiledByGame,
}

impl Category {
    pub fn of(bytes: &[u8]) -> Self {
        match bytes.first_chunk::<4>() {
            None => Self::TooShort,
            Some(_) if bytes.starts_with(MAGIC) => Self::CompiledByKerbo,
            Some(start) if Script::of_bytecode("", start).is_some() => Self::CompiledByGame,
            Some(start)
                if start
                    .iter()
                    .all(|byte| matches!(byte, b'\t' | b'\n' | b'\r' | 32..128)) =>
            {
                Self::Ascii
            }
            Some(_) => Self::Binary,
        }
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::TooShort | Self::Ascii)
    }

    /// As FileContent's TYPE gives it.
    pub fn name(self) -> &'static str {
        match self {
            Self::TooShort => "TOOSHORT",
            Self::Ascii => "ASCII",
            Self::Binary => "BINARY",
            Self::CompiledByKerbo | Self::CompiledByGame => "KSM",
        }
    }
}

/// Only for a loader that cannot make the game's bytecode.
pub fn pack(source: &str) -> Vec<u8> {
    [MAGIC, &[VERSION], &compress(source.as_bytes())].concat()
}

/// The source in a file, plain or in kerbo's own format. The error completes "cannot run FILE: ".
pub fn unpack(bytes: &[u8]) -> Result<(String, Encoding), String> {
    if Category::of(bytes) == Category::CompiledByGame {
        return Err("it is compiled for the game, and only its source will do here".to_owned());
    }
    match bytes.strip_prefix(MAGIC) {
        None => Ok(detect(bytes)),
        Some([VERSION, packed @ ..]) => {
            match decompress(packed, |length| check_size(length as u64)) {
                Ok(source) => Ok(detect(&source)),
                Err(error) => Err(format!("it is damaged ({error}); compile it again")),
            }
        }
        Some(_) => Err("another release of kerbo compiled it; compile it again".to_owned()),
    }
}

pub fn compress(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    // Writing to memory cannot fail.
    encoder
        .write_all(bytes)
        .and_then(|()| encoder.finish())
        .unwrap_or_default()
}

/// A little gzip can hold a great deal, so `check` is asked about the length as it grows.
pub fn decompress(
    packed: &[u8],
    mut check: impl FnMut(usize) -> io::Result<()>,
) -> io::Result<Vec<u8>> {
    const STEP: u64 = 1 << 20;
    let mut decoder = GzDecoder::new(packed);
    let mut bytes = Vec::new();
    while decoder.by_ref().take(STEP).read_to_end(&mut bytes)? > 0 {
        check(bytes.len())?;
    }
    Ok(bytes)
}
