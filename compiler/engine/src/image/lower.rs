//! Lowers an entry script and all that it can reach, for a back end to compile ahead of time.

use kerbo_ir::ir::Function;
use kerbo_ir::lower::{global_callables, lower};
use kerbo_ir::passes;
use kerbo_runtime::vm::abi::MAX_SLOTS;
use kerbo_runtime::vm::machine::Script;
use kerbo_runtime::vm::program::SourceFile;

use super::sources::{self, Source};
use super::{CarriedFile, Definers, Image, Sharing};
use crate::{EntryScript, Error, Linter, bytecode};

#[derive(Clone, Copy, Default)]
pub struct BuildOptions {
    pub clobber_builtins: bool,
    pub linter: Option<Linter>,
}

/// A whole program in IR, before optimisation.
pub struct LoweredProgram {
    /// Its list of compiled functions is empty, for the back end to fill.
    pub image: Image,
    pub functions: Vec<Function>,
    /// Each is rendered.
    pub warnings: Vec<String>,
}

impl LoweredProgram {
    /// Only an error in the entry script is fatal. Any other file fails when it is run, as in kOS.
    pub fn new(entry: &EntryScript, options: BuildOptions) -> Result<Self, Error> {
        let (sources, warnings) = sources::gather(entry, options.clobber_builtins, options.linter)?;
        let mut definers = Definers::default();
        for (number, source) in sources.iter().enumerate() {
            if let Some(syntax) = &source.syntax {
                definers.add(number, &global_callables(syntax));
            }
        }
        let mut program = Self {
            image: Image {
                clobber_builtins: options.clobber_builtins,
                ..Image::default()
            },
            functions: Vec::new(),
            warnings,
        };
        for source in sources {
            if source.script.is_bytecode() {
                program.add_bytecode(source)?;
            } else {
                program.add(source, &definers);
            }
        }
        if program.image.program.slot_count() > MAX_SLOTS {
            return Err(Error::limit(format!(
                "the scripts use more than {MAX_SLOTS} names and constants"
            )));
        }
        Ok(program)
    }

    /// The file is carried as it is, beside the listing that its code refers to.
    fn add_bytecode(&mut self, source: Source) -> Result<(), Error> {
        let program = &mut self.image.program;
        let script = Script::new(&source.path, source.script.text);
        let mut sharing = None;
        let interface = match bytecode::lower(program, &script, None) {
            Ok(mut unit) => {
                sharing = Some(Sharing::of_bytecode(&bytecode::read(&script)?));
                self.functions.append(&mut unit.functions);
                Some(unit.interface)
            }
            Err(error) if self.image.files.is_empty() => return Err(error),
            Err(error) => {
                self.warnings.push(format!("warning: {}", error.message()));
                None
            }
        };
        self.image.files.push(CarriedFile {
            path: source.path,
            source: program.add_file(SourceFile {
                name: script.name,
                text: script.text,
            }),
            interface,
            needs_clobbering: false,
            depends_on_line_ends: true,
            sharing,
        });
        Ok(())
    }

    fn add(&mut self, source: Source, definers: &Definers) {
        let program = &mut self.image.program;
        let earlier = definers.earlier(self.image.files.len(), source.is_reloadable);
        let file = program.add_file(SourceFile {
            name: source.path.clone(),
            text: source.script.text,
        });
        let mut sharing = None;
        let interface = source.syntax.map(|syntax| {
            let mut unit = lower(program, file, &syntax, &earlier);
            sharing = source
                .is_reloadable
                .then(|| Sharing::prepare(&syntax, &mut unit, program));
            for function in &mut unit.functions {
                if function.slot == unit.interface.body {
                    passes::expect_one_run(function);
                }
            }
            self.functions.append(&mut unit.functions);
            unit.interface
        });
        self.image.files.push(CarriedFile {
            path: source.path,
            source: file,
            interface,
            needs_clobbering: source.needs_clobbering,
            depends_on_line_ends: source.depends_on_line_ends,
            sharing,
        });
    }
}
