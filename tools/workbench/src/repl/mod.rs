//! `kerbo repl`: a kOS terminal on a vessel that flies on between the lines.

mod completion;
mod editor;
mod input;
mod session;

use std::io::{self, IsTerminal};
use std::time::Instant;

use clap::Args;
use editor::Editor;
use kerbo_driver::{Refusal, RunOptions, Status, say, signals};
use session::{Next, Session};

use crate::{Engines, hiding, refuse_records};

const HELP: &str = "\
Type statements, or an expression to see its value. Tab completes; Ctrl-C stops what is running.
  :status   where the vessel is (so does an empty line)
  :pause    stop game time at the prompt
  :resume   let it pass again, as fast as real time
  :reset    start again, with a new vessel and no variables
  :quit     leave (so does Ctrl-D)";

/// Open a kOS terminal
#[derive(Args)]
#[command(mut_args(hiding(["summary", "telemetry", "telemetry_interval", "report", "profile", "until", "boot"])))]
pub struct Arguments {
    /// Let no game time pass at the prompt, as when the input is a pipe
    #[arg(long)]
    paused: bool,

    #[command(flatten)]
    options: RunOptions,
}

pub fn run(Arguments { paused, options }: &Arguments, engines: Engines) -> Result<Status, Refusal> {
    refuse_records(options, "repl")?;
    if options.until.is_some() || options.boot {
        return Err(Refusal::usage(
            "`kerbo repl` does not take --until or --boot; use `kerbo run`",
        ));
    }
    let is_terminal = io::stdin().is_terminal();
    let (mut session, mut editor) = (
        Session::start(options, engines())?,
        Editor::open(is_terminal)?,
    );
    let mut is_live = is_terminal && !paused;
    if is_terminal {
        signals::listen_for_ctrl_c();
        say(&format!(
            "kerbo {}. Type :help for help.\n{}",
            env!("CARGO_PKG_VERSION"),
            session.status()
        ));
    }
    loop {
        let prompted = Instant::now();
        let Some(line) = editor.read(session.vocabulary())? else {
            return Ok(Status::Success);
        };
        signals::clear_interruption();
        let mut next = Next::GoOn;
        if is_live {
            (session, next) = session.wait(prompted.elapsed().as_secs_f64())?;
        }
        match line.trim() {
            ":quit" | ":q" | ":exit" => next = Next::Quit,
            _ if next != Next::GoOn => {}
            ":help" => say(HELP),
            ":status" => say(&session.status()),
            "" if is_terminal => say(&session.status()),
            ":pause" => is_live = false,
            ":resume" => is_live = true,
            ":reset" => next = Next::Restart,
            command if command.starts_with(':') => {
                say(&format!("error: there is no command {command}; try :help"))
            }
            _ => (session, next) = session.run(&line)?,
        }
        match next {
            Next::GoOn => {}
            Next::Quit => return Ok(Status::Success),
            Next::Restart => {
                session = Session::start(options, engines())?;
                say(&format!("Starting again. {}", session.status()));
            }
        }
    }
}
