//! What an executable carries besides its code: the program's tables, and its scripts as source.

mod compiled;
mod definers;
mod lower;
mod sharing;
mod sources;

use kerbo_ir::lower::Interface;
use kerbo_runtime::vm::program::{FileId, Program, SlotId};
use serde::{Deserialize, Serialize};

pub use self::compiled::CompiledImage;
pub use self::definers::Definers;
pub use self::lower::{BuildOptions, LoweredProgram};
pub use self::sharing::Sharing;

/// It is read only by the runtime that was linked with it, so the format needs no version.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Image {
    pub program: Program,
    /// The entry script is the first. A path is here twice if its text has two readings.
    pub files: Vec<CarriedFile>,
    /// The slots of the compiled functions, in the order of the table of their addresses.
    pub functions: Vec<SlotId>,
    pub clobber_builtins: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CarriedFile {
    /// Its path in the archive.
    pub path: String,
    pub source: FileId,
    /// `None` if the file does not compile. It then fails when it is run, as in kOS.
    pub interface: Option<Interface>,
    pub needs_clobbering: bool,
    /// A string in it spans lines, so it means something else with other line ends.
    pub depends_on_line_ends: bool,
    /// `None` if its code was compiled to be loaded only once.
    pub sharing: Option<Sharing>,
}

impl Image {
    pub fn to_bytes(&self) -> Vec<u8> {
        // Only a writer can make this fail, and there is none.
        postcard::to_stdvec(self).unwrap_or_default()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes).ok()
    }
}
