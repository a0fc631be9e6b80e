//! Compiled files, and telling what kind a file is.
//!
//! A compiled file of kerbo's is [`MAGIC`], a version byte, and the source in gzip. Code is made
//! when it is run, so one file suits every engine and every later release, and its errors still
//! show their lines.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use kerbo_encoding::{Encoding, detect};

use super::store::check_size;

const MAGIC: &[u8] = b"\x89kerbo";
const VERSION: u8 = 1;

/// How the game's compiled files start: packed, and in older releases plain.
const GAME_MAGICS: [&[u8]; 2] = [b"\x1F\x8B\x08\x00", b"k\x03XE"];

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
            Some(start) if GAME_MAGICS.contains(&start.as_slice()) => Self::CompiledByGame,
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

pub fn pack(source: &str) -> Vec<u8> {
    [MAGIC, &[VERSION], &compress(source.as_bytes())].concat()
}

/// The source in a file, compiled or not. The error completes "cannot run FILE: ".
pub fn unpack(bytes: &[u8]) -> Result<(String, Encoding), String> {
    if Category::of(bytes) == Category::CompiledByGame {
        return Err(
            "the game compiled it, and kerbo needs the source: put the .ks file beside it"
                .to_owned(),
        );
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
