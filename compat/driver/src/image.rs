//! What an executable carries besides its code.

use kerbo_ir::lower::Interface;
use kerbo_runtime::vm::program::{FileId, Program, SlotId};
use serde::{Deserialize, Serialize};

/// It is read only by the runtime that was linked with it, so the format needs no version.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Image {
    pub program: Program,
    /// The entry script first.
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
}

impl Image {
    pub fn to_bytes(&self) -> Vec<u8> {
        self.clone().current().to_bytes()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let image = kerbo_engine::Image::from_bytes(bytes)?;
        let file = |file: kerbo_engine::CarriedFile| CarriedFile {
            path: file.path,
            source: file.source,
            interface: file.interface,
            needs_clobbering: file.needs_clobbering,
        };
        Some(Self {
            program: image.program,
            files: image.files.into_iter().map(file).collect(),
            functions: image.functions,
            clobber_builtins: image.clobber_builtins,
        })
    }

    /// Nothing is known of these files, so each matches only its exact text, and only once.
    pub(crate) fn current(self) -> kerbo_engine::Image {
        let file = |file: CarriedFile| kerbo_engine::CarriedFile {
            path: file.path,
            source: file.source,
            interface: file.interface,
            needs_clobbering: file.needs_clobbering,
            depends_on_line_ends: true,
            sharing: None,
        };
        kerbo_engine::Image {
            program: self.program,
            files: self.files.into_iter().map(file).collect(),
            functions: self.functions,
            clobber_builtins: self.clobber_builtins,
        }
    }
}
