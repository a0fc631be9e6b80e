//! Lines for the person at the terminal.

use std::io::{self, ErrorKind, Write};

use kerbo_engine::Error;

/// Writes a line to standard error. If that is closed, there is nobody to tell.
pub fn say(message: &str) {
    writeln!(io::stderr().lock(), "{message}").ok();
}

/// Writes a line to standard output.
pub fn show(line: &str) -> Result<(), Error> {
    writeln!(io::stdout(), "{line}").map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Error::interrupted(),
        _ => Error::output(format!("cannot write the output: {error}")),
    })
}

/// "1 run", "2 runs".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
