//! The text of a data file, and a note where the game would read another. The game knows only plain
//! UTF-8.

use kerbo_encoding::{Encoding, detect};

use crate::builtins::prelude::*;

const UTF8_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// `name` is the file's, for the note.
pub(super) fn read(machine: &mut Machine, bytes: &[u8], name: &str) -> Result<String> {
    let (text, encoding) = detect(bytes);
    let has_mark = bytes.starts_with(UTF8_MARK);
    let difference = match encoding {
        Encoding::Utf8 if !has_mark => return Ok(text),
        Encoding::Utf8 => "starts with a byte-order mark".to_owned(),
        Encoding::Utf16 => "is saved as UTF-16".to_owned(),
        Encoding::CodePage { name, .. } => format!("is not UTF-8, and is read as {name}"),
    };
    machine.computer.terminal.note(&format!(
        "{name} {difference}; the game would misread it: save it as plain UTF-8"
    ))?;
    // The first bytes of these do not look like text, so the archive has left their line ends
    // alone.
    Ok(if has_mark || encoding == Encoding::Utf16 {
        text.replace("\r\n", "\n")
    } else {
        text
    })
}
