//! Mistakes that come of the order in which kOS compiles files and definitions.

use std::collections::{HashMap, HashSet};

use kerbo_grammar::Diagnostic;

use super::Subject;
use crate::archive::Archive;
use crate::archive::runs::{Run, Target};
use crate::script::{Definition, Role, Use};
use crate::{builtins, code};

/// A file is compiled before those that it runs, so it takes their functions and locks for variables.
pub fn missing_parentheses(subject: &Subject) -> Vec<Diagnostic> {
    let archive = subject.archive;
    let is_foreign_callable = |used: &&Use| {
        let name = used.name.text.as_str();
        matches!(used.role, Role::Read)
            && archive.is_callable(name)
            && subject.script.symbol(used).is_none()
            && !builtins::is_name(name)
    };
    let mut seen = HashSet::new();
    let bare = subject.script.uses.iter().filter(is_foreign_callable);
    let bare: Vec<_> = bare.filter(|used| seen.insert(&used.name.text)).collect();
    if bare.is_empty() {
        return Vec::new();
    }
    let Some(earlier) = possibly_earlier_files(archive, subject.file) else { return Vec::new() };
    let later = archive.reachable(subject.file, |_| true);
    let warning = |used: &Use| {
        let name = &used.name.text;
        let mut definers = archive.globals(name);
        let is_variable = |made: &Definition| !made.meaning.is_callable();
        if definers.clone().any(|(file, symbol)| earlier.contains(&file) || symbol.definitions.iter().any(is_variable))
        {
            return None;
        }
        let (file, symbol) = definers.find(|(file, _)| later.contains(file))?;
        let kind = if symbol.is_function() { "function" } else { "lock" };
        let message = format!("`{name}` is a {kind} of `{}`, which is compiled after this file", archive.path(file));
        Some(Diagnostic::warning(code::NEEDS_PARENTHESES, used.name.span, message).help(format!("write `{name}()`")))
    };
    bare.into_iter().filter_map(warning).collect()
}

/// The files that may be loaded before `file`; `None` if any may be.
fn possibly_earlier_files(archive: &Archive, file: usize) -> Option<HashSet<usize>> {
    let ancestors = archive.ancestors(file);
    let is_computed = |run: &Run| matches!(run.target, Target::Computed);
    let is_named_in_text =
        ancestors.iter().any(|&ancestor| archive.mentions.files.contains(archive.index.stem(ancestor)));
    if is_named_in_text && archive.runs.iter().flatten().any(is_computed) {
        return None;
    }
    let avoids_file = |run: &Run| run.likeliest_file() != Some(file);
    Some(ancestors.iter().skip(1).flat_map(|&ancestor| archive.reachable(ancestor, avoids_file)).collect())
}

pub fn duplicates_in_one_scope(subject: &Subject) -> Vec<Diagnostic> {
    let repeats = subject.script.symbols().flat_map(|symbol| symbol.functions().skip(1));
    let warning = |repeat: &Definition| {
        let message = format!("`{}` is already defined above, so this definition is ignored", repeat.name.text);
        Diagnostic::warning(code::DUPLICATE_FUNCTION, repeat.name.span, message).help("rename or remove one of them")
    };
    repeats.map(warning).collect()
}

/// The first global function of a name wins. The warning stands at the RUN that brings in the loser.
pub fn duplicates_across_files(subject: &Subject) -> Vec<Diagnostic> {
    let archive = subject.archive;
    let mut loaded = HashSet::from([subject.file]);
    let mut winners: HashMap<&str, usize> = functions(archive, subject.file).map(|name| (name, subject.file)).collect();
    let mut warnings = Vec::new();
    for run in subject.runs {
        let Some(target) = run.likeliest_file().filter(|target| !loaded.contains(target)) else { continue };
        let mut files = archive.reachable(target, |run| run.is_certain);
        files.retain(|file| !loaded.contains(file));
        for &file in &files {
            for name in functions(archive, file) {
                let Some(&winner) = winners.get(name) else {
                    continue;
                };
                let (winner, loser) = (archive.path(winner), archive.path(file));
                let message = format!("`{winner}` already defines `{name}`, so the one in `{loser}` is ignored");
                let warning = Diagnostic::warning(code::DUPLICATE_FUNCTION, run.span, message);
                warnings.push(warning.help("rename one of them, or make it a LOCAL FUNCTION"));
            }
        }
        if run.is_certain {
            for &file in &files {
                for name in functions(archive, file) {
                    winners.entry(name).or_insert(file);
                }
            }
            loaded.extend(files);
        }
    }
    warnings
}

fn functions<'a>(archive: &'a Archive, file: usize) -> impl Iterator<Item = &'a str> {
    archive.scripts[file].globals.iter().filter(|(_, symbol)| symbol.is_function()).map(|(name, _)| *name)
}
