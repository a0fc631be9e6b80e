//! Evaluating an expression in one call of a halted processor.
//!
//! The expression is compiled as a function whose parameters are the locals that it names. It runs
//! off the clock, on a stack of its own.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use kerbo_grammar::ast::{File, Statement, StatementKind};
use kerbo_grammar::{fold_case, parse_expression};
use kerbo_run::Inspected;
use kerbo_runtime::vm::heap::{Delegate, Trace};
use kerbo_runtime::vm::machine::{Failure, Local, Machine, Script, Watcher};
use kerbo_runtime::vm::program::{Slot, SlotId};
use kerbo_runtime::vm::stop::{self, Stop};
use kerbo_runtime::vm::value::Value;
use kerbo_sema::names::{Resolution, Role};

use crate::client::Client;
use crate::effects::Effects;

/// What the machine's program calls an expression's source.
const SOURCE_NAME: &str = "(expression)";
const TIME_LIMIT: Duration = Duration::from_secs(5);

/// Whether an expression that could change the flight is evaluated.
#[derive(Clone, Copy, PartialEq)]
pub enum Changes {
    Allowed,
    Refused,
}

pub enum Refusal {
    /// It could change the flight, and was not evaluated.
    Harmful,
    Failed(String),
}

impl From<Refusal> for String {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Harmful => {
                "this could change the flight, so only the console or a watch evaluates it"
                    .to_owned()
            }
            Refusal::Failed(message) => message,
        }
    }
}

/// The expressions of one machine.
#[derive(Default)]
pub struct Evaluator {
    effects: Effects,
    /// How many of the program's files `effects` has seen.
    files_seen: usize,
    /// The slot of each function, by its source. A condition is evaluated many times.
    compiled: HashMap<String, SlotId>,
    /// Whether any expression may have changed the flight.
    pub has_changed_flight: bool,
}

impl Evaluator {
    /// `depth` is that of the call whose locals the expression sees.
    pub fn evaluate(
        &mut self,
        processor: &mut Inspected,
        client: &Client,
        (depth, text): (usize, &str),
        changes: Changes,
    ) -> Result<Value, Refusal> {
        let expr =
            parse_expression(text).map_err(|errors| Refusal::Failed(errors[0].message.clone()))?;
        let span = expr.span;
        let kind = StatementKind::Return(Some(expr));
        let file = File {
            statements: vec![Statement { span, kind }],
        };
        let names = Resolution::new(&file);
        self.read_new_scripts(processor);
        if !self.effects.is_harmless(&file, &names) {
            if changes == Changes::Refused {
                return Err(Refusal::Harmful);
            }
            if !std::mem::replace(&mut self.has_changed_flight, true) {
                processor.machine.add_watcher(Rc::new(StandStill));
            }
            processor.machine.alert_watchers();
        }
        let locals = Vec::from_iter(processor.machine.locals_at(depth).into_iter().flatten());
        let (source, arguments) = as_function(&text[..span.end as usize], &names, &locals);
        self.call(processor, client, &source, &arguments)
            .map_err(Refusal::Failed)
    }

    /// Calls the anonymous function that `source` spells.
    pub fn call(
        &mut self,
        processor: &mut Inspected,
        client: &Client,
        source: &str,
        arguments: &[Value],
    ) -> Result<Value, String> {
        let (result, is_late) = with_time_limit(&client.interrupt, || {
            let function = self.compile(processor, source)?;
            processor
                .machine
                .unclocked(|machine| machine.try_call(function, arguments))
        });
        if is_late {
            client.clear_interrupt();
            return Err(format!(
                "this did not end within {} s",
                TIME_LIMIT.as_secs()
            ));
        }
        result.map_err(|failure| {
            let Some(error) = processor
                .loader
                .error_of(&processor.machine.program, &failure)
            else {
                return "this would end the program".to_owned();
            };
            match error.diagnostics().first().and_then(|it| it.help.as_ref()) {
                Some(help) => format!("{}; {help}", error.message()),
                None => error.message().to_owned(),
            }
        })
    }

    fn compile(&mut self, processor: &mut Inspected, source: &str) -> Result<Delegate, Failure> {
        let machine = &mut *processor.machine;
        let known = self.compiled.get(source);
        if let Some(function) = known.and_then(|&slot| machine.read_slot(slot).as_delegate()) {
            return Ok(function);
        }
        let script = Script::new(SOURCE_NAME, source);
        let maker = processor.loader.load_expression(machine, &script)?;
        let function = machine.unclocked(|machine| machine.try_call(maker, &[]))?;
        // The slot keeps the function from being collected.
        let slot = machine.program.slot(Slot::Hidden);
        machine.link()?;
        machine.write_slot(slot, function)?;
        self.compiled.insert(source.to_owned(), slot);
        Ok(function.as_delegate().unwrap_or(maker))
    }

    /// A new script can turn a name into a call, so what was compiled before it is dropped.
    fn read_new_scripts(&mut self, processor: &Inspected) {
        let files = processor.machine.program.files();
        for file in files[self.files_seen..]
            .iter()
            .filter(|it| it.name != SOURCE_NAME)
        {
            if !self.effects.add_script(&file.text) {
                self.effects.add_bytecode(&processor.machine.program);
            }
            self.compiled.clear();
        }
        self.files_seen = files.len();
    }
}

/// Fails an expression that waits. It is added only to a flight that will be given up.
#[derive(Trace)]
struct StandStill;

impl Watcher for StandStill {
    fn look(&self, _: &mut Machine) -> stop::Result<u64> {
        Err(Stop::error("nothing can wait while the flight is stopped"))
    }
}

/// The source of a function that gives the expression's value, and the arguments for it.
fn as_function(text: &str, names: &Resolution, locals: &[Local]) -> (String, Vec<Value>) {
    let mut parameters = Vec::new();
    let mut arguments = Vec::new();
    let mut body = String::new();
    let mut copied = 0;
    for used in names.references.iter().filter(|used| !used.may_be_local()) {
        let named = || {
            locals
                .iter()
                .filter(|it| fold_case(&it.name) == used.name.text)
        };
        let callable = named().find(|it| it.is_callable && it.value.as_delegate().is_some());
        let Some(local) = callable.or_else(|| named().find(|it| !it.is_callable)) else {
            continue;
        };
        let mut parameter = used.name.text.clone();
        if local.is_callable {
            // A function or lock arrives as a delegate, which a global of its name would hide.
            parameter += "__local";
            body += &text[copied..used.name.span.start as usize];
            body += &parameter;
            if matches!(used.role, Role::Read) {
                body += "()";
            }
            copied = used.name.span.end as usize;
        }
        if !parameters.contains(&parameter) {
            parameters.push(parameter);
            arguments.push(local.value);
        }
    }
    let declarations = String::from_iter(parameters.iter().map(|it| format!("parameter {it}. ")));
    (
        format!("{{ {declarations}return ({body}{}). }}", &text[copied..]),
        arguments,
    )
}

/// Sets `interrupt` if `work` takes too long, and tells whether it did.
fn with_time_limit<T>(interrupt: &AtomicBool, work: impl FnOnce() -> T) -> (T, bool) {
    std::thread::scope(|scope| {
        let (done, waiting) = mpsc::channel::<()>();
        let watchdog = std::thread::Builder::new().spawn_scoped(scope, move || {
            let is_late = waiting.recv_timeout(TIME_LIMIT) == Err(RecvTimeoutError::Timeout);
            interrupt.fetch_or(is_late, Ordering::SeqCst);
            is_late
        });
        let result = work();
        drop(done);
        (result, watchdog.is_ok_and(|it| it.join().unwrap_or(false)))
    })
}
