//! Reads the files that describe a flight: vessels, craft and scenarios.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use kerbo_encoding::{Encoding, detect, unify_line_ends};
use kerbo_grammar::{Diagnostic, Span};

use crate::{Refusal, say};

/// Far more than the largest craft file.
const LARGEST_FILE: u64 = 64 << 20;

/// The text, with LF line ends. Warns if its encoding had to be guessed.
pub(super) fn read(path: &Path) -> Result<String, Refusal> {
    let (name, mut bytes) = (path.display().to_string(), Vec::new());
    let length = File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
    if length.map_err(|error| Refusal::usage(format!("cannot read {name}: {error}")))? as u64 > LARGEST_FILE {
        return Err(Refusal::limit(format!("{name} is larger than {} MiB", LARGEST_FILE >> 20)));
    }
    let (text, encoding) = detect(&bytes);
    if let Encoding::CodePage { name: page, guessed } = encoding
        && let Some(&first) = guessed.first()
    {
        let message = format!("this character is not saved as UTF-8, and is read as {page}");
        let warning = Diagnostic::warning("encoding", Span::new(first, first), message);
        say(&warning.help("save the file as UTF-8").render(&name, &text));
    }
    Ok(unify_line_ends(text))
}

/// An ending for an error's message, if its line holds what web pages put into copied text and the eye misses.
pub(super) fn paste_hint(line: &str) -> &'static str {
    if line.contains('\u{a0}') {
        " (this line holds a no-break space: type a plain one)"
    } else if line.contains(['“', '”']) {
        " (this line holds curly quotes: type straight ones)"
    } else {
        ""
    }
}
