//! `kerbo fmt`.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use kerbo::Error;
use kerbo_cli_common::{Status, report};
use kerbo_engine::error::{from_diagnostics, from_disk};
use kerbo_format::{Indent, KeywordCase, Style, format};
use kerbo_grammar::limits::MAX_SOURCE_BYTES;
use kerbo_lint::check::scripts_at;
use kerbo_project::Revision;
use kerbo_runtime::builtins::computer::files::decode;
use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::disk;

use crate::output::print;

const STANDARD_INPUT: &str = "<stdin>";

/// Format scripts in place
#[derive(Args)]
pub struct Arguments {
    /// Scripts, and folders to search for .ks files; - is standard input to standard output
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// Change nothing; list the files that would change, and exit with status 1 if there are any
    #[arg(long)]
    check: bool,

    /// One level of indentation [default: 4]
    #[arg(long, value_name = "N|tab")]
    indent: Option<Indent>,

    /// The letter case of keywords [default: keep]
    #[arg(long, value_name = "keep|lower|upper")]
    keyword_case: Option<KeywordCase>,
}

/// A file that cannot be formatted does not stop the others.
pub fn run(arguments: &Arguments) -> Result<Status, Error> {
    let mut status = Status::Success;
    let mut note = |result: Result<Status, Error>| {
        status = status.max(result.unwrap_or_else(|error| report(&error)));
    };
    for path in &arguments.paths {
        if path == Path::new("-") {
            note(arguments.format_standard_input());
            continue;
        }
        let mut errors = Vec::new();
        for file in scripts_at(path, &mut errors) {
            note(arguments.format_file(&file));
        }
        for error in errors {
            note(Err(from_disk(error)));
        }
    }
    Ok(status)
}

impl Arguments {
    pub fn style(&self) -> Style {
        Style {
            indent: self.indent.unwrap_or_default(),
            keyword_case: self.keyword_case.unwrap_or_default(),
        }
    }

    fn format_file(&self, file: &Path) -> Result<Status, Error> {
        let script = disk::read_script(file).map_err(from_disk)?;
        let formatted = self.formatted(&script)?;
        if self.check {
            return compare(&script, &formatted);
        }
        if formatted != script.text {
            Revision::prepare(file, &script.text, &formatted)?.write()?;
        }
        Ok(Status::Success)
    }

    fn format_standard_input(&self) -> Result<Status, Error> {
        let mut bytes = Vec::new();
        let read = io::stdin()
            .take(MAX_SOURCE_BYTES as u64 + 1)
            .read_to_end(&mut bytes);
        read.map_err(|error| Error::input(format!("cannot read standard input: {error}")))?;
        if bytes.len() > MAX_SOURCE_BYTES {
            return Err(from_disk(disk::Error::TooLong {
                file: STANDARD_INPUT.into(),
            }));
        }
        let script = Script::new(STANDARD_INPUT, decode(&bytes));
        let formatted = self.formatted(&script)?;
        if self.check {
            return compare(&script, &formatted);
        }
        let encoded = Revision::encode(&bytes, &formatted);
        print(&encoded.map_err(|cause| Error::input(format!("{STANDARD_INPUT}: {cause}")))?)?;
        Ok(Status::Success)
    }

    fn formatted(&self, script: &Script) -> Result<String, Error> {
        format(&script.text, self.style()).map_err(|errors| {
            from_diagnostics(script, &Vec::from_iter(errors.into_iter().map(Into::into)))
        })
    }
}

fn compare(script: &Script, formatted: &str) -> Result<Status, Error> {
    if formatted == script.text {
        return Ok(Status::Success);
    }
    print(format!("{}\n", script.name).as_bytes())?;
    Ok(Status::ScriptError)
}
