//! Turns the scripts that a machine runs into code, with the engine that was chosen.

mod carried;
mod history;
mod instances;

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{File, Statement, StatementKind};
use kerbo_interp::{Interpreter, Tier};
use kerbo_ir::lower::{Interface, KnownCallables, Probes, lower_instrumented};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Failure, Loader, Machine, Script};
use kerbo_runtime::vm::program::{Program, SourceFile};
use kerbo_runtime::vm::stop::{Reason, Result, Stop};
use kerbo_runtime::vm::value::Value;

use self::carried::{CarriedCode, Miss};
use self::history::LoadHistory;
use crate::{CompiledImage, Error, ErrorKind, Linter, bytecode, error};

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
    carried: Option<CarriedCode>,
    options: LoaderOptions,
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
            carried: compiled.map(CarriedCode::new),
            options,
            history: RefCell::default(),
            known: RefCell::default(),
            has_loaded: Cell::new(false),
            compile_error: RefCell::default(),
        }
    }

    /// A loader for another processor of the same world. It shares the image, but has no JIT.
    pub fn for_another_processor(&self) -> Self {
        let engine = match &self.carried {
            Some(carried) => Engine::Compiled(carried.compiled.clone()),
            None => Engine::Interpreter,
        };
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
        self.carried.as_ref().map(|carried| &*carried.compiled)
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
            .map(|interface| self.admit(machine, &interface))
    }

    /// A function that gives the value of `expression`, which sees the globals of the files loaded
    /// so far.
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
        Ok(self.admit(machine, &interface))
    }

    /// Compiles a file for the interpreter. `miss` is why an image has no native code for it.
    fn compile(
        &self,
        machine: &mut Machine,
        script: &Script,
        miss: Option<Miss>,
    ) -> Result<Interface> {
        if script.is_bytecode() {
            self.report_miss(machine, script, miss)?;
            return self.lift(machine, script);
        }
        let syntax = self.parse(machine, script)?;
        self.report_miss(machine, script, miss)?;
        if let Some(lint) = self.options.linter {
            for warning in lint(&syntax, script, !self.has_loaded.get()) {
                let terminal = &mut machine.computer.terminal;
                terminal.tell(&warning.render(&script.name, &script.text))?;
            }
        }
        self.interpret(machine, script, &syntax)
    }

    fn report_miss(
        &self,
        machine: &mut Machine,
        script: &Script,
        miss: Option<Miss>,
    ) -> Result<()> {
        let name = &script.name;
        let terminal = &mut machine.computer.terminal;
        match (miss, self.options.fallback) {
            (Some(miss), Fallback::Fail) => {
                return Err(Stop::error(format!(
                    "there is no native code for {name}: {miss}"
                )));
            }
            (Some(miss), Fallback::Explain) => {
                // The terminal's own notes stop after a hundred, and none of these may be lost.
                terminal.tell(&format!("note: {name} is interpreted: {miss}"))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn lift(&self, machine: &mut Machine, script: &Script) -> Result<Interface> {
        let unit = bytecode::lower(&mut machine.program, script, self.options.probes);
        let unit = unit.map_err(|error| match error.kind() {
            ErrorKind::Limit => Reason::Limit(error.message().to_owned()).into(),
            _ => Stop::error(error.message()),
        })?;
        let interface = unit.interface.clone();
        self.interpreter.install(machine, unit).map(|_| interface)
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
        let is_observed = machine.is_observed();
        let unit = lower_instrumented(
            &mut machine.program,
            file,
            syntax,
            &*self.known.borrow(),
            self.options.probes,
            is_observed,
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

    /// Counts a file that the interpreter has installed as loaded, and returns its body.
    #[allow(unsafe_code)]
    fn admit(&self, machine: &mut Machine, interface: &Interface) -> Delegate {
        self.known.borrow_mut().add(&interface.defines);
        // SAFETY: the interface's functions are installed, and a body closes over nothing.
        unsafe { machine.heap.delegate(interface.body, Value::ZERO) }
    }
}

impl Loader for ScriptLoader {
    fn load(&self, machine: &mut Machine, script: &Script) -> Result<Delegate> {
        let may_clobber = machine.settings.clobber_builtins;
        let mut history = self.history.borrow_mut();
        let load = history.next_load(script, may_clobber);
        let mut miss = None;
        if let Some(carried) = &self.carried {
            let found = match self.options.probes {
                Some(_) => Err(Miss::Profiled),
                None => carried.find(script, &self.known.borrow(), may_clobber),
            };
            match found {
                Ok(found) => {
                    history.pass(load, found.interface);
                    self.known.borrow_mut().add(&found.interface.defines);
                    self.has_loaded.set(true);
                    return carried.load(machine, found);
                }
                Err(reason) => miss = Some(reason),
            }
        }
        let interface = match history.repeat(&load) {
            Some(interface) => interface,
            None => {
                let interface = self.compile(machine, script, miss)?;
                history.add(load, interface.clone());
                interface
            }
        };
        self.has_loaded.set(true);
        Ok(self.admit(machine, &interface))
    }

    fn check(&self, machine: &Machine, script: &Script) -> Result<()> {
        self.parse(machine, script).map(drop)
    }

    fn generate_bytecode(&self, machine: &Machine, script: &Script) -> Result<Option<Vec<u8>>> {
        let syntax = self.parse(machine, script)?;
        Ok(Some(kerbo_ksm::compile(&syntax, &script.text)))
    }

    fn forget(&self) {
        self.known.take();
        if let Some(carried) = &self.carried {
            carried.forget();
        }
        self.history.borrow_mut().restart();
    }
}
