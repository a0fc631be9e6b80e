//! The terminal: what a script prints.

use std::io::{self, BufWriter, Write};

use crate::prelude::*;
use crate::stop::Reason;

functions! { pub FUNCTIONS: World, |machine| {
    /// PRINT.
    "print"(value: Value) => {
        let text = machine.describe(value)?;
        machine.computer.terminal.print(&text)?;
    };
    /// PRINT … AT.
    "printat"(value: Value, column: i32, row: i32) => {
        let text = machine.describe(value)?;
        machine.computer.terminal.print(&text)?;
    };
    /// CLEARSCREEN.
    "clearscreen"() => ();
}}

pub struct Terminal {
    sink: BufWriter<Box<dyn Write>>,
    notes: rustc_hash::FxHashSet<String>,
}

impl Terminal {
    pub(super) fn new(output: Option<Box<dyn Write>>) -> Self {
        Self { sink: BufWriter::new(output.unwrap_or_else(|| Box::new(io::stdout()))), notes: Default::default() }
    }

    pub fn print(&mut self, text: &str) -> Result<()> {
        writeln!(self.sink, "{text}").map_err(output_failed)
    }

    /// Tells the player something on standard error, once.
    pub fn note(&mut self, message: &str) -> Result<()> {
        if self.notes.insert(message.to_owned()) {
            self.flush()?;
            writeln!(io::stderr(), "note: {message}").map_err(output_failed)?;
        }
        Ok(())
    }

    /// Writes out what is buffered. Call it before writing to standard error.
    pub fn flush(&mut self) -> Result<()> {
        self.sink.flush().map_err(output_failed)
    }

    /// Flushes, and gives the player's terminal back. Call it when the run ends, however it ends.
    pub fn finish(&mut self) -> Result<()> {
        self.flush()
    }
}

fn output_failed(error: io::Error) -> Stop {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Reason::Interrupted.into(),
        _ => Stop::error(format!("cannot write the output: {error}")),
    }
}
