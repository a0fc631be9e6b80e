//! The library's view of the kOS computer: its terminal, volumes, settings and clock.

pub mod files;
pub mod statements;

use crate::heap::Tracer;
use crate::library::{Builtin, Class};

pub static FUNCTIONS: &[&[Builtin]] = &[statements::FUNCTIONS];
pub static VARIABLES: &[&[Builtin]] = &[statements::VARIABLES];
pub static CLASSES: &[&Class] = &[];

#[derive(Default)]
pub struct ComputerOptions {}

/// What the library keeps between calls.
pub struct Computer {}

impl Computer {
    pub(crate) fn new(_options: ComputerOptions) -> Self {
        Self {}
    }

    pub(crate) fn trace(&self, _tracer: &mut Tracer) {}
}
