//! Reading players' text files, whichever editor saved them.

mod code_page;
mod names;

use code_page::Decoded;
pub use names::{fold_name, is_same_name};

/// How a text was saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf16,
    /// Some bytes were not UTF-8. No file says which code page it is in, so that was guessed from
    /// its words.
    CodePage {
        /// Such as `windows-1251`.
        name: &'static str,
        /// For each line that needed the guess, the offset in the text of the first character that
        /// did.
        guessed: Vec<usize>,
    },
}

/// The text of a file in UTF-8, UTF-16 or a code page, without its byte-order mark. Line ends stay
/// as they are.
pub fn decode(bytes: &[u8]) -> String {
    detect(bytes).0
}

/// Like [`decode`], and tells how the text was saved.
pub fn detect(bytes: &[u8]) -> (String, Encoding) {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => from_bytes(rest),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, encoding_rs::UTF_16LE),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, encoding_rs::UTF_16BE),
        [1..0x80, 0, 1..0x80, 0, ..] => from_utf16(bytes, encoding_rs::UTF_16LE),
        [0, 1..0x80, 0, 1..0x80, ..] => from_utf16(bytes, encoding_rs::UTF_16BE),
        _ => from_bytes(bytes),
    }
}

/// `text` with LF for each CRLF and each lone CR.
pub fn unify_line_ends(text: String) -> String {
    let Some((first, rest)) = text.split_once('\r') else {
        return text;
    };
    let mut unified = String::with_capacity(text.len());
    unified.push_str(first);
    for line in rest.split('\r') {
        unified.push('\n');
        unified.push_str(line.strip_prefix('\n').unwrap_or(line));
    }
    unified
}

fn from_utf16(bytes: &[u8], order: &'static encoding_rs::Encoding) -> (String, Encoding) {
    (
        order.decode_without_bom_handling(bytes).0.into_owned(),
        Encoding::Utf16,
    )
}

fn from_bytes(bytes: &[u8]) -> (String, Encoding) {
    match str::from_utf8(bytes) {
        Ok(text) => (text.to_owned(), Encoding::Utf8),
        Err(_) => {
            let Decoded {
                text,
                name,
                guessed,
            } = code_page::decode(bytes);
            (text, Encoding::CodePage { name, guessed })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{decode, unify_line_ends};

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "print \"5° Ÿ€\".";
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(order).collect::<Vec<_>>()
        };
        for original in [text.to_owned(), format!("\u{FEFF}{text}")] {
            assert_eq!(decode(original.as_bytes()), text);
            assert_eq!(decode(&utf16(&original, u16::to_le_bytes)), text);
            assert_eq!(decode(&utf16(&original, u16::to_be_bytes)), text);
        }
        assert_eq!(decode(b"print \"5\xB0 \x9F\x80\"."), text);
    }

    #[test]
    fn each_line_end_stays_one() {
        assert_eq!(unify_line_ends("a\r\nb\rc\n\r".to_owned()), "a\nb\nc\n\n");
    }
}
