//! `kerbo repl`: a kOS terminal on a vessel that flies on between the lines.

mod completion;
mod editor;
mod input;
mod session;

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering;
use std::time::Instant;

use kerbo_engine::Error;
use kerbo_run::batch::refuse_records;
use kerbo_run::say;

use self::editor::Editor;
pub use self::session::ReplOptions;
use self::session::{Next, Session};

const HELP: &str = "\
Type statements, or an expression to see its value. Tab completes; Ctrl-C stops what is running.
  :status   where the vessel is (so does an empty line)
  :pause    stop game time at the prompt
  :resume   let it pass again, as fast as real time
  :reset    start again, with a new vessel and no variables
  :quit     leave (so does Ctrl-D)";

/// Reads and runs lines until the input ends or the player quits.
pub fn run(options: &ReplOptions) -> Result<(), Error> {
    refuse_records(&options.run, "repl")?;
    if options.run.until.is_some() || options.run.boot {
        return Err(Error::input(
            "`kerbo repl` does not take --until or --boot; use `kerbo run`",
        ));
    }
    let is_terminal = io::stdin().is_terminal();
    let mut session = Session::start(options)?;
    let mut editor = Editor::open(is_terminal)?;
    let mut is_live = is_terminal && !options.paused;
    if is_terminal {
        say(&format!(
            "kerbo {}. Type :help for help.\n{}",
            env!("CARGO_PKG_VERSION"),
            session.status()
        ));
    }
    loop {
        let prompted = Instant::now();
        let Some(line) = editor.read(session.vocabulary())? else {
            return Ok(());
        };
        options.interrupt.store(false, Ordering::Relaxed);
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
            Next::Quit => return Ok(()),
            Next::Restart => {
                session = Session::start(options)?;
                say(&format!("Starting again. {}", session.status()));
            }
        }
    }
}
