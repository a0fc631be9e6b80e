//! The machine behind the prompt, which outlives each line and its errors.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use kerbo_engine::error;
use kerbo_engine::{Engine, EntryScript, Error, check_archive};
use kerbo_run::{Finished, Launch, Options, say};
use kerbo_runtime::builtins::computer::terminal::Keyboard;
use kerbo_runtime::builtins::flight::record::describe_situation;
use kerbo_runtime::vm::machine::{Machine, Script, TICK_SECONDS};
use kerbo_runtime::vm::stop::Reason;

use super::completion::Vocabulary;
use super::input;

pub struct ReplOptions<'a> {
    /// Lets no game time pass at the prompt, as when the input is a pipe.
    pub paused: bool,
    /// The default is the current folder.
    pub archive: Option<PathBuf>,
    pub run: Options,
    /// Makes the engine of each new session.
    pub engines: &'a dyn Fn() -> Engine,
    /// Setting this stops the line that is running. It is cleared before each line.
    pub interrupt: Arc<AtomicBool>,
}

pub struct Session {
    state: Finished,
    lines_run: u64,
    interrupt: Arc<AtomicBool>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Next {
    GoOn,
    Restart,
    Quit,
}

impl Session {
    pub fn start(options: &ReplOptions) -> Result<Self, Error> {
        let archive = options.archive.clone().unwrap_or_else(|| ".".into());
        check_archive(&archive)?;
        let entry = EntryScript {
            script: Script::new("input", ""),
            archive: archive.into(),
            path: None,
        };
        // The keys belong to the line editor.
        let prepare = |machine: &mut Machine| {
            machine.computer.keyboard = Keyboard::with_text("");
            Ok(())
        };
        let state = Launch {
            prepare: Some(Box::new(prepare)),
            interrupt: options.interrupt.clone(),
            ..Launch::new(entry, (options.engines)(), options.run.clone())
        }
        .execute()?;
        Ok(Self {
            state,
            lines_run: 0,
            interrupt: options.interrupt.clone(),
        })
    }

    pub fn run(mut self, line: &str) -> Result<(Self, Next), Error> {
        self.lines_run += 1;
        let script = Script::new(format!("input {}", self.lines_run), line);
        match input::understand(line, self.state.machine.settings.clobber_builtins) {
            Ok(syntax) => Self {
                state: self.state.run_line(&script, &syntax)?,
                ..self
            }
            .settle(),
            Err(errors) => {
                say(&error::from_diagnostics(&script, &errors).report());
                Ok((self, Next::GoOn))
            }
        }
    }

    /// Catches up with `real_seconds`, which time warp stretches.
    pub fn wait(self, real_seconds: f64) -> Result<(Self, Next), Error> {
        let seconds = real_seconds * self.state.machine.clock.tick_seconds() / TICK_SECONDS;
        Self {
            state: self.state.wait(seconds)?,
            ..self
        }
        .settle()
    }

    /// Says what went wrong, and tells what follows from it.
    fn settle(self) -> Result<(Self, Next), Error> {
        if let Some(Reason::Output(message)) = self.state.reason() {
            return Err(Error::output(message));
        }
        let complaint = self.state.complaint();
        if !complaint.is_empty() {
            say(&complaint);
        }
        let next = match self.state.reason() {
            Some(Reason::Shutdown) => Next::Quit,
            Some(Reason::Reboot | Reason::Destroyed(_)) => Next::Restart,
            Some(Reason::Interrupted) if self.interrupt.load(Ordering::Relaxed) => {
                say("Stopped.");
                Next::GoOn
            }
            // Nobody reads the output any more.
            Some(Reason::Interrupted) => return Err(Error::interrupted()),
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
