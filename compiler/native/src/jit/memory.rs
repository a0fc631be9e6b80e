//! Executable memory, for the JIT and for a whole program that is run without a file.
#![allow(unsafe_code)]

use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, default_libcall_names};
use kerbo_engine::Error;
use kerbo_runtime::vm::abi::Code;
use target_lexicon::Triple;

use crate::Target;
use crate::module::{self, Generator};

/// All code lies in one stretch of addresses, so that near calls always reach. Only what is used
/// costs memory. AArch64's calls reach no further than this.
const ARENA_BYTES: usize = 128 << 20;

/// Code in memory, which is freed with this.
#[derive(Default)]
pub(crate) struct CodeMemory {
    target: Target,
    generator: Option<Generator<JITModule>>,
}

impl CodeMemory {
    /// For code that uses only what every processor of this platform has.
    pub fn baseline() -> Self {
        Self {
            target: Target::Platform(Triple::host()),
            generator: None,
        }
    }

    /// Cranelift is set up only when there is something to compile.
    pub fn generator(&mut self) -> Result<&mut Generator<JITModule>, Error> {
        let generator = match self.generator.take() {
            Some(generator) => generator,
            None => {
                let mut builder =
                    JITBuilder::with_isa(self.target.isa(false)?, default_libcall_names());
                builder.memory_provider(Box::new(
                    ArenaMemoryProvider::new_with_size(ARENA_BYTES).map_err(Error::limit)?,
                ));
                Generator::new(JITModule::new(builder)).map_err(Error::limit)?
            }
        };
        Ok(self.generator.insert(generator))
    }
}

impl Generator<JITModule> {
    /// Makes what has been defined executable, and returns the code of `functions`.
    pub(crate) fn finalise(&mut self, functions: &[FuncId]) -> module::Result<Vec<Code>> {
        self.module.finalize_definitions()?;
        // SAFETY: each was generated with the signature of `Code`.
        let code = |&id| unsafe {
            std::mem::transmute::<*const u8, Code>(self.module.get_finalized_function(id))
        };
        Ok(functions.iter().map(code).collect())
    }
}

impl Drop for CodeMemory {
    fn drop(&mut self) {
        if let Some(generator) = self.generator.take() {
            // SAFETY: whatever holds this code's addresses holds this too.
            unsafe { generator.module.free_memory() };
        }
    }
}
