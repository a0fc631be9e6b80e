//! Reads the files that describe a flight: vessels, craft, scenarios, saves and logs.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use kerbo_encoding::{Encoding, detect, unify_line_ends};
use kerbo_engine::Error;
use kerbo_grammar::{Diagnostic, Span};
use kerbo_physics::LoadError;

use crate::Warn;

/// In bytes. A craft file takes some 5,000 for each part. TOML needs far fewer, and far more memory
/// for each.
pub(super) const LARGEST_CRAFT: u64 = 64 << 20;
pub(super) const LARGEST_SAVE: u64 = 192 << 20;
pub(super) const LARGEST_TOML: u64 = 8 << 20;

/// The text, with LF line ends. Warns if its encoding had to be guessed.
pub(super) fn read(path: &Path, largest: u64, warn: Warn) -> Result<String, Error> {
    let name = path.display().to_string();
    let mut bytes = Vec::new();
    let length = File::open(path).and_then(|file| file.take(largest + 1).read_to_end(&mut bytes));
    if length.map_err(|error| Error::input(format!("cannot read {name}: {error}")))? as u64
        > largest
    {
        return Err(Error::limit(format!(
            "{name} is larger than {} MiB",
            largest >> 20
        )));
    }
    let (text, encoding) = detect(&bytes);
    let description = craft_description(&text);
    if let Encoding::CodePage {
        name: page,
        guessed,
    } = encoding
        && let Some(&first) = guessed.iter().find(|offset| !description.contains(offset))
    {
        let message = format!("this character is not saved as UTF-8, and is read as {page}");
        let warning = Diagnostic::warning("encoding", Span::new(first, first), message);
        warn(&warning.help("save the file as UTF-8").render(&name, &text));
    }
    Ok(unify_line_ends(text))
}

/// An error in the file at `path`, whose text is `text`.
pub(super) fn error_in(path: &Path, text: &str, error: LoadError) -> Error {
    let LoadError {
        line,
        message,
        is_limit,
    } = error;
    let hint = paste_hint(text.lines().nth(line.saturating_sub(1)).unwrap_or_default());
    let message = format!("{}:{line}:1: {message}{hint}", path.display());
    if is_limit {
        Error::limit(message)
    } else {
        Error::input(message)
    }
}

/// The bytes of a craft's description. Nothing reads it, and those of the game's own craft are not
/// UTF-8.
fn craft_description(text: &str) -> Range<usize> {
    let Some(start) = text.find("\ndescription =").map(|line_end| line_end + 1) else {
        return 0..0;
    };
    start..start + text[start..].lines().next().map_or(0, str::len)
}

/// An ending for an error's message, if its line holds what web pages put into copied text and the
/// eye misses.
pub(super) fn paste_hint(line: &str) -> &'static str {
    if line.contains('\u{a0}') {
        " (this line holds a no-break space: type a plain one)"
    } else if line.contains(['“', '”']) {
        " (this line holds curly quotes: type straight ones)"
    } else {
        ""
    }
}
