//! Reads whole inputs: with editing, history and completion on a terminal, and plainly from a pipe.

use std::env;
use std::io::{self, BufRead};
use std::path::PathBuf;

use kerbo_engine::Error;
use kerbo_runtime::builtins::computer::files::decode;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Helper};

use super::completion::Vocabulary;
use super::input::needs_more;

const PROMPT: &str = "kerbo> ";
const HISTORY_LENGTH: usize = 1000;

/// Parsing a piped input again after each of its lines is quadratic. Past this many, only closed
/// braces can end it.
const LINES_PARSED_ONE_BY_ONE: usize = 100;

pub enum Editor {
    Terminal(Box<rustyline::Editor<Vocabulary, FileHistory>>),
    Pipe,
}

impl Editor {
    pub fn open(is_terminal: bool) -> Result<Self, Error> {
        if !is_terminal {
            return Ok(Self::Pipe);
        }
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .auto_add_history(true);
        let config = config
            .max_history_size(HISTORY_LENGTH)
            .map_err(unreadable)?
            .build();
        let mut editor = rustyline::Editor::with_config(config).map_err(unreadable)?;
        // There is no history before the first session, and the terminal works without one.
        history_file().and_then(|file| editor.load_history(&file).ok());
        Ok(Self::Terminal(Box::new(editor)))
    }

    /// `None` at the end of the input. Ctrl-C gives an empty line.
    pub fn read(&mut self, vocabulary: Vocabulary) -> Result<Option<String>, Error> {
        let Self::Terminal(editor) = self else {
            return read_piped().map_err(unreadable);
        };
        editor.set_helper(Some(vocabulary));
        match editor.readline(PROMPT) {
            Ok(line) => {
                history_file().and_then(|file| editor.append_history(&file).ok());
                Ok(Some(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(unreadable(error)),
        }
    }
}

fn read_piped() -> io::Result<Option<String>> {
    let mut lines = Vec::new();
    let mut opened = 0;
    let mut closed = 0;
    for line in io::stdin().lock().split(b'\n') {
        let line = decode(&line?).trim_end_matches('\r').to_owned();
        opened += line.matches('{').count();
        closed += line.matches('}').count();
        lines.push(line);
        let may_be_whole = lines.len() <= LINES_PARSED_ONE_BY_ONE || opened <= closed;
        if may_be_whole && !needs_more(&lines.join("\n")) {
            break;
        }
    }
    Ok((!lines.is_empty()).then(|| lines.join("\n")))
}

/// An empty `KERBO_HISTORY` means none.
fn history_file() -> Option<PathBuf> {
    match env::var_os("KERBO_HISTORY") {
        Some(file) => (!file.is_empty()).then(|| file.into()),
        None => Some(env::home_dir()?.join(".kerbo_history")),
    }
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::input(format!("cannot read the input: {error}"))
}

impl Completer for Vocabulary {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(Self::complete(self, line.get(..cursor).unwrap_or(line)))
    }
}

impl Validator for Vocabulary {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if needs_more(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl Hinter for Vocabulary {
    type Hint = String;
}

impl Highlighter for Vocabulary {}

impl Helper for Vocabulary {}
