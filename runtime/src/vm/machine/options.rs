//! How a machine starts out.

use crate::vm::heap::HeapOptions;
use crate::vm::library::{Installed, Library};

#[derive(Default)]
pub struct Options {
    pub heap: HeapOptions,
    /// A `ComputerOptions`.
    pub computer: <Installed as Library>::ComputerOptions,
    /// A `FlightOptions`.
    pub flight: <Installed as Library>::FlightOptions,
    pub settings: Settings,
}

/// The parts of CONFIG that the language itself depends on.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The budget at the start. Afterwards the clock has it.
    pub instructions_per_tick: u32,
    /// NaN and infinity are errors.
    pub safe_mode: bool,
    pub clobber_builtins: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            instructions_per_tick: 200,
            safe_mode: true,
            clobber_builtins: false,
        }
    }
}
