//! Turns the scripts that a machine runs into code, with the engine that was chosen.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;

use kerbo_grammar::Diagnostic;
use kerbo_grammar::ast::{File, Statement, StatementKind};
use kerbo_interp::{Interpreter, Tier};
use kerbo_ir::lower::{Interface, KnownCallables, Probes, lower_with_probes};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Loader, Machine, Script};
use kerbo_runtime::vm::program::{FileId, SourceFile};
use kerbo_runtime::vm::stop::{Reason, Result, Stop};

use crate::compiled::{Compiled, activate};
use crate::load_history::LoadHistory;
use crate::{Refusal, Status};

/// Each is for one machine.
pub enum Engine {
    Interpreter,
    /// The interpreter on the IR as it was lowered, which the other engines are tested against.
    Reference,
    /// The interpreter, with a compiler for what runs often.
    Tiered(Rc<dyn Tier>),
    /// Native code, and the interpreter for any script that the image does not carry.
    Compiled(Arc<Compiled>),
}

/// Finds what to warn of in a file that is about to run, given its tree, and whether it is the first of the run.
pub type Warnings = fn(&File, &Script, bool) -> Vec<Diagnostic>;

pub(crate) struct ScriptLoader {
    interpreter: Interpreter,
    pub compiled: Option<Arc<Compiled>>,
    /// A carried file has one set of flags, so it can be loaded only once. A copy of it is interpreted.
    activated: RefCell<HashSet<FileId>>,
    history: RefCell<LoadHistory>,
    known: RefCell<KnownCallables>,
    warnings: Option<Warnings>,
    has_loaded: Cell<bool>,
    native_only: bool,
    probes: Option<Probes>,
}

impl ScriptLoader {
    pub fn new(engine: Engine, warnings: Option<Warnings>, native_only: bool) -> Self {
        let (tier, compiled, optimises) = match engine {
            Engine::Interpreter => (None, None, true),
            Engine::Reference => (None, None, false),
            Engine::Tiered(tier) => (Some(tier), None, true),
            Engine::Compiled(compiled) => (None, Some(compiled), true),
        };
        Self {
            interpreter: Interpreter::new(tier, optimises),
            compiled,
            activated: RefCell::default(),
            history: RefCell::default(),
            known: RefCell::default(),
            warnings,
            has_loaded: Cell::new(false),
            native_only,
            probes: None,
        }
    }

    /// An image's code has no probes, so with any its scripts are interpreted.
    pub fn with_probes(self, probes: Option<Probes>) -> Self {
        Self { probes, ..self }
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
            .map_err(|errors| compile_error(expression, &errors))?;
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
        let syntax = parse(machine, script)?;
        if self.native_only {
            return Err(Stop::error(format!(
                "there is no native code for {}",
                script.name
            )));
        }
        for warning in self
            .warnings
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
        let compiled = self.compiled.as_ref().filter(|_| self.probes.is_none())?;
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
            self.probes,
        );
        let interface = unit.interface.clone();
        self.interpreter.install(machine, unit).map(|_| interface)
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
        parse(machine, script).map(drop)
    }

    fn forget(&self) {
        self.known.take();
        self.activated.take();
        self.history.borrow_mut().restart();
    }
}

fn parse(machine: &Machine, script: &Script) -> Result<File> {
    kerbo_ir::parse_and_validate(&script.text, machine.settings.clobber_builtins)
        .map_err(|errors| compile_error(script, &errors))
}

fn compile_error(script: &Script, errors: &[Diagnostic]) -> Stop {
    let Refusal { status, message } = Refusal::of_diagnostics(script, errors);
    Reason::Compile {
        diagnostics: message,
        is_limit: status == Status::Limit,
    }
    .into()
}
