//! How a release's kerbo carries the two forms of its runtime. The build script reads this file too.
//!
//! Every build needs the prelinked runtime, so that is deflated, which is quick to undo. The library
//! is seldom needed, and holds much the same code. With the prelinked runtime as its dictionary,
//! LZMA brings it to a third of its deflated size.
#![allow(
    dead_code,
    reason = "the build script compresses, and the library expands"
)]

use std::io::{self, Read, Write};

use lzma_rust2::{Lzma2Options, Lzma2Reader, Lzma2Writer};

/// It reaches from the library's code back to the prelinked runtime's.
const DICTIONARY_BYTES: u32 = 16 << 20;

pub fn compress_prelinked(prelinked: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec(prelinked, 8)
}

pub fn expand_prelinked(compressed: &[u8]) -> io::Result<Vec<u8>> {
    miniz_oxide::inflate::decompress_to_vec(compressed)
        .map_err(|error| io::Error::other(error.to_string()))
}

pub fn compress_library(library: &[u8], prelinked: &[u8]) -> io::Result<Vec<u8>> {
    let mut options = Lzma2Options::with_preset(2);
    options.lzma_options.dict_size = DICTIONARY_BYTES;
    options.lzma_options.preset_dict = dictionary(prelinked).map(Vec::from);
    let mut writer = Lzma2Writer::new(Vec::new(), options);
    writer.write_all(library)?;
    writer.finish()
}

pub fn expand_library(compressed: &[u8], prelinked: &[u8]) -> io::Result<Vec<u8>> {
    let mut library = Vec::new();
    Lzma2Reader::new(compressed, DICTIONARY_BYTES, dictionary(prelinked))
        .read_to_end(&mut library)?;
    Ok(library)
}

/// Some platforms have no prelinked runtime.
fn dictionary(prelinked: &[u8]) -> Option<&[u8]> {
    (!prelinked.is_empty()).then_some(prelinked)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CODE: &[u8] = include_bytes!("compression.rs");

    #[test]
    fn both_forms_come_back_whole() -> io::Result<()> {
        assert_eq!(expand_prelinked(&compress_prelinked(CODE))?, CODE);
        let library = [b"!<arch>\n", CODE].concat();
        let alone = compress_library(&library, &[])?;
        let after_code = compress_library(&library, CODE)?;
        assert_eq!(expand_library(&alone, &[])?, library);
        assert_eq!(expand_library(&after_code, CODE)?, library);
        assert!(after_code.len() < alone.len() / 10);
        Ok(())
    }
}
