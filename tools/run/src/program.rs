//! What runs on the script's own stack: the entry script, with its arguments.

use std::rc::Rc;

use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Failure, Machine, Script, Task};
use kerbo_runtime::vm::stop;
use kerbo_runtime::vm::tables::IntoValue;
use kerbo_runtime::vm::value::Value;

use crate::limits::Until;
use crate::{Outcome, Refusal, boot};
use kerbo_engine::ScriptLoader;

/// A machine, and how its task ended.
pub(crate) type Ended = (Box<Machine>, Result<(), Failure>);

pub(crate) struct MainProgram {
    pub loader: Rc<ScriptLoader>,
    pub script: Script,
    pub arguments: Vec<String>,
    pub until: Option<Script>,
    pub is_boot_file: bool,
}

impl MainProgram {
    /// Runs it, then what each REBOOT starts, and then the rest of the flight that `--until` asks for.
    pub fn run(self, machine: Box<Machine>) -> Result<Ended, Refusal> {
        let (arguments, has_until) = (self.arguments.clone(), self.until.is_some());
        let first = run_task(machine, |machine| {
            let body = self.load(machine)?;
            run_body(machine, body)
        })?;
        let (mut machine, result) = boot::follow_reboots(first, &arguments)?;
        if has_until && outcome_of(&result) == Outcome::Ended {
            machine.drop_triggers();
            return run_task(machine, Machine::idle);
        }
        Ok((machine, result))
    }

    /// Takes `self`, since a failure of the script leaves this stack without dropping what is on it.
    fn load(self, machine: &mut Machine) -> stop::Result<Delegate> {
        self.loader.install_image(machine)?;
        let body = if self.is_boot_file {
            boot::load_as_boot_file(machine, &self.script)?
        } else {
            // As in kOS, RUN ONCE does not count the first script as run, so it is loaded under no path.
            machine.load(String::new(), &self.script)?
        };
        if let Some(until) = &self.until {
            let condition = self.loader.load_expression(machine, until)?;
            machine.watch(Rc::new(Until(condition)));
        }
        Ok(bind_arguments(machine, body, self.arguments))
    }
}

pub(crate) fn outcome_of(result: &Result<(), Failure>) -> Outcome {
    result.as_ref().map_or_else(
        |failure| Outcome::of(failure.stop.reason()),
        |()| Outcome::Ended,
    )
}

pub(crate) fn run_task(
    machine: Box<Machine>,
    program: impl FnOnce(&mut Machine) -> stop::Result<()> + 'static,
) -> Result<Ended, Refusal> {
    let mut task = Task::new(machine, program).map_err(|error| {
        Refusal::limit(format!(
            "there is no memory for the script's stack: {error}"
        ))
    })?;
    let result = task.run();
    Ok((task.into_machine(), result))
}

pub(crate) fn run_body(machine: &mut Machine, body: Delegate) -> stop::Result<()> {
    machine.call(body, &[]);
    machine.finish_program()
}

pub(crate) fn bind_arguments(
    machine: &mut Machine,
    body: Delegate,
    arguments: Vec<String>,
) -> Delegate {
    let values: Vec<_> = arguments
        .into_iter()
        .map(|argument| argument_value(machine, &argument))
        .collect();
    machine.heap.bound_delegate(body, &values)
}

/// A Scalar if it reads as a number, a Boolean if it is `true` or `false`, else a String.
fn argument_value(machine: &mut Machine, argument: &str) -> Value {
    match (
        argument
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite()),
        argument.to_ascii_lowercase().parse(),
    ) {
        (Some(number), _) => Value::number(number),
        (_, Ok(truth)) => Value::boolean(truth),
        _ => argument.into_value(machine),
    }
}
