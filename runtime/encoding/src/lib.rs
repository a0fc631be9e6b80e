//! Reading players' text files, whichever editor saved them.

/// Bytes 0x80 to 0x9F of Windows-1252. The others are as in Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// How a text was saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf16,
    /// Some bytes were not UTF-8. No file says which code page it is in, so they were taken for Windows-1252.
    /// `guessed` holds the offsets of their characters in the text, in order.
    CodePage {
        guessed: Vec<usize>,
    },
}

/// The text of a file in UTF-8, UTF-16 or Windows-1252, without its byte-order mark. Line ends stay as they are.
pub fn decode(bytes: &[u8]) -> String {
    detect(bytes).0
}

/// Like [`decode`], and tells how the text was saved.
pub fn detect(bytes: &[u8]) -> (String, Encoding) {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => from_bytes(rest),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [1..0x80, 0, 1..0x80, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..0x80, 0, 1..0x80, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => from_bytes(bytes),
    }
}

/// `text` with LF for each CRLF and each lone CR.
pub fn unify_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Encoding) {
    let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    (String::from_utf16_lossy(&units), Encoding::Utf16)
}

/// Two editors may have written to one file, so a stray byte does not spoil the UTF-8 around it.
fn from_bytes(bytes: &[u8]) -> (String, Encoding) {
    let (mut text, mut guessed) = (String::with_capacity(bytes.len()), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            guessed.push(text.len());
            text.push(from_windows(byte));
        }
    }
    (text, if guessed.is_empty() { Encoding::Utf8 } else { Encoding::CodePage { guessed } })
}

fn from_windows(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|position| WINDOWS_1252.chars().nth(position.into()));
    special.unwrap_or(byte.into())
}

#[cfg(test)]
mod tests {
    use super::{Encoding, decode, detect, unify_line_ends};

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "print \"5° Ÿ€\".";
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        for original in [text.to_owned(), format!("\u{FEFF}{text}")] {
            assert_eq!(decode(original.as_bytes()), text);
            assert_eq!(decode(&utf16(&original, u16::to_le_bytes)), text);
            assert_eq!(decode(&utf16(&original, u16::to_be_bytes)), text);
        }
        assert_eq!(decode(b"print \"5\xB0 \x9F\x80\"."), text);
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_as_utf8() {
        assert_eq!(detect(b"5\xC2\xB0 caf\xE9"), ("5° café".to_owned(), Encoding::CodePage { guessed: vec![7] }));
    }

    #[test]
    fn each_line_end_stays_one() {
        assert_eq!(unify_line_ends("a\r\nb\rc\n\r".to_owned()), "a\nb\nc\n\n");
    }
}
