//! A generated program, and how it is to be run.

use std::fmt;

#[derive(Clone)]
pub struct Program {
    /// As lines. A line that opens a block is closed by a line `}`.
    pub files: [Vec<String>; 2],
    /// Whether garbage is collected as often as possible.
    pub is_stressed: bool,
    pub ipu: u32,
    /// How many times sooner than usual the hasty JIT enters a loop.
    pub haste: i64,
    /// The game seconds after which it is stopped, since it may loop for ever.
    pub max_time: f64,
}

impl Program {
    pub const FILE_NAMES: [&str; 2] = ["main.ks", "library.ks"];

    /// For the forms, which test no engine and so have nothing to learn from the collector.
    pub fn unstressed(&self) -> Self {
        Self {
            is_stressed: false,
            ..self.clone()
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stress = if self.is_stressed { " --gc-stress" } else { "" };
        writeln!(
            out,
            "// --ipu {} --max-time {}{stress}",
            self.ipu, self.max_time
        )?;
        for (name, lines) in Self::FILE_NAMES.iter().zip(&self.files) {
            if !lines.is_empty() {
                writeln!(out, "// {name}\n{}", lines.join("\n"))?;
            }
        }
        Ok(())
    }
}
