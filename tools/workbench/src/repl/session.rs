//! The machine behind the prompt, which outlives each line and its errors.

use kerbo_driver::{
    Engine, Entry, Finished, Launch, Refusal, RunOptions, check_archive, say, signals,
};
use kerbo_runtime::builtins::flight::record::describe_situation;
use kerbo_runtime::vm::machine::{Machine, Script, TICK_SECONDS};
use kerbo_runtime::vm::stop::Reason;

use super::completion::Vocabulary;
use super::input;
use crate::unattended::disconnect_keyboard;

pub struct Session {
    state: Finished,
    lines_run: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Next {
    GoOn,
    Restart,
    Quit,
}

impl Session {
    pub fn start(options: &RunOptions, engine: Engine) -> Result<Self, Refusal> {
        let archive = options.archive.clone().unwrap_or_else(|| ".".into());
        check_archive(&archive)?;
        let entry = Entry {
            script: Script::new("input", ""),
            archive,
            path: None,
        };
        // The keys belong to the line editor.
        let prepare = |machine: &mut Machine| {
            disconnect_keyboard(machine);
            Ok(())
        };
        let state = Launch {
            prepare: Some(Box::new(prepare)),
            ..Launch::new(entry, engine, options.clone())
        }
        .execute()?;
        Ok(Self {
            state,
            lines_run: 0,
        })
    }

    pub fn run(mut self, line: &str) -> Result<(Self, Next), Refusal> {
        self.lines_run += 1;
        let script = Script::new(format!("input {}", self.lines_run), line);
        match input::understand(line, self.state.machine.settings.clobber_builtins) {
            Ok(syntax) => Self {
                state: self.state.run_line(&script, &syntax)?,
                ..self
            }
            .settle(),
            Err(errors) => {
                Refusal::of_diagnostics(&script, &errors).report();
                Ok((self, Next::GoOn))
            }
        }
    }

    /// Catches up with `real_seconds`, which time warp stretches.
    pub fn wait(self, real_seconds: f64) -> Result<(Self, Next), Refusal> {
        let seconds = real_seconds * self.state.machine.clock.tick_seconds() / TICK_SECONDS;
        Self {
            state: self.state.wait(seconds)?,
            ..self
        }
        .settle()
    }

    /// Says what went wrong, and tells what follows from it.
    fn settle(self) -> Result<(Self, Next), Refusal> {
        if let Some(Reason::Output(message)) = self.state.reason() {
            return Err(Refusal::usage(message));
        }
        let complaint = self.state.complaint();
        if !complaint.is_empty() {
            say(&complaint);
        }
        let next = match self.state.reason() {
            Some(Reason::Shutdown) => Next::Quit,
            Some(Reason::Reboot | Reason::Destroyed(_)) => Next::Restart,
            Some(Reason::Interrupted) if signals::is_interrupted() => {
                say("Stopped.");
                Next::GoOn
            }
            // Nobody reads the output any more.
            Some(Reason::Interrupted) => return Err(Refusal::interrupted()),
            _ => Next::GoOn,
        };
        Ok((self, next))
    }

    pub fn status(&mut self) -> String {
        let Ok(scene) = self.state.machine.scene() else {
            return "There is no vessel.".to_owned();
        };
        format!(
            "T+{:.1} s: {} is {}.",
            scene.elapsed(),
            scene.ship().name,
            describe_situation(scene.ship())
        )
    }

    pub fn vocabulary(&self) -> Vocabulary {
        Vocabulary::of(&self.state.machine)
    }
}
