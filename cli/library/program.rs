//! A script that is ready to run on one of the engines.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use kerbo_cranelift::{Build, Jit};
use kerbo_engine::CompiledImage;

use crate::{Error, Source, guard};

/// What runs a script. Its output, opcode count and flight are the same on each, to the bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Each run starts in the interpreter, and compiles what runs often to native code.
    #[default]
    Jit,
    /// Everything is interpreted.
    Interpreter,
    /// Everything is compiled to native code once, for all runs, as for an executable.
    Native,
    /// For testing kerbo: the JIT compiles every function at its first call.
    #[doc(hidden)]
    Eager,
    /// For testing kerbo: the IR is interpreted as it was lowered.
    #[doc(hidden)]
    Reference,
}

/// A script that can be run any number of times, on any threads. Its clones share their code.
#[derive(Clone)]
pub struct Program {
    pub(crate) source: Arc<Source>,
    engine: Engine,
    compiled: Option<Arc<CompiledImage>>,
}

impl Program {
    /// Prepares `source` for `engine`.
    ///
    /// [`Engine::Native`] compiles now, and fails here if the script does not compile. The other
    /// engines compile as they run, so there that is the error of each run.
    pub fn new(source: Source, engine: Engine) -> Result<Self, Error> {
        let mut compiled = None;
        if engine == Engine::Native {
            let options = source.build_options(None);
            let image = guard::compile(|| Build::new(&source.entry, options)?.in_memory())?;
            compiled = Some(Arc::new(image));
        }
        Ok(Self {
            source: Arc::new(source),
            engine,
            compiled,
        })
    }

    /// The engine of one new machine.
    pub(crate) fn start_engine(&self) -> kerbo_engine::Engine {
        use kerbo_engine::Engine::{Compiled, Interpreter, Reference, Tiered};
        match (&self.compiled, self.engine) {
            (Some(compiled), _) => Compiled(compiled.clone()),
            (None, Engine::Jit) => Tiered(Rc::new(Jit::new(false))),
            (None, Engine::Eager) => Tiered(Rc::new(Jit::new(true))),
            (None, Engine::Reference) => Reference,
            (None, _) => Interpreter,
        }
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Program")
            .field("name", &self.source.name())
            .field("engine", &self.engine)
            .finish_non_exhaustive()
    }
}
