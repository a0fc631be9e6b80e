//! kOS's codes for keys, and reading them from what a terminal or a pipe sends.

pub const BACKSPACE: u16 = 0x08;
pub const ENTER: u16 = 0x0D;
pub const UP: u16 = 0xE007;
pub const DOWN: u16 = 0xE008;
pub const LEFT: u16 = 0xE009;
pub const RIGHT: u16 = 0xE00A;
pub const HOME: u16 = 0xE00B;
pub const END: u16 = 0xE00C;
pub const PAGE_UP: u16 = 0xE00D;
pub const PAGE_DOWN: u16 = 0xE00E;
pub const DELETE: u16 = 0xE010;

const SPELLINGS: &[(&[&str], u16)] = &[
    (&["\r\n", "\n"], ENTER),
    (&["\x7F"], BACKSPACE),
    (&["\x1B[A", "\x1BOA"], UP),
    (&["\x1B[B", "\x1BOB"], DOWN),
    (&["\x1B[C", "\x1BOC"], RIGHT),
    (&["\x1B[D", "\x1BOD"], LEFT),
    (&["\x1B[H", "\x1BOH", "\x1B[1~"], HOME),
    (&["\x1B[F", "\x1BOF", "\x1B[4~"], END),
    (&["\x1B[3~"], DELETE),
    (&["\x1B[5~"], PAGE_UP),
    (&["\x1B[6~"], PAGE_DOWN),
];

pub fn parse(mut input: &str) -> Vec<u16> {
    let mut keys = Vec::new();
    while let Some(character) = input.chars().next() {
        let mut spellings = SPELLINGS
            .iter()
            .flat_map(|&(texts, key)| texts.iter().map(move |text| (text, key)));
        match spellings.find(|&(text, _)| input.starts_with(text)) {
            Some((text, key)) => {
                keys.push(key);
                input = &input[text.len()..];
            }
            None => {
                keys.extend(character.encode_utf16(&mut [0; 2]).iter());
                input = &input[character.len_utf8()..];
            }
        }
    }
    keys
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sequences_become_single_keys() {
        assert_eq!(
            parse("é\x1B[A\r\n\n\x7F\x1B"),
            [0xE9, UP, ENTER, ENTER, BACKSPACE, 0x1B]
        );
    }
}
