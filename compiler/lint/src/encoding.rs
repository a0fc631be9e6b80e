//! Files that kerbo reads as their author meant, and the game does not. kOS knows only UTF-8, and
//! ends lines only at LF.

use kerbo_encoding::Encoding;
use kerbo_grammar::{Diagnostic, Span, comments};
use kerbo_runtime::vm::machine::Script;

use crate::code;

/// A warning if the game would read the file otherwise, in a way that matters.
pub fn misread_in_game(Script { text, encoding, .. }: &Script) -> Option<Diagnostic> {
    let warning = |offset, what: &str, help| {
        let message = format!("the game would misread this file: {what}");
        Diagnostic::warning(code::ENCODING, Span::new(offset, offset), message).help(help)
    };
    if *encoding == Encoding::Utf16 {
        return Some(warning(0, "it is saved as UTF-16", "save it as UTF-8"));
    }
    if let Encoding::CodePage { guessed, .. } = encoding
        && let Some(offset) = first_in_code(text, guessed)
    {
        return Some(warning(
            offset,
            "this character is not saved as UTF-8",
            "save the file as UTF-8",
        ));
    }
    let what = "a lone carriage return does not end this comment there";
    runaway_comment(text)
        .map(|offset| warning(offset, what, "save the file with LF or CRLF line ends"))
}

/// The first of the ascending `offsets` that is not in a comment.
fn first_in_code(text: &str, offsets: &[usize]) -> Option<usize> {
    let mut comments = comments(text).peekable();
    offsets.iter().copied().find(|&offset| {
        while comments
            .next_if(|comment| comment.end as usize <= offset)
            .is_some()
        {}
        comments
            .peek()
            .is_none_or(|comment| offset < comment.start as usize)
    })
}

/// The start of the first comment that would swallow the line after it.
fn runaway_comment(text: &str) -> Option<usize> {
    let has_lone_return = text.split('\r').skip(1).any(|rest| !rest.starts_with('\n'));
    if !has_lone_return {
        return None;
    }
    let runaway = comments(text).find(|comment| {
        let next_line = text[comment.end as usize..].trim_start_matches('\r');
        next_line.starts_with(|next| next != '\n')
    })?;
    Some(runaway.start as usize)
}

#[cfg(test)]
mod tests {
    use super::{Script, misread_in_game};

    fn place(bytes: &[u8]) -> Option<u32> {
        let (text, encoding) = kerbo_encoding::detect(bytes);
        misread_in_game(&Script {
            name: String::new(),
            text,
            encoding,
        })
        .map(|warning| warning.span.start)
    }

    #[test]
    fn what_the_game_reads_alike_passes() {
        assert_eq!(
            place("\u{feff}print \"5°\". // a\r\nstage.".as_bytes()),
            None
        );
        assert_eq!(place(b"print \"5\xC2\xB0\". // 5\xB0"), None);
        assert_eq!(place(b"print \"//\".\rstage. // last\r"), None);
    }

    #[test]
    fn what_it_misreads_is_pointed_out() {
        assert_eq!(place(b"\xFF\xFEa\0.\0"), Some(0));
        assert_eq!(place(b"print \"5\xB0\"."), Some(8));
        assert_eq!(place(b"stage. // go\rstage."), Some(7));
    }
}
