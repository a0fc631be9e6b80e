//! Mistakes that come of the order in which kOS compiles files and definitions.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

use kerbo_grammar::{Diagnostic, Edit};
use kerbo_sema::names::{Reference, Role};

use super::{Subject, Warnings};
use crate::archive::Archive;
use crate::{builtins, code};

/// A file is compiled before those that it runs, so it takes their functions and locks for
/// variables.
pub fn missing_parentheses(subject: &Subject, warnings: &mut Warnings) {
    let archive = subject.archive;
    let is_foreign_callable = |used: &&Reference| {
        let name = used.name.text.as_str();
        matches!(used.role, Role::Read)
            && archive.is_callable(name)
            && subject.script.names.symbols_for(used).next().is_none()
            && !builtins::is_name(name)
    };
    let mut seen = HashSet::new();
    let bare = subject
        .script
        .names
        .references
        .iter()
        .filter(is_foreign_callable);
    let earlier = LazyCell::new(|| possibly_earlier_files(archive, subject.file));
    let warning = |used: &Reference| {
        let name = &used.name.text;
        let &(file, symbol) = subject.loaded_definitions(name)?.first()?;
        let is_defined_in = |&file: &usize| {
            archive.scripts[file]
                .names
                .globals
                .contains_key(name.as_str())
        };
        if archive.may_be_variable(name) || earlier.as_ref()?.iter().any(is_defined_in) {
            return None;
        }
        let kind = if symbol.is_function() {
            "function"
        } else {
            "lock"
        };
        let message = format!(
            "`{name}` is a {kind} of `{}`, which is compiled after this file",
            archive.path(file)
        );
        Some(
            Diagnostic::warning(code::NEEDS_PARENTHESES, used.name.span, message)
                .help(format!("write `{name}()`"))
                .fix(Edit::insert(used.name.span.end, "()")),
        )
    };
    warnings.extend(
        bare.filter(|used| seen.insert(&used.name.text))
            .filter_map(warning),
    );
}

/// The files that may be loaded before `file`; `None` if any may be.
fn possibly_earlier_files(archive: &Archive, file: usize) -> Option<Vec<usize>> {
    let ancestors = archive.ancestors(file)?;
    let is_named_in_text = |&ancestor: &usize| {
        archive
            .mentions
            .files
            .contains(archive.index.stem(ancestor))
    };
    if archive.graph.has_computed_run && ancestors.iter().any(is_named_in_text) {
        return None;
    }
    archive.reachable(&ancestors[1..], |run| run.likeliest_file() != Some(file))
}

pub fn duplicates_in_one_scope(subject: &Subject, warnings: &mut Warnings) {
    for symbol in subject.script.names.symbols() {
        let mut functions = symbol
            .functions()
            .filter(|function| !subject.script.is_damaged(function.name.span));
        let Some(first) = functions.next() else {
            continue;
        };
        for repeat in functions {
            let name = repeat.name;
            let message = format!(
                "`{}` is already defined above, so this definition is ignored",
                name.text
            );
            let warning = Diagnostic::warning(code::DUPLICATE_FUNCTION, name.span, message)
                .help("rename or remove one of them");
            warnings.add(warning.label(first.name.span, "this definition wins"));
        }
    }
}

/// The first global function of a name wins. The warning stands at the RUN that brings in the
/// loser.
pub fn duplicates_across_files(subject: &Subject, warnings: &mut Warnings) {
    let archive = subject.archive;
    if !archive.has_rival_functions {
        return;
    }
    let mut loaded = HashSet::from([subject.file]);
    let mut winners: HashMap<&str, usize> = functions(archive, subject.file).collect();

    for run in subject.runs {
        let Some(target) = run
            .likeliest_file()
            .filter(|target| !loaded.contains(target))
        else {
            continue;
        };
        let Some(mut files) = archive.reachable(&[target], |run| run.is_certain) else {
            break;
        };
        files.retain(|file| !loaded.contains(file));
        let brought: Vec<_> = files
            .iter()
            .flat_map(|&file| functions(archive, file))
            .collect();
        let warning = |&(name, loser): &(&str, usize)| {
            let winner = archive.path(*winners.get(name)?);
            let loser = archive.path(loser);
            let message =
                format!("`{winner}` already defines `{name}`, so the one in `{loser}` is ignored");
            let warning = Diagnostic::warning(code::DUPLICATE_FUNCTION, run.span, message);
            Some(warning.help("rename one of them, or make it a LOCAL FUNCTION"))
        };
        warnings.extend(brought.iter().filter_map(warning));
        if run.is_certain {
            for (name, file) in brought {
                winners.entry(name).or_insert(file);
            }
            loaded.extend(files);
        }
    }
}

/// The global functions of `file`, each with that file.
fn functions<'a>(archive: &'a Archive, file: usize) -> impl Iterator<Item = (&'a str, usize)> {
    archive.scripts[file]
        .names
        .globals
        .iter()
        .filter(|(_, symbol)| symbol.is_function())
        .map(move |(name, _)| (*name, file))
}
