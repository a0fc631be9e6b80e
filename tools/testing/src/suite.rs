//! Finds test files, and the tests in each.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use kerbo_engine::error;
use kerbo_engine::{EntryScript, Error};
use kerbo_grammar::ast::{File, Name, StatementKind};
use kerbo_grammar::{Diagnostic, LineIndex};
use kerbo_run::Options;
use walkdir::{DirEntry, WalkDir};

/// One test file.
pub struct Suite {
    pub entry: EntryScript,
    /// With the file's own scenario, if it has one.
    pub options: Options,
    /// Or why none of them can run.
    pub tests: Result<Vec<Test>, String>,
}

pub struct Test {
    /// As the file spells it.
    pub name: String,
    pub line: u32,
}

/// A file that is named is taken whatever it is called. Hidden folders are not searched.
pub fn find(
    paths: &[PathBuf],
    archive: Option<&Path>,
    options: &Options,
) -> Result<Vec<Suite>, Error> {
    let mut suites = Vec::new();
    let mut seen = HashSet::new();
    for path in paths {
        let is_in_sight = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
        };
        for entry in WalkDir::new(path)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(is_in_sight)
        {
            let entry = entry.map_err(|error| unreadable(path, &error))?;
            let is_named_as_test = entry
                .file_name()
                .to_string_lossy()
                .to_lowercase()
                .ends_with("_test.ks");
            let file = entry.path().strip_prefix(".").unwrap_or(entry.path());
            if (entry.depth() == 0 || is_named_as_test)
                && file.is_file()
                && seen.insert(file.canonicalize().ok())
            {
                suites.push(Suite::open(file, archive, options)?);
            }
        }
    }
    Ok(suites)
}

fn unreadable(path: &Path, error: &walkdir::Error) -> Error {
    let cause = error
        .io_error()
        .map_or_else(|| error.to_string(), ToString::to_string);
    Error::input(format!(
        "cannot read {}: {cause}",
        error.path().unwrap_or(path).display()
    ))
}

impl Suite {
    fn open(file: &Path, archive: Option<&Path>, options: &Options) -> Result<Self, Error> {
        let entry = EntryScript::open(file, archive)?;
        let mut options = options.clone();
        let scenario = file.with_extension("toml");
        if scenario.is_file() {
            let flight = &mut options.flight;
            flight.vessel = None;
            flight.start = None;
            flight.target = None;
            flight.scenario = Some(scenario);
        }
        let tests = kerbo_sema::parse_and_validate(&entry.script.text, options.clobber_builtins)
            .and_then(|syntax| tests_of(&syntax, &entry.script.text))
            .map_err(|errors| error::from_diagnostics(&entry.script, &errors).report());
        Ok(Self {
            entry,
            options,
            tests,
        })
    }
}

fn tests_of(syntax: &File, text: &str) -> Result<Vec<Test>, Vec<Diagnostic>> {
    let functions = syntax
        .statements
        .iter()
        .filter_map(|statement| match &statement.kind {
            StatementKind::Function { name, .. } if name.text.starts_with("test_") => Some(name),
            _ => None,
        });
    let lines = LineIndex::new(text);
    let mut seen = HashSet::new();
    let test = |name: &Name| {
        if seen.insert(name.text.clone()) {
            return Ok(Test {
                name: name.span.slice(text).to_owned(),
                line: lines.line(name.span.start),
            });
        }
        let error = Diagnostic::error(
            "test",
            name.span,
            format!("there is already a test named `{}`", name.text),
        );
        Err(vec![error.help(
            "kOS keeps the first function of a name, so this one would never run",
        )])
    };
    functions.map(test).collect()
}
