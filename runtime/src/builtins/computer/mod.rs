//! The library's view of the kOS computer: its terminal, volumes, settings and clock.

pub mod boot;
pub mod config;
pub mod files;
pub mod listing;
mod random;
pub mod statements;
pub mod terminal;
pub mod version;

use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::path::PathBuf;

use files::{DISK_CAPACITY, Files, Volume, values};
use listing::Listing;

use crate::builtins::structures::serial::Reader;
use crate::builtins::structures::string::Patterns;
use crate::vm::heap::Trace;
use crate::vm::machine::Machine;
use crate::vm::stop::Result;
use crate::vm::tables::{Builtin, Class};

pub static FUNCTIONS: &[&[Builtin]] = &[
    statements::FUNCTIONS,
    terminal::tables::FUNCTIONS,
    files::functions::FUNCTIONS,
    files::scripts::FUNCTIONS,
    files::retired::FUNCTIONS,
    listing::FUNCTIONS,
    random::FUNCTIONS,
];
pub static VARIABLES: &[&[Builtin]] = &[
    statements::VARIABLES,
    config::VARIABLES,
    version::VARIABLES,
    terminal::tables::VARIABLES,
    values::VARIABLES,
];
pub static CLASSES: &[&Class] = &[
    &config::CONFIG,
    &version::VERSION,
    &terminal::tables::TERMINAL,
    &terminal::tables::TERMINAL_INPUT,
    &values::PATH,
    &values::VOLUME,
    &values::ARCHIVE,
    &values::LOCAL_VOLUME,
    &values::VOLUME_ITEM,
    &values::VOLUME_FILE,
    &values::VOLUME_DIRECTORY,
    &values::FILE_CONTENT,
];

#[derive(Default)]
pub struct ComputerOptions {
    /// Where the script prints. The default is standard output.
    pub output: Option<Box<dyn Write>>,
    /// What feeds TERMINAL:INPUT. The default is standard input.
    pub input: Option<Box<dyn Read + Send>>,
    /// Whether there has been a Ctrl-C, which ends a wait for a key.
    pub interrupted: Option<fn() -> bool>,
    /// Of the RANDOM sequences that the script does not seed. The default differs from run to run.
    pub seed: Option<u64>,
    /// The folder of volume 0. Without one, the archive is in memory only.
    pub archive: Option<PathBuf>,
    /// Keeps the script's changes to the archive in memory.
    pub read_only: bool,
    /// Texts that fill the gaps in the archive, by their paths in it, such as `lib/orbit.ks`.
    pub carried: BTreeMap<String, String>,
}

/// What the computer asks of the vessel that carries it.
pub(crate) struct Host {
    /// Fails if the archive is out of radio range.
    pub reach_archive: fn(&mut Machine) -> Result<()>,
    /// These two read and set `CONFIG:SUPPRESSAUTOPILOT`.
    pub is_suppressed: fn(&mut Machine) -> Result<bool>,
    pub suppress: fn(&mut Machine, bool) -> Result<()>,
}

/// What the library keeps between calls.
#[derive(Trace)]
pub struct Computer {
    #[trace(unsafe_ignore)]
    pub terminal: terminal::Terminal,
    #[trace(unsafe_ignore)]
    pub keyboard: terminal::Keyboard,
    /// Only in a run that is reported.
    #[trace(unsafe_ignore)]
    pub transcript: Option<Box<terminal::Transcript>>,
    #[trace(unsafe_ignore)]
    pub files: Files,
    #[trace(unsafe_ignore)]
    pub boot: boot::Boot,
    pub config: config::KeptSettings,
    #[trace(unsafe_ignore)]
    pub patterns: Patterns,
    #[trace(unsafe_ignore)]
    random: random::Generators,
    /// What LIST can list, besides files and volumes.
    #[trace(unsafe_ignore)]
    listings: &'static [Listing],
    /// What READJSON can read.
    #[trace(unsafe_ignore)]
    pub(crate) readers: &'static [Reader],
    #[trace(unsafe_ignore)]
    host: &'static Host,
}

impl Computer {
    pub(crate) fn new(
        options: ComputerOptions,
        listings: &'static [Listing],
        readers: &'static [Reader],
        host: &'static Host,
    ) -> Self {
        let archive = Volume::archive(options.archive, options.read_only, options.carried);
        Self {
            files: Files::new(archive, Volume::disk(DISK_CAPACITY)),
            terminal: terminal::Terminal::new(options.output),
            keyboard: terminal::Keyboard::new(options.input, options.interrupted),
            transcript: None,
            boot: boot::Boot::default(),
            config: config::KeptSettings::default(),
            patterns: Patterns::default(),
            random: random::Generators::new(options.seed),
            listings,
            readers,
            host,
        }
    }

    /// Writes out what was printed, and gives the player's terminal back. Call it however a run
    /// ends.
    pub fn finish(&mut self) -> Result<()> {
        self.keyboard.release();
        self.terminal.finish()
    }
}
