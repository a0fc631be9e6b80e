//! Standard output, for the commands that run no script.

use std::io::{ErrorKind, Write};

use kerbo::Error;

/// A reader that has gone has all that it wanted, so a closed pipe is no failure. A full disk is.
pub fn print(bytes: &[u8]) -> Result<(), Error> {
    let mut output = std::io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::output(format!(
            "cannot write to standard output: {error}"
        ))),
        _ => Ok(()),
    }
}
