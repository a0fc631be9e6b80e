//! Makes an [`Error`] of what the front end or a machine reports.

use std::collections::HashMap;
use std::path::Path;

use kerbo_grammar::{LineIndex, Severity, Span, nearest};
use kerbo_runtime::builtins::computer::files::hidden_extension;
use kerbo_runtime::vm::machine::{Failure, Script};
use kerbo_runtime::vm::program::{Program, Site};
use kerbo_runtime::vm::stop::{Hint, Reason, Stop};
use kerbo_sema::files::disk;

use super::{Diagnostic, Error, ErrorKind, Location, StackFrame};

/// For scripts whose only errors are names that clash with built-ins.
pub const CLASH_ADVICE: &str = "kOS reserves these names since 1.4: `kerbo check --fix` renames \
    them; to run older scripts as they are, use --clobber-builtins here, and \
    `set config:clobberbuiltins to true.` in the game";

/// Gives diagnostics about the file `name` their lines and columns.
pub fn locate(name: &str, text: &str, found: &[kerbo_grammar::Diagnostic]) -> Vec<Diagnostic> {
    if found.is_empty() {
        return Vec::new();
    }
    let lines = LineIndex::new(text);
    let located = |diagnostic: &kerbo_grammar::Diagnostic| Diagnostic {
        is_error: diagnostic.severity == Severity::Error,
        code: diagnostic.code,
        message: diagnostic.message.clone(),
        location: location(name, text, &lines, diagnostic.span.start),
        help: diagnostic.help.clone(),
        rendered: diagnostic.render_with(name, text, &lines),
    };
    found.iter().map(located).collect()
}

/// The error of a script that does not compile.
pub fn from_diagnostics(script: &Script, errors: &[kerbo_grammar::Diagnostic]) -> Error {
    if script.is_bytecode() {
        let name = &script.name;
        return Error::input(format!(
            "{name} is compiled for the game, and only its source will do here"
        ));
    }
    // Going past a limit is not the script's fault.
    let is_limit = errors.iter().any(|error| error.code == "limit");
    let kind = if is_limit {
        ErrorKind::Limit
    } else {
        ErrorKind::Compile
    };
    let mut error = Error::new(kind, errors.first().map_or("", |first| &first.message));
    error.0.diagnostics = locate(&script.name, &script.text, errors);
    let has_only_clashes = !errors.is_empty() && errors.iter().all(|it| it.code == "clobber");
    error.with_notes(has_only_clashes.then(|| CLASH_ADVICE.to_owned()))
}

/// The error of a script or an archive that cannot be read.
pub fn from_disk(error: disk::Error) -> Error {
    match error {
        disk::Error::TooLong { .. } => Error::limit(error),
        disk::Error::Unreadable { ref file, .. } => {
            Error::input(&error).with_notes(hidden_twin(file))
        }
        _ => Error::input(error),
    }
}

/// Explains a missing file that is there with one more extension.
fn hidden_twin(file: &Path) -> Option<String> {
    let wanted = file.file_name()?.to_str().filter(|_| !file.exists())?;
    let folder = Path::new(".").join(file.parent()?);
    let names = folder
        .read_dir()
        .ok()?
        .flatten()
        .map(|entry| entry.file_name());
    names
        .filter_map(|name| hidden_extension(wanted, name.to_str()?))
        .min()
}

/// Refuses an expression that was given as an option, if it does not parse.
pub fn check_expression(expression: &Script) -> Result<(), Error> {
    match kerbo_grammar::parse_expression(&expression.text) {
        Ok(_) => Ok(()),
        Err(errors) => Err(from_diagnostics(expression, &errors).with_kind(ErrorKind::Input)),
    }
}

/// The error of a machine that could not be set up as the options say.
pub fn from_stop(stop: &Stop) -> Error {
    let error = from_failure(&Program::default(), &stop.clone().into(), None);
    error.map_or_else(Error::interrupted, |error| {
        error.with_kind(ErrorKind::Input)
    })
}

/// The error that stopped a program, or `None` if it stopped in good order, as by SHUTDOWN.
///
/// The runtime passes on a compile error only as text. `compile_error` is the loader's own record.
pub fn from_failure(
    program: &Program,
    failure: &Failure,
    compile_error: Option<&Error>,
) -> Option<Error> {
    let (kind, message, hint) = match failure.stop.reason() {
        Reason::Shutdown | Reason::Reboot | Reason::Until => return None,
        Reason::Interrupted => return Some(Error::interrupted()),
        Reason::Destroyed(what) => return Some(Error::new(ErrorKind::Destroyed, what)),
        Reason::Output(what) => return Some(Error::output(what)),
        Reason::Compile {
            diagnostics,
            is_limit,
        } => {
            let mut error = match compile_error {
                Some(error) => error.clone(),
                None if *is_limit => Error::limit(diagnostics),
                None => Error::new(ErrorKind::Compile, diagnostics),
            };
            error.0.stack = frames(program, &failure.stack);
            return Some(error);
        }
        Reason::Unavailable(message) => (ErrorKind::Unavailable, message, None),
        Reason::Limit(message) => (ErrorKind::Limit, message, None),
        Reason::Error { message, hint } if failure.stop.is_internal() => {
            (ErrorKind::Internal, message, hint.as_ref())
        }
        Reason::Error { message, hint } => (ErrorKind::Runtime, message, hint.as_ref()),
    };
    let mut error = Error::new(kind, message);
    if let Some(site) = failure.stack.first() {
        let file = program.file(program.routine(site.routine).file);
        let span = Span::new(site.start as usize, site.end as usize);
        let mut diagnostic = kerbo_grammar::Diagnostic::error("runtime", span, message);
        diagnostic.help = hint.and_then(help);
        error.0.diagnostics = locate(&file.name, &file.text, &[diagnostic]);
        error.0.stack = frames(program, &failure.stack);
    }
    Some(error)
}

fn help(hint: &Hint) -> Option<String> {
    match hint {
        Hint::Help(help) => Some(help.clone()),
        Hint::Misspelt { word, candidates } => nearest(word, candidates.iter().map(String::as_str))
            .map(|near| format!("did you mean `{near}`?")),
    }
}

/// Folds each series of calls from one place into one frame. A file that is loaded twice may have
/// one code or two, depending on the engine, so places are compared as they are shown.
fn frames(program: &Program, stack: &[Site]) -> Vec<StackFrame> {
    let mut line_indices = HashMap::new();
    let mut frames: Vec<StackFrame> = Vec::new();
    for calls in stack.chunk_by(|a, b| a.routine == b.routine && a.start == b.start) {
        let routine = program.routine(calls[0].routine);
        let file = program.file(routine.file);
        let lines = line_indices
            .entry(routine.file)
            .or_insert_with(|| LineIndex::new(&file.text));
        let location = location(&file.name, &file.text, lines, calls[0].start);
        match frames.last_mut() {
            Some(last) if last.routine == routine.title && last.location == location => {
                last.count += calls.len();
            }
            _ => frames.push(StackFrame {
                routine: routine.title.clone(),
                location,
                count: calls.len(),
            }),
        }
    }
    frames
}

fn location(name: &str, text: &str, lines: &LineIndex, offset: u32) -> Location {
    let position = lines.position(text, offset);
    Location {
        file: name.to_owned(),
        line: position.line,
        column: position.column,
    }
}
