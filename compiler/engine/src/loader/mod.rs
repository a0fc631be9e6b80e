//! Turns the scripts that a machine runs into code, with the engine that was chosen.

mod activation;
mod history;

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{File, Statement, StatementKind};
use kerbo_interp::{Interpreter, Tier};
use kerbo_ir::lower::{Interface, KnownCallables, Probes, lower_with_probes};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Failure, Loader, Machine, Script};
use kerbo_runtime::vm::program::{FileId, Program, SourceFile};
use kerbo_runtime::vm::stop::{Reason, Result, Stop};

use self::activation::activate;
use self::history::LoadHistory;
use crate::{CompiledImage, Error, ErrorKind, error};

/// What runs the scripts of one machine.
pub enum Engine {
    Interpreter,
    /// The interpreter on the IR as it was lowered, which the other engines are tested against.
    Reference,
    /// The interpreter, with a compiler for what runs often.
    Tiered(Rc<dyn Tier>),
    /// Native code, and the interpreter for any script that the image does not carry.
    Compiled(Arc<CompiledImage>),
}

/// Finds what to warn of in a file that is about to run, given its tree, and whether it is the first of the run.
pub type Linter = fn(&File, &Script, bool) -> Vec<Diagnostic>;

/// What to do with a script for which a compiled program has no native code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fallback {
    /// The script is interpreted.
    #[default]
    Interpret,
    /// The script is interpreted, with a note that says why.
    Explain,
    /// The run fails, with an error that says why.
    Fail,
}

#[derive(Clone, Copy, Default)]
pub struct LoaderOptions {
    pub linter: Option<Linter>,
    pub fallback: Fallback,
    /// An image's code has no probes, so with any its scripts are interpreted.
    pub probes: Option<Probes>,
}

pub struct ScriptLoader {
    interpreter: Interpreter,
    compiled: Option<Arc<CompiledImage>>,
    options: LoaderOptions,
    /// A carried file has one set of flags, so it can be loaded only once. A copy of it is interpreted.
    activated: RefCell<HashSet<FileId>>,
    history: RefCell<LoadHistory>,
    known: RefCell<KnownCallables>,
    has_loaded: Cell<bool>,
    /// The last error of a script that did not compile, which the runtime passes on only as text.
    compile_error: RefCell<Option<Error>>,
}

impl ScriptLoader {
    pub fn new(engine: Engine, options: LoaderOptions) -> Self {
        let (interpreter, compiled) = match engine {
            Engine::Interpreter => (Interpreter::new(None, true), None),
            Engine::Reference => (Interpreter::new(None, false), None),
            Engine::Tiered(tier) => (Interpreter::new(Some(tier), true), None),
            Engine::Compiled(compiled) => (Interpreter::new(None, true), Some(compiled)),
        };
        Self {
            interpreter,
            compiled,
            options,
            activated: RefCell::default(),
            history: RefCell::default(),
            known: RefCell::default(),
            has_loaded: Cell::new(false),
            compile_error: RefCell::default(),
        }
    }

    /// A loader for another processor of the same world. It shares the image, but has no JIT.
    pub fn for_another_processor(&self) -> Self {
        let engine = self
            .compiled
            .clone()
            .map_or(Engine::Interpreter, Engine::Compiled);
        Self::new(
            engine,
            LoaderOptions {
                probes: None,
                ..self.options
            },
        )
    }

    /// The program that this loader's machine must start with.
    pub fn initial_program(&self) -> Program {
        self.compiled()
            .map(|compiled| compiled.image().program.clone())
            .unwrap_or_default()
    }

    pub fn compiled(&self) -> Option<&CompiledImage> {
        self.compiled.as_deref()
    }

    /// Links the image's code, if there is one. This must come before the first load.
    pub fn install_image(&self, machine: &mut Machine) -> Result<()> {
        self.compiled()
            .map_or(Ok(()), |compiled| compiled.install(machine))
    }

    /// The error that stopped this loader's machine, or `None` if it stopped in good order.
    pub fn error_of(&self, program: &Program, failure: &Failure) -> Option<Error> {
        error::from_failure(program, failure, self.compile_error.borrow().as_ref())
    }

    /// A line of a terminal, after which any function may be defined anew.
    pub fn load_line(
        &self,
        machine: &mut Machine,
        script: &Script,
        syntax: &File,
    ) -> Result<Delegate> {
        self.known.borrow_mut().allow_replacing();
        self.interpret(machine, script, syntax)
            .map(|interface| self.admit(machine, &interface, script))
    }

    /// A function that gives the value of `expression`, which sees the globals of the files loaded so far.
    pub fn load_expression(&self, machine: &mut Machine, expression: &Script) -> Result<Delegate> {
        let expr = kerbo_grammar::parse_expression(&expression.text)
            .map_err(|errors| self.reject(expression, &errors))?;
        let statement = Statement {
            span: expr.span,
            kind: StatementKind::Return(Some(expr)),
        };
        let interface = self.interpret(
            machine,
            expression,
            &File {
                statements: vec![statement],
            },
        )?;
        Ok(self.admit(machine, &interface, expression))
    }

    /// Finds the script's native code, or else compiles it for the interpreter.
    fn compile(&self, machine: &mut Machine, script: &Script) -> Result<Interface> {
        let is_first = !self.has_loaded.replace(true);
        if let Some(interface) = self.find_carried(machine, script) {
            return Ok(interface);
        }
        let syntax = self.parse(machine, script)?;
        if self.compiled.is_some() && self.options.fallback == Fallback::Fail {
            return Err(Stop::error(format!(
                "there is no native code for {}",
                script.name
            )));
        }
        for warning in self
            .options
            .linter
            .map(|find| find(&syntax, script, is_first))
            .unwrap_or_default()
        {
            machine
                .computer
                .terminal
                .tell(&warning.render(&script.name, &script.text))?;
        }
        self.interpret(machine, script, &syntax)
    }

    fn find_carried(&self, machine: &Machine, script: &Script) -> Option<Interface> {
        let (known, activated) = (self.known.borrow(), self.activated.borrow());
        let compiled = self
            .compiled
            .as_ref()
            .filter(|_| self.options.probes.is_none())?;
        let mut matching = compiled.matching(script, &known, machine.settings.clobber_builtins);
        matching
            .find(|interface| !activated.contains(&interface.file))
            .cloned()
    }

    fn interpret(
        &self,
        machine: &mut Machine,
        script: &Script,
        syntax: &File,
    ) -> Result<Interface> {
        let file = machine.program.add_file(SourceFile {
            name: script.name.clone(),
            text: script.text.clone(),
        });
        self.known.borrow_mut().make_way_for(syntax);
        let unit = lower_with_probes(
            &mut machine.program,
            file,
            syntax,
            &*self.known.borrow(),
            self.options.probes,
        );
        let interface = unit.interface.clone();
        self.interpreter.install(machine, unit).map(|_| interface)
    }

    fn parse(&self, machine: &Machine, script: &Script) -> Result<File> {
        kerbo_sema::parse_and_validate(&script.text, machine.settings.clobber_builtins)
            .map_err(|errors| self.reject(script, &errors))
    }

    fn reject(&self, script: &Script, errors: &[Diagnostic]) -> Stop {
        let error = error::from_diagnostics(script, errors);
        let reason = Reason::Compile {
            diagnostics: error.report(),
            is_limit: error.kind() == ErrorKind::Limit,
        };
        self.compile_error.replace(Some(error));
        reason.into()
    }

    /// Counts a file whose code is installed as loaded, and returns its body.
    fn admit(&self, machine: &mut Machine, interface: &Interface, script: &Script) -> Delegate {
        let body = activate(machine, interface, script, &self.known.borrow());
        self.known.borrow_mut().add(&interface.defines);
        self.activated.borrow_mut().insert(interface.file);
        body
    }
}

impl Loader for ScriptLoader {
    fn load(&self, machine: &mut Machine, script: &Script) -> Result<Delegate> {
        let mut history = self.history.borrow_mut();
        let load = history.next_load(script, machine.settings.clobber_builtins);
        let interface = match history.repeat(&load) {
            Some(interface) => interface,
            None => self
                .compile(machine, script)
                .inspect(|interface| history.add(load, interface.clone()))?,
        };
        Ok(self.admit(machine, &interface, script))
    }

    fn check(&self, machine: &Machine, script: &Script) -> Result<()> {
        self.parse(machine, script).map(drop)
    }

    fn forget(&self) {
        self.known.take();
        self.activated.take();
        self.history.borrow_mut().restart();
    }
}
