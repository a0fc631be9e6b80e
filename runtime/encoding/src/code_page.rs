//! Text that is not all UTF-8. Two editors may have written to one file, so the parts that are
//! UTF-8 stay so.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding as Page, ISO_8859_2, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
    WINDOWS_1254, WINDOWS_1257,
};

/// The pages that are told from Windows-1252. Scripts are mostly ASCII, which leaves too little to
/// tell more.
const OTHER_PAGES: [&Page; 5] = [
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1253,
    WINDOWS_1254,
    WINDOWS_1257,
];

/// With fewer letters beyond ASCII than this, a guess at the language is no better than the
/// commonest page.
const LEAST_EVIDENCE: usize = 4;

/// How many bytes the guess looks at.
const SAMPLE_BYTES: usize = 1 << 16;

/// A text, with the figures that [`Encoding::CodePage`](crate::Encoding::CodePage) gives of it.
pub(super) struct Decoded {
    pub text: String,
    pub name: &'static str,
    pub guessed: Vec<usize>,
}

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let page = guess(bytes);
    let mut text = String::with_capacity(bytes.len());
    let mut guessed = Vec::new();
    for line in lines(bytes) {
        guessed.extend(append_line(&mut text, line, page));
    }
    Decoded {
        text,
        name: page.name(),
        guessed,
    }
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
}

fn guess(bytes: &[u8]) -> &'static Page {
    let foreign_lines = lines(bytes).filter(|line| !is_mostly_utf8(line));
    let sample: Vec<u8> = foreign_lines
        .flatten()
        .copied()
        .take(SAMPLE_BYTES)
        .collect();
    page_of_language(&sample).unwrap_or(if has_polish_letters(&sample) {
        WINDOWS_1250
    } else {
        WINDOWS_1252
    })
}

fn page_of_language(sample: &[u8]) -> Option<&'static Page> {
    let as_western = WINDOWS_1252.decode_without_bom_handling(sample).0;
    if as_western
        .chars()
        .filter(|letter| !letter.is_ascii() && letter.is_alphabetic())
        .count()
        < LEAST_EVIDENCE
    {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    match detector.guess(None, Utf8Detection::Deny) {
        // Where both fit, as they do for most letters, the player's editor was Windows's.
        page if page == ISO_8859_2 => Some(WINDOWS_1250),
        page => Some(page).filter(|page| OTHER_PAGES.contains(page)),
    }
}

/// Polish has `ł`, `ą` and `ż` where Windows-1252 has `³`, `¹` and `¿`, which no western text puts
/// inside its words.
fn has_polish_letters(sample: &[u8]) -> bool {
    let is_inside_word =
        |bytes: &&[u8]| matches!(bytes, [b'a'..=b'z', 0xB3 | 0xB9 | 0xBF, b'a'..=b'z']);
    sample.windows(3).filter(is_inside_word).count() >= 2
}

/// Some pairs of a code page's letters happen to be UTF-8, but they are outnumbered by the bytes
/// that are not.
fn is_mostly_utf8(line: &[u8]) -> bool {
    let sound = line
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .filter(|character| !character.is_ascii());
    sound.count() >= line.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

/// Returns the offset in `text` of the first character that came from `page`.
fn append_line(text: &mut String, line: &[u8], page: &'static Page) -> Option<usize> {
    if !is_mostly_utf8(line) {
        let first_guessed = text.len() + Page::ascii_valid_up_to(line);
        text.push_str(&page.decode_without_bom_handling(line).0);
        return Some(first_guessed);
    }
    let mut first_guessed = None;
    for chunk in line.utf8_chunks() {
        text.push_str(chunk.valid());
        if !chunk.invalid().is_empty() {
            first_guessed.get_or_insert(text.len());
            text.push_str(&page.decode_without_bom_handling(chunk.invalid()).0);
        }
    }
    first_guessed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Encoding;

    #[track_caller]
    fn assert_read_back(page: &'static Page, texts: &[&str]) {
        let wrong: Vec<_> = texts
            .iter()
            .map(|text| format!("// Launch\r\nprint \"{text}\".\r\n"))
            .filter_map(|script| {
                Some(decode(&page.encode(&script).0).text).filter(|read| *read != script)
            })
            .collect();
        assert!(wrong.is_empty(), "{wrong:?}");
    }

    #[test]
    fn western_text_and_symbols_are_windows_1252() {
        let words = [
            "Höhe über Grund, Größe",
            "Décollage réussi à côté, très sûr",
            "¡Atención, señor! ¿Órbita?",
        ];
        let names = [
            "José Müller, Zoë, Søren, Françoise",
            "Ignição, não há órbita",
            "Høyde på månen, første ære",
        ];
        let more_names = [
            "café naïve résumé über",
            "São Paulo, Zürich, Besançon, Málaga",
            "Perché è già così, più",
        ];
        assert_read_back(WINDOWS_1252, &["kg/m³, m³/s², kg/m³, m³/s², ¿Listo?"]);
        let symbols = [
            "5° ± 2°, 9.81 m/s², 3 µs",
            "“Go” – it’s €5…",
            "°°°°",
            "½ × ¼ ÷ m³ © £",
            "é",
            "äöüß",
            "éàèùç",
        ];
        assert_read_back(
            WINDOWS_1252,
            &[&words[..], &names, &more_names, &symbols].concat(),
        );
    }

    #[test]
    fn other_alphabets_are_told_by_their_words() {
        assert_read_back(
            WINDOWS_1251,
            &[
                "Привет",
                "Высота орбиты",
                "Её запуск через 5°",
                "Запуск двигуна і політ",
            ],
        );
        let central = [
            "Wysokość orbity, prędkość",
            "Zażółć gęślą jaźń",
            "Błąd: położenie",
            "Výška oběžné dráhy, přistání",
        ];
        assert_read_back(WINDOWS_1250, &central);
        assert_read_back(WINDOWS_1253, &["Ύψος τροχιάς"]);
        assert_read_back(WINDOWS_1254, &["Yörünge yüksekliği, fırlatma başladı"]);
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_as_utf8() {
        let encoding = Encoding::CodePage {
            name: "windows-1252",
            guessed: vec![7, 14],
        };
        assert_eq!(
            crate::detect(b"5\xC2\xB0 caf\xE9\n\xC2\xB0\n \xE9\xE9"),
            ("5° café\n°\n éé".to_owned(), encoding)
        );
    }
}
