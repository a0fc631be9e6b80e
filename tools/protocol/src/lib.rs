//! The framing that the Language Server Protocol and the Debug Adapter Protocol share: headers, a
//! blank line, and as many bytes of JSON as `Content-Length` says.
//!
//! The readers of the protocols' own crates stop at the first malformed message, and trust its
//! length. This one says what was wrong, and finds the next message.

use std::io::{self, BufRead, Read, Write};

use serde::Serialize;
use serde_json::Value;

/// Room for the longest script, with every character escaped.
const MAX_MESSAGE_BYTES: u64 = 256 << 20;
/// A longer line is no header, and is passed over in pieces.
const MAX_HEADER_BYTES: u64 = 1 << 16;
const LENGTH_HEADER: &str = "content-length:";

/// The messages of `input`, each as JSON or as what is wrong with it, until the input ends.
pub fn messages(mut input: impl BufRead) -> impl Iterator<Item = Result<Value, String>> {
    std::iter::from_fn(move || read_message(&mut input).ok())
}

pub fn write_message(output: &mut dyn Write, message: &impl Serialize) -> io::Result<()> {
    let body = serde_json::to_string(message)?;
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

fn read_message(input: &mut impl BufRead) -> io::Result<Result<Value, String>> {
    let Some(length) = read_headers(input)? else {
        return Ok(Err("the message has no valid Content-Length".to_owned()));
    };
    if length > MAX_MESSAGE_BYTES {
        // The length may be a lie, so the body is left to the search for the next header.
        let limit = MAX_MESSAGE_BYTES >> 20;
        return Ok(Err(format!(
            "the message is longer than the limit of {limit} MiB"
        )));
    }
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body)? as u64 != length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(serde_json::from_slice(&body).map_err(|error| format!("the message is not JSON: {error}")))
}

/// Reads up to a blank line, and returns the length that was stated.
fn read_headers(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut has_begun = false;
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Ok(length);
        }
        has_begun |= !line.is_empty();
        // The rest of a message that was misread may stand before the header.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse().ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_message_after_a_bad_one_is_read() {
        let bad: [&[u8]; 6] = [
            b"Content-Length: 2\r\n\r\n{]",
            b"Content-Length: 2\r\n\r\n\xFF\xFE",
            b"Content-Length: 1\r\n\r\n{\"a\": 1}",
            b"Content-Length: -1\r\n\r\n{}",
            b"Content-Length: 99999999999999\r\n\r\n{}",
            b"hello\r\n\r\n",
        ];
        for bad in bad {
            let mut input = bad.to_vec();
            write_message(&mut input, &"é").unwrap();
            let read = Vec::from_iter(messages(&input[..]));
            assert!(
                matches!(&read[..], [Err(_), Ok(good)] if good == "é"),
                "{read:?}"
            );
        }
    }

    #[test]
    fn headers_may_have_any_case_and_line_end() {
        let input = b"\ncontent-length:1\nContent-Type: x\n\n7Content-Length: 9\r\n\r\ncut";
        assert_eq!(Vec::from_iter(messages(&input[..])), [Ok(7.into())]);
    }
}
