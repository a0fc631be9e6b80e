//! Finds test files, and the tests in each.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use kerbo_driver::{Entry, Refusal, RunOptions};
use kerbo_grammar::ast::{File, Name, StatementKind};
use kerbo_grammar::{Diagnostic, LineIndex};
use walkdir::{DirEntry, WalkDir};

use super::case::Case;

/// One test file.
pub struct Suite {
    pub entry: Entry,
    /// With the file's own scenario, if it has one.
    pub options: RunOptions,
    /// Or why none of them can run.
    tests: Result<Vec<Test>, String>,
}

pub struct Test {
    /// As the file spells it.
    pub name: String,
    pub line: u32,
}

/// A file that is named is taken whatever it is called. Hidden folders are not searched.
pub fn find(paths: &[PathBuf], options: &RunOptions) -> Result<Vec<Suite>, Refusal> {
    let (mut suites, mut seen) = (Vec::new(), HashSet::new());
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
                suites.push(Suite::open(file, options)?);
            }
        }
    }
    Ok(suites)
}

fn unreadable(path: &Path, error: &walkdir::Error) -> Refusal {
    let cause = error
        .io_error()
        .map_or_else(|| error.to_string(), ToString::to_string);
    Refusal::usage(format!(
        "cannot read {}: {cause}",
        error.path().unwrap_or(path).display()
    ))
}

impl Suite {
    fn open(file: &Path, options: &RunOptions) -> Result<Self, Refusal> {
        let entry = Entry::open(file, options.archive.as_deref())?;
        let mut options = options.clone();
        let scenario = file.with_extension("toml");
        if scenario.is_file() {
            let flight = &mut options.flight;
            (flight.vessel, flight.orbit, flight.landed, flight.target) = (None, None, None, None);
            flight.scenario = Some(scenario);
        }
        let tests = kerbo_ir::parse_and_validate(&entry.script.text, options.clobber_builtins)
            .and_then(|syntax| tests_of(&syntax, &entry.script.text))
            .map_err(|errors| Refusal::of_diagnostics(&entry.script, &errors).message);
        Ok(Self {
            entry,
            options,
            tests,
        })
    }

    /// A file that does not compile is one failing case, which no filter hides: its tests' names are not known.
    pub fn cases<'a>(&'a self, filters: &'a [String]) -> impl Iterator<Item = Case<'a>> {
        let is_chosen = |test: &&Test| {
            let title = format!("{}::{}", self.entry.script.name, test.name).to_lowercase();
            filters.is_empty()
                || filters
                    .iter()
                    .any(|filter| title.contains(&filter.to_lowercase()))
        };
        let tests = self.tests.iter().flatten().filter(is_chosen).map(Ok);
        tests
            .chain(self.tests.as_ref().err().map(|errors| Err(errors.as_str())))
            .map(|test| Case { suite: self, test })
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
    let (lines, mut seen) = (LineIndex::new(text), HashSet::new());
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
