//! Saves a changed text as its original was saved.

use std::collections::HashMap;

use kerbo_encoding::{Encoding, decode, detect};

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// `text` in the encoding of `original`, with its byte-order mark if it has one. `None` if any of
/// the original would be lost, or the result would read as another text.
pub fn reencode(original: &[u8], text: &str) -> Option<Vec<u8>> {
    let (old_text, encoding) = detect(original);
    let encode = |text: &str| match encoding {
        Encoding::Utf16 => Some(as_utf16(original, text)),
        Encoding::Utf8 | Encoding::CodePage { .. } => as_bytes(original, &old_text, text),
    };
    let bytes = encode(text)?;
    (encode(&old_text)? == original && decode(&bytes) == text).then_some(bytes)
}

fn as_utf16(original: &[u8], text: &str) -> Vec<u8> {
    let has_mark = matches!(original, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    let order = match original {
        [0xFE | 0, ..] => u16::to_be_bytes,
        _ => u16::to_le_bytes,
    };
    let mark = has_mark.then_some(0xFEFF);
    mark.into_iter()
        .chain(text.encode_utf16())
        .flat_map(order)
        .collect()
}

/// A file may mix UTF-8 with a code page. ASCII is the same in both, so each run of other
/// characters gets back the bytes that it came from, and a new one is UTF-8.
fn as_bytes(original: &[u8], old_text: &str, text: &str) -> Option<Vec<u8>> {
    let body = original.strip_prefix(UTF8_MARK).unwrap_or(original);
    let is_foreign = |run: &&[u8]| !run.is_ascii();
    let read = runs(old_text.as_bytes()).filter(is_foreign);
    let saved = runs(body).filter(is_foreign);
    let mut spellings: HashMap<&[u8], (usize, Vec<&[u8]>)> = HashMap::new();
    for (read, saved) in read.zip(saved) {
        spellings.entry(read).or_default().1.push(saved);
    }
    let mut bytes = original[..original.len() - body.len()].to_vec();
    for run in runs(text.as_bytes()) {
        match spellings.get_mut(run) {
            Some((used, saved)) => {
                bytes.extend(*saved.get(*used).or(saved.last())?);
                *used += 1;
            }
            None => bytes.extend(run),
        }
    }
    Some(bytes)
}

fn runs(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.chunk_by(|first, second| first.is_ascii() == second.is_ascii())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(original: &[u8], expected: &[u8]) {
        let text = decode(original).replace("a ", "b");
        assert_eq!(reencode(original, &text).as_deref(), Some(expected));
    }

    #[test]
    fn each_encoding_is_kept() {
        check("\u{feff}a é".as_bytes(), "\u{feff}bé".as_bytes());
        check(b"\xFF\xFEa\0 \0\xE9\0", b"\xFF\xFEb\0\xE9\0");
        check(b"\0a\0 \0.\0.", b"\0b\0.\0.");
        check(b"a 5\xB0\na 5\xC2\xB0", b"b5\xB0\nb5\xC2\xB0");
    }

    #[test]
    fn a_file_that_does_not_decode_whole_is_refused() {
        assert_eq!(reencode(b"\xFF\xFEa\0\x00\xD8", "a"), None);
    }
}
