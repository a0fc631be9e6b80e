//! The library's view of the kOS computer: its terminal, volumes, settings and clock.

pub mod config;
pub mod files;
mod random;
pub mod statements;
mod switches;
pub mod terminal;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use crate::heap::Tracer;
use crate::library::{Builtin, Class};
use crate::structures::string::Patterns;

pub static FUNCTIONS: &[&[Builtin]] = &[statements::FUNCTIONS, terminal::FUNCTIONS, random::FUNCTIONS];
pub static VARIABLES: &[&[Builtin]] = &[statements::VARIABLES, config::VARIABLES, switches::VARIABLES];
pub static CLASSES: &[&Class] = &[&config::CONFIG];

#[derive(Default)]
pub struct ComputerOptions {
    /// Where the script prints. The default is standard output.
    pub output: Option<Box<dyn Write>>,
    /// Of the RANDOM sequences that the script does not seed. The default differs from run to run.
    pub seed: Option<u64>,
    /// The folder of volume 0. Without one, the archive is in memory only.
    pub archive: Option<PathBuf>,
    /// Keeps the script's changes to the archive in memory.
    pub read_only: bool,
    /// Texts that fill the gaps in the archive, by their paths in it, such as `lib/orbit.ks`.
    pub carried: BTreeMap<String, String>,
}

/// What the library keeps between calls.
pub struct Computer {
    pub terminal: terminal::Terminal,
    pub config: config::KeptSettings,
    pub patterns: Patterns,
    random: random::Generators,
    switches: switches::Switches,
}

impl Computer {
    pub(crate) fn new(options: ComputerOptions) -> Self {
        Self {
            terminal: terminal::Terminal::new(options.output),
            config: config::KeptSettings::default(),
            patterns: Patterns::default(),
            random: random::Generators::new(options.seed),
            switches: switches::Switches::default(),
        }
    }

    pub(crate) fn trace(&self, tracer: &mut Tracer) {
        self.config.trace(tracer);
        tracer.values(self.switches.steering);
    }
}
