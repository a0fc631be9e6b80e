//! What runs on the script's own stack: the entry script, and what follows it.

use std::rc::Rc;

use kerbo_engine::{Error, ScriptLoader};
use kerbo_runtime::vm::heap::Delegate;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::stop;
use kerbo_scenario::Conditions;

use super::boot;
use super::watchers::Until;
use crate::Outcome;
use crate::task::{Stopped, run_task};
use crate::value::{Value, bind_arguments};

pub(super) struct MainProgram {
    pub loader: Rc<ScriptLoader>,
    pub script: Script,
    pub arguments: Vec<Value>,
    pub until: Option<Script>,
    pub conditions: Option<Conditions>,
    pub is_boot_file: bool,
}

impl MainProgram {
    /// Runs it, then what each REBOOT starts, and then the rest of the flight that `until` asks
    /// for.
    pub fn run(self, machine: Box<Machine>) -> Result<Stopped, Error> {
        let arguments = self.arguments.clone();
        let has_until = self.until.is_some();
        let first = run_task(machine, |machine| {
            let body = self.load(machine)?;
            machine.call(body, &[]);
            machine.finish_program()
        })?;
        let mut stopped = boot::follow_reboots(first, &arguments)?;
        if has_until && stopped.outcome() == Outcome::Ended {
            stopped.machine.drop_triggers();
            return run_task(stopped.machine, Machine::idle);
        }
        Ok(stopped)
    }

    /// Takes `self`, since a failure of the script leaves this stack without dropping what is on
    /// it.
    fn load(self, machine: &mut Machine) -> stop::Result<Delegate> {
        self.loader.install_image(machine)?;
        let body = if self.is_boot_file {
            boot::load_as_boot_file(machine, &self.script)?
        } else {
            // As in kOS, RUN ONCE does not count the first script as run, so it has no path.
            machine.load(String::new(), &self.script)?
        };
        if let Some(conditions) = self.conditions {
            conditions.arm(machine, &self.loader)?;
        }
        if let Some(until) = &self.until {
            let condition = self.loader.load_expression(machine, until)?;
            machine.add_watcher(Rc::new(Until(condition)));
        }
        bind_arguments(machine, body, self.arguments)
    }
}
