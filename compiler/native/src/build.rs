//! Ahead-of-time compilation of an entry script and all that it can reach.

use std::rc::Rc;
use std::sync::Mutex;

use cranelift_module::{FuncId, Module};
use kerbo_driver::{CarriedFile, Compiled, Definers, Entry, Image, Refusal, Warnings};
use kerbo_ir::analysis::Expectations;
use kerbo_ir::ir::{Function, verify};
use kerbo_ir::lower::{Unit, global_callables, lower};
use kerbo_ir::passes::{self, Functions};
use kerbo_runtime::vm::abi::MAX_SLOTS;
use kerbo_runtime::vm::program::SourceFile;

use crate::jit::CodeMemory;
use crate::module::{self, Generator, Listing};
use crate::sources::{self, Source};
use crate::{Target, object};

#[derive(Clone, Copy, Default)]
pub struct BuildOptions {
    pub clobber_builtins: bool,
    pub warnings: Option<Warnings>,
}

/// A whole program, optimised.
pub struct Build {
    image: Image,
    /// In the order of the image's.
    functions: Vec<Function>,
    expectations: Expectations,
    /// Rendered.
    pub warnings: Vec<String>,
}

impl Build {
    /// Only an error in the entry script is fatal. Any other file fails when it is run, as in kOS.
    pub fn new(entry: &Entry, options: BuildOptions) -> Result<Self, Refusal> {
        let (sources, warnings) = sources::gather(entry, options)?;
        let mut image = Image {
            clobber_builtins: options.clobber_builtins,
            ..Image::default()
        };
        let mut functions = lower_all(sources, &mut image);
        if image.program.slot_count() > MAX_SLOTS {
            return Err(Refusal::limit(format!(
                "the scripts use more than {MAX_SLOTS} names and constants"
            )));
        }

        let expectations = Expectations::infer(functions.iter(), &image.program);
        let lowered: Functions = functions
            .iter()
            .map(|function| (function.slot, Rc::new(function.clone())))
            .collect();
        for function in &mut functions {
            passes::optimise(function, &lowered, &expectations, &mut image.program);
            verify(function).map_err(|fault| {
                Refusal::usage(format!("internal error: the IR is faulty: {fault}"))
            })?;
            image.functions.push(function.slot);
        }
        Ok(Self {
            image,
            functions,
            expectations,
            warnings,
        })
    }

    pub fn ir(&self) -> String {
        self.functions
            .iter()
            .map(|function| format!("{}\n", function.printed(&self.image.program)))
            .collect()
    }

    pub fn clif(&self, target: &Target) -> Result<String, Refusal> {
        self.listing(target, Listing::Clif)
    }

    pub fn assembly(&self, target: &Target) -> Result<String, Refusal> {
        self.listing(target, Listing::Assembly)
    }

    fn listing(&self, target: &Target, listing: Listing) -> Result<String, Refusal> {
        let mut generator = object::generator(target)?;
        generator.listing = Some((listing, String::new()));
        self.define_all(&mut generator).map_err(cannot_generate)?;
        Ok(generator.listing.map(|(_, text)| text).unwrap_or_default())
    }

    /// An object file that defines `main`, and needs only the runtime's library.
    pub fn object(&self, target: &Target) -> Result<Vec<u8>, Refusal> {
        let mut generator = object::generator(target)?;
        let functions = self.define_all(&mut generator).map_err(cannot_generate)?;
        object::define_main(&mut generator.module, &self.image, &functions)
            .map_err(cannot_generate)?;
        generator.module.finish().emit().map_err(cannot_generate)
    }

    /// The program as code in memory, for any number of runs on any threads.
    #[allow(unsafe_code)]
    pub fn in_memory(self) -> Result<Compiled, Refusal> {
        let mut memory = CodeMemory::default();
        let generator = memory.generator()?;
        let code = self
            .define_all(generator)
            .and_then(|functions| generator.finalise(&functions))
            .map_err(cannot_generate)?;
        // SAFETY: the code is that of the image's functions, in their order, and its memory goes with it.
        let compiled = unsafe { Compiled::new(self.image, code) };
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
            generator.define(id, function, &self.expectations, program)?;
        }
        Ok(ids)
    }
}

/// Adds the sources to `image`, and returns the functions of those that compile.
fn lower_all(sources: Vec<Source>, image: &mut Image) -> Vec<Function> {
    let mut definers = Definers::default();
    for (number, source) in sources.iter().enumerate() {
        if let Some(syntax) = &source.syntax {
            definers.add(number, &global_callables(syntax));
        }
    }
    let mut all = Vec::new();
    for (
        number,
        Source {
            path,
            script,
            syntax,
            needs_clobbering,
        },
    ) in sources.into_iter().enumerate()
    {
        let source = image.program.add_file(SourceFile {
            name: path.clone(),
            text: script.text,
        });
        let interface = syntax.map(|syntax| {
            let Unit {
                interface,
                mut functions,
            } = lower(
                &mut image.program,
                source,
                &syntax,
                &definers.before(number),
            );
            if let Some(body) = functions
                .iter_mut()
                .find(|function| function.slot == interface.body)
            {
                passes::expect_one_run(body);
            }
            all.extend(functions);
            interface
        });
        image.files.push(CarriedFile {
            path,
            source,
            interface,
            needs_clobbering,
        });
    }
    all
}

fn cannot_generate(cause: impl std::fmt::Display) -> Refusal {
    Refusal::limit(format!("cannot generate native code: {cause}"))
}
