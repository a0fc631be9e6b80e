//! Ahead-of-time compilation of an entry script and all that it can reach.

use std::rc::Rc;
use std::sync::Mutex;

use cranelift_module::{FuncId, Module};
use kerbo_engine::{BuildOptions, CompiledImage, EntryScript, Error, Image, LoweredProgram};
use kerbo_ir::analysis::{FlowGraph, TypeInference};
use kerbo_ir::ir::{Function, verify};
use kerbo_ir::passes::{self, Functions};
use kerbo_typed::{Source, Versions};

use crate::codegen::Counterpart;
use crate::jit::CodeMemory;
use crate::module::{self, Generator, Listing};
use crate::{Target, object};

/// A whole program, optimised.
pub struct Build {
    image: Image,
    /// In the order of the image's.
    functions: Vec<Function>,
    inference: TypeInference,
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
        let mut generator = object::generator(target)?;
        generator.listing = Some((listing, String::new()));
        self.define_all(&mut generator).map_err(cannot_generate)?;
        Ok(generator.listing.map(|(_, text)| text).unwrap_or_default())
    }

    /// An object file that defines `main`, and needs only the runtime's library.
    pub fn object(&self, target: &Target) -> Result<Vec<u8>, Error> {
        let mut generator = object::generator(target)?;
        let functions = self.define_all(&mut generator).map_err(cannot_generate)?;
        object::define_main(&mut generator.module, &self.image, &functions)
            .map_err(cannot_generate)?;
        generator.module.finish().emit().map_err(cannot_generate)
    }

    /// The program as code in memory, for any number of runs on any threads.
    pub fn in_memory(self) -> Result<CompiledImage, Error> {
        self.place_in(CodeMemory::default())
    }

    /// The same, with only the instructions that every processor of this platform has.
    #[doc(hidden)]
    pub fn baseline_in_memory(self) -> Result<CompiledImage, Error> {
        self.place_in(CodeMemory::baseline())
    }

    #[allow(unsafe_code)]
    fn place_in(self, mut memory: CodeMemory) -> Result<CompiledImage, Error> {
        let generator = memory.generator()?;
        let code = self
            .define_all(generator)
            .and_then(|functions| generator.finalise(&functions))
            .map_err(cannot_generate)?;
        // SAFETY: the code is that of the image's functions, in their order, and its memory goes with it.
        let compiled = unsafe { CompiledImage::new(self.image, code) };
        // The lock is never taken. It only lets threads share what Cranelift does not mark as `Sync`.
        Ok(compiled.keeping(Mutex::new(memory)))
    }

    fn define_all<M: Module>(&self, generator: &mut Generator<M>) -> module::Result<Vec<FuncId>> {
        let program = &self.image.program;
        let declare =
            |function: &Function| generator.declare(program.title_of_function(function.slot));
        let ids: Vec<_> = self
            .functions
            .iter()
            .map(declare)
            .collect::<Result<_, _>>()?;
        generator.declared = self
            .image
            .functions
            .iter()
            .copied()
            .zip(ids.iter().copied())
            .collect();
        for (function, &id) in self.functions.iter().zip(&ids) {
            self.define(generator, id, function)?;
        }
        Ok(ids)
    }

    /// Defines the fast version as `id`, and the general one if the fast one can leave.
    fn define<M: Module>(
        &self,
        generator: &mut Generator<M>,
        id: FuncId,
        function: &Function,
    ) -> module::Result<()> {
        let program = &self.image.program;
        let title = program.title_of_function(function.slot);
        let likely = self
            .inference
            .types(function, &FlowGraph::new(function), program);
        let source = Source::new(function, &likely, program, generator.options());
        let versions = Versions::new(&source);
        if !versions.needs_general() {
            return generator.define(id, title, &versions.fast, Counterpart::None);
        }
        let general_title = format!("{title}, general");
        let general = generator.declare(&general_title)?;
        let counterpart = Counterpart::General {
            function: general,
            values: versions.most_handed_over(),
        };
        generator.define(id, title, &versions.fast, counterpart)?;
        generator.define(
            general,
            &general_title,
            &versions.general(&source),
            Counterpart::Caller,
        )
    }
}

fn cannot_generate(cause: impl std::fmt::Display) -> Error {
    Error::limit(format!("cannot generate native code: {cause}"))
}
