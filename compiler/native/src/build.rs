//! Ahead-of-time compilation of an entry script and all that it can reach.

use std::fmt::Write;
use std::path::PathBuf;
use std::rc::Rc;

use cranelift_module::{FuncId, Module};
use kerbo_driver::{CarriedFile, Compiled, Definers, Entry, Image, Refusal, Warnings, read_script};
use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::File;
use kerbo_ir::analysis::Expectations;
use kerbo_ir::ir::{Function, verify};
use kerbo_ir::lower::{global_callables, lower};
use kerbo_ir::passes::{self, Functions};
use kerbo_runtime::abi::MAX_SLOTS;
use kerbo_runtime::machine::Script;
use kerbo_runtime::program::SourceFile;

use crate::archive::{Archive, References};
use crate::jit::CodeMemory;
use crate::module::{self, Generator, Listing};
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

struct Source {
    path: String,
    script: Script,
    /// `None` if it does not compile.
    syntax: Option<File>,
    needs_clobbering: bool,
}

impl Build {
    /// Only an error in the entry script is fatal. Any other file fails when it is run, as in kOS.
    pub fn new(entry: &Entry, options: BuildOptions) -> Result<Self, Refusal> {
        let mut gatherer = Gatherer { options, archive: None, sources: Vec::new(), warnings: Vec::new() };
        gatherer.gather(entry)?;
        let Gatherer { sources, warnings, .. } = gatherer;

        let mut definers = Definers::default();
        for (number, source) in sources.iter().enumerate() {
            source.syntax.iter().for_each(|syntax| definers.add(number, &global_callables(syntax)));
        }
        let mut image = Image { clobber_builtins: options.clobber_builtins, ..Image::default() };
        let mut functions = Vec::new();
        for (number, Source { path, script, syntax, needs_clobbering }) in sources.into_iter().enumerate() {
            let source = image.program.add_file(SourceFile { name: path.clone(), text: script.text });
            let unit = syntax.map(|syntax| lower(&mut image.program, source, &syntax, &definers.before(number)));
            let (interface, lowered) = unit.map(|unit| (unit.interface, unit.functions)).unzip();
            functions.extend(lowered.unwrap_or_default());
            image.files.push(CarriedFile { path, source, interface, needs_clobbering });
        }
        if image.program.slot_count() > MAX_SLOTS {
            return Err(Refusal::limit(format!("the scripts use more than {MAX_SLOTS} names and constants")));
        }

        let expectations = Expectations::infer(functions.iter(), &image.program);
        let lowered: Functions = functions.iter().map(|function| (function.slot, Rc::new(function.clone()))).collect();
        for function in &mut functions {
            passes::optimise(function, &lowered, &expectations, &mut image.program);
            verify(function).map_err(|fault| Refusal::usage(format!("internal error: the IR is faulty: {fault}")))?;
            image.functions.push(function.slot);
        }
        Ok(Self { image, functions, expectations, warnings })
    }

    pub fn ir(&self) -> String {
        self.functions.iter().fold(String::new(), |mut text, function| {
            writeln!(text, "{}", function.printed(&self.image.program)).ok();
            text
        })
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
        object::define_main(&mut generator.module, &self.image, &functions).map_err(cannot_generate)?;
        generator.module.finish().emit().map_err(cannot_generate)
    }

    /// The program as code in memory, for any number of runs on any threads. The memory is never freed.
    #[allow(unsafe_code)]
    pub fn in_memory(self) -> Result<Compiled, Refusal> {
        let mut memory = std::mem::ManuallyDrop::new(CodeMemory::EMPTY);
        let generator = memory.generator()?;
        let code =
            self.define_all(generator).and_then(|functions| generator.finalise(&functions)).map_err(cannot_generate)?;
        // SAFETY: the code is that of the image's functions, in their order, and lasts for ever.
        Ok(unsafe { Compiled::new(self.image, code) })
    }

    fn define_all<M: Module>(&self, generator: &mut Generator<M>) -> module::Result<Vec<FuncId>> {
        let program = &self.image.program;
        let declare = |function: &Function| generator.declare(program.title_of_function(function.slot));
        let ids: Vec<_> = self.functions.iter().map(declare).collect::<Result<_, _>>()?;
        generator.declared = self.image.functions.iter().copied().zip(ids.iter().copied()).collect();
        for (function, &id) in self.functions.iter().zip(&ids) {
            generator.define(id, function, &self.expectations, program)?;
        }
        Ok(ids)
    }
}

fn cannot_generate(cause: impl std::fmt::Display) -> Refusal {
    Refusal::limit(format!("cannot generate native code: {cause}"))
}

struct Gatherer {
    options: BuildOptions,
    /// Listed when some script first names another.
    archive: Option<Archive>,
    sources: Vec<Source>,
    warnings: Vec<String>,
}

impl Gatherer {
    fn gather(&mut self, entry: &Entry) -> Result<(), Refusal> {
        let script = entry.script.clone();
        let syntax = kerbo_ir::parse_and_validate(&script.text, self.options.clobber_builtins)
            .map_err(|errors| Refusal::of_diagnostics(&script, &errors))?;
        let file_name =
            std::path::Path::new(&script.name).file_name().unwrap_or_default().to_string_lossy().into_owned();
        let path = entry.path.clone().unwrap_or(file_name);
        self.sources.push(Source { path, script, syntax: Some(syntax), needs_clobbering: false });
        let mut next = 0;
        while next < self.sources.len() {
            for (path, file) in self.reached_from(next, entry) {
                if path != self.sources[0].path {
                    self.add(path, &file);
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// The scripts that this source reaches and no earlier one did.
    fn reached_from(&mut self, number: usize, entry: &Entry) -> Vec<(String, PathBuf)> {
        let Source { script, syntax: Some(syntax), .. } = &self.sources[number] else { return Vec::new() };
        let mut warn = |warning: Diagnostic| self.warnings.push(warning.render(&script.name, &script.text));
        self.options.warnings.iter().flat_map(|find| find(syntax, script, number == 0)).for_each(&mut warn);
        let References { run, mut handled, has_computed_path } = References::of(syntax);
        if run.is_empty() && handled.is_empty() && !has_computed_path {
            return Vec::new();
        }
        let archive = self.archive.get_or_insert_with(|| Archive::list(&entry.archive));
        for (written, expr) in run {
            if !archive.has(written) {
                let warning =
                    Diagnostic::warning("missing-file", expr.span, format!("the archive has no script `{written}`"));
                warn(warning.help("the executable will look for it when this runs"));
            }
            handled.push(written);
        }
        if has_computed_path {
            return archive.take_all();
        }
        let mut reached: Vec<_> = handled.into_iter().flat_map(|written| archive.take(written)).collect();
        reached.sort();
        reached
    }

    /// A file that clobbers built-ins is compiled all the same: a script may set CONFIG before it runs it.
    fn add(&mut self, path: String, file: &std::path::Path) {
        let script = match read_script(file) {
            Ok(script) => Script { name: path.clone(), ..script },
            Err(refusal) => return self.warnings.push(refusal.message.replacen("error", "warning", 1)),
        };
        let strict = kerbo_ir::parse_and_validate(&script.text, self.options.clobber_builtins);
        if let Some(error) = strict.as_ref().err().and_then(|errors| errors.first()) {
            let message = format!("this file will fail if it is run: {}", error.message);
            self.warnings.push(Diagnostic::warning(error.code, error.span, message).render(&script.name, &script.text));
        }
        let needs_clobbering = strict.is_err();
        let syntax = strict.or_else(|_| kerbo_ir::parse_and_validate(&script.text, true)).ok();
        self.sources.push(Source { path, script, syntax, needs_clobbering });
    }
}
