//! Ahead-of-time compilation of an entry script and all that it can reach.

use std::path::{self, PathBuf};
use std::rc::Rc;
use std::sync::Mutex;
use std::thread;

use kerbo_engine::{BuildOptions, CompiledImage, EntryScript, Error, Image, LoweredProgram};
use kerbo_ir::analysis::TypeInference;
use kerbo_ir::ir::{Function, verify};
use kerbo_ir::passes::{self, Functions};
use target_lexicon::BinaryFormat;

use crate::jit::CodeMemory;
use crate::module::cannot_generate;
use crate::whole::{self, Input, Listing};
use crate::{Target, object};

/// Few programs have enough large functions to keep more busy.
const MOST_THREADS: usize = 8;

/// A whole program, optimised.
pub struct Build {
    image: Image,
    /// In the order of the image's.
    functions: Vec<Function>,
    inference: TypeInference,
    /// The archive's, where a debugger can find the scripts.
    folder: PathBuf,
    /// Rendered.
    pub warnings: Vec<String>,
}

impl Build {
    /// Only an error in the entry script is fatal. Any other file fails when it is run, as in kOS.
    pub fn new(entry: &EntryScript, options: BuildOptions) -> Result<Self, Error> {
        let LoweredProgram {
            mut image,
            mut functions,
            warnings,
        } = LoweredProgram::new(entry, options)?;
        let inference = TypeInference::infer(functions.iter(), &image.program);
        let lowered: Functions = functions
            .iter()
            .map(|function| (function.slot, Rc::new(function.clone())))
            .collect();
        for function in &mut functions {
            passes::optimise(function, &lowered, &inference, &mut image.program);
            verify(function)
                .map_err(|fault| Error::internal(format!("the IR is faulty: {fault}")))?;
            image.functions.push(function.slot);
        }
        Ok(Self {
            image,
            functions,
            inference,
            folder: entry.archive.folder.clone().unwrap_or_else(|| ".".into()),
            warnings,
        })
    }

    pub fn ir(&self) -> String {
        self.functions
            .iter()
            .map(|function| format!("{}\n", function.printed(&self.image.program)))
            .collect()
    }

    #[doc(hidden)]
    pub fn typed_ir(&self, target: &Target) -> Result<String, Error> {
        self.listing(target, Listing::TypedIr)
    }

    pub fn clif(&self, target: &Target) -> Result<String, Error> {
        self.listing(target, Listing::Clif)
    }

    pub fn assembly(&self, target: &Target) -> Result<String, Error> {
        self.listing(target, Listing::Assembly)
    }

    fn listing(&self, target: &Target, listing: Listing) -> Result<String, Error> {
        let isa = target.isa(true)?;
        let mut generator = object::generator(isa.clone()).map_err(Error::input)?;
        whole::list(&self.input(1), isa, &mut generator, listing).map_err(cannot_generate)
    }

    /// An object file that defines `main`, and needs only the runtime's library.
    pub fn object(&self, target: &Target) -> Result<Vec<u8>, Error> {
        object::write(
            &self.input(threads()),
            &self.image,
            &target.variants()?,
            None,
        )
    }

    /// The same code, with line tables.
    #[doc(hidden)]
    pub fn object_with_lines(&self, target: &Target) -> Result<Vec<u8>, Error> {
        if target.triple().binary_format == BinaryFormat::Macho {
            return Err(Error::input(
                "kerbo writes line tables only for Linux and Windows",
            ));
        }
        let folder = path::absolute(&self.folder).unwrap_or_else(|_| self.folder.clone());
        object::write(
            &self.input(threads()),
            &self.image,
            &target.variants()?,
            Some(&folder),
        )
    }

    /// The program as code in memory, for any number of runs on any threads.
    pub fn in_memory(self) -> Result<CompiledImage, Error> {
        self.place_in(&Target::Host, CodeMemory::default())
    }

    /// The same, with only the instructions that every processor of this platform has.
    #[doc(hidden)]
    pub fn baseline_in_memory(self) -> Result<CompiledImage, Error> {
        self.place_in(&Target::baseline(), CodeMemory::baseline())
    }

    #[allow(unsafe_code)]
    fn place_in(self, target: &Target, mut memory: CodeMemory) -> Result<CompiledImage, Error> {
        let generator = memory.generator()?;
        let code = whole::define(&self.input(1), &[target.isa(false)?], generator)
            .and_then(|output| generator.finalise(&output.tables[0]))
            .map_err(cannot_generate)?;
        // SAFETY: the code is that of the image's functions, in their order, and its memory goes with it.
        let compiled = unsafe { CompiledImage::new(self.image, code) };
        // The lock is never taken. It only lets threads share what Cranelift does not mark as `Sync`.
        Ok(compiled.keeping(Mutex::new(memory)))
    }

    fn input(&self, threads: usize) -> Input<'_> {
        Input {
            functions: &self.functions,
            inference: &self.inference,
            program: &self.image.program,
            threads,
        }
    }
}

fn threads() -> usize {
    thread::available_parallelism().map_or(1, |count| count.get().min(MOST_THREADS))
}
