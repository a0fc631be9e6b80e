//! Reading players' text files, whichever editor saved them.

/// Bytes 0x80 to 0x9F of Windows-1252. The others are as in Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// The text of a file in UTF-8, UTF-16 or Windows-1252, without its byte-order mark. Line ends stay as they are.
pub fn decode(bytes: &[u8]) -> String {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [1..0x80, 0, 1..0x80, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..0x80, 0, 1..0x80, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(from_windows).collect(), str::to_owned),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
}

fn from_windows(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|position| WINDOWS_1252.chars().nth(position.into()));
    special.unwrap_or(byte.into())
}

#[cfg(test)]
mod tests {
    use super::decode;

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
}
