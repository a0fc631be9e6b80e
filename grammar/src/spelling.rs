//! How names compare: without letter case, and approximately for suggestions.

use crate::lexer::Token;

/// Every word that is a keyword in some place, in lower case.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    Token::KEYWORDS.iter().map(|&(spelling, _)| spelling)
}

/// Whether `word`, in any letter case, is a keyword in some place.
pub fn is_keyword(word: &str) -> bool {
    Token::keyword(word).is_some()
}

/// A name as the syntax tree holds it: each character in lower case.
pub fn fold_case(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    // Unlike `str::to_lowercase`, this maps one character to one, whatever its neighbours.
    name.chars()
        .filter_map(|character| character.to_lowercase().next())
        .collect()
}

/// The candidate that `word` is most likely a misspelling of, if any is close enough.
///
/// Letter case is ignored. Ties go to the alphabetically first, so the order of `candidates` does
/// not matter.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = fold_case(word);
    let allowed_edits = match word.chars().count() {
        0..=2 | 65.. => return None,
        3..=6 => 1,
        _ => 2,
    };
    // One edit can drop one kind of letter and bring one. That rules out most candidates cheaply.
    let letters = letter_set(&word);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed_edits)
        .filter(|candidate| {
            !word.is_ascii()
                || (letter_set(candidate) ^ letters).count_ones() as usize <= 2 * allowed_edits
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&word, &fold_case(candidate)),
                candidate,
            )
        })
        .filter(|(edits, _)| *edits <= allowed_edits)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A bit for each byte that occurs. The two cases of an ASCII letter share one.
fn letter_set(word: &str) -> u32 {
    word.bytes().fold(0, |set, byte| set | 1 << (byte % 32))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_the_closest_name() {
        assert_eq!(
            nearest("Altitdue", ["latitude", "ALTITUDE"]),
            Some("ALTITUDE")
        );
        assert_eq!(nearest("mas", ["max", "mass"]), Some("mass"));
    }

    #[test]
    fn suggests_nothing_for_distant_or_tiny_words() {
        assert_eq!(nearest("thrust", ["throttle"]), None);
        assert_eq!(nearest("x", ["y"]), None);
    }

    #[test]
    fn folding_ignores_a_letters_place_in_the_word() {
        assert_eq!(fold_case("ΟΣ"), fold_case("οσ"));
    }
}
