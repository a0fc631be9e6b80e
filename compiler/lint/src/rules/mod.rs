//! The rules, one kind of mistake to a file.

mod arguments;
mod control_locks;
mod files;
mod game_language;
mod game_library;
mod load_order;
mod names;
mod operands;
mod retired;
mod suffixes;
mod unreachable;
mod unused;

use std::cell::{Cell, OnceCell};
use std::collections::HashSet;

use kerbo_grammar::Diagnostic;

use crate::archive::Archive;
use crate::archive::runs::Run;
use crate::script::{Script, Symbol, Use};
use crate::types::Types;

/// A search for a near name reads every name, so in a generated file with thousands of unknown ones the searches
/// stop after this many candidates.
const MAX_CANDIDATES: usize = 2_000_000;

/// A global that more files than this define could be anything, unless the script runs one of them.
const MOST_DEFINERS: usize = 100;

pub type Rule = fn(&Subject) -> Vec<Diagnostic>;

pub const ALL: &[Rule] = &[
    names::unknown_names,
    names::lazy_globals,
    names::dotted_names,
    suffixes::check,
    arguments::of_builtins,
    arguments::of_functions,
    arguments::of_files,
    operands::check,
    files::check,
    load_order::missing_parentheses,
    load_order::duplicates_in_one_scope,
    load_order::duplicates_across_files,
    unreachable::check,
    unused::locals,
    unused::misspelt_globals,
    control_locks::check,
    retired::check,
    game_language::check,
    game_library::check,
];

pub const FAILS_IN_GAME: &[Rule] = &[game_language::check, game_library::check];

/// The script that is being checked.
pub struct Subject<'a> {
    archive: &'a Archive<'a>,
    file: usize,
    script: &'a Script<'a>,
    runs: &'a [Run<'a>],
    types: Types<'a>,
    /// What the script defines, in any scope.
    names: HashSet<&'a str>,
    candidates_read: Cell<usize>,
    loaded: OnceCell<Option<Vec<usize>>>,
}

impl<'a> Subject<'a> {
    pub fn new(archive: &'a Archive<'a>, file: usize) -> Self {
        let script = &archive.scripts[file];
        let (runs, types) = (&archive.runs[file], Types::infer(archive, script));
        Self {
            archive,
            file,
            script,
            runs,
            types,
            names: script.names().collect(),
            candidates_read: Cell::new(0),
            loaded: OnceCell::new(),
        }
    }

    pub fn apply(&self, rules: &[Rule]) -> Vec<Diagnostic> {
        let mut warnings: Vec<_> = rules.iter().flat_map(|rule| rule(self)).collect();
        warnings.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        warnings.dedup();
        warnings
    }

    fn nearest<'name>(
        &self,
        word: &str,
        candidates: impl Iterator<Item = &'name str>,
    ) -> Option<&'name str> {
        let candidates = candidates.inspect(|_| self.candidates_read.update(|read| read + 1));
        (self.candidates_read.get() < MAX_CANDIDATES)
            .then(|| kerbo_grammar::nearest(word, candidates))?
    }

    /// The definitions of a global in this file and those that it runs. `None` if those are too many to follow.
    fn loaded_definitions(&self, name: &str) -> Option<Vec<(usize, &'a Symbol<'a>)>> {
        let loaded = self
            .loaded
            .get_or_init(|| self.archive.reachable(&[self.file], |_| true))
            .as_ref()?;
        let definition =
            |&file: &usize| Some((file, self.archive.scripts[file].globals.get(name)?));
        let mut definitions: Vec<_> = loaded.iter().filter_map(definition).collect();
        definitions.sort_by_key(|&(file, _)| file);
        Some(definitions)
    }

    /// The definitions that a use of a global may reach. Those of the loaded files hide all others.
    /// Empty if they are too many to weigh.
    fn likely_definitions(&self, name: &str) -> Vec<(usize, &'a Symbol<'a>)> {
        let all: Vec<_> = self.archive.globals(name).take(MOST_DEFINERS + 1).collect();
        if all.len() < 2 {
            return all;
        }
        match self.loaded_definitions(name) {
            Some(loaded) if loaded.is_empty() && all.len() <= MOST_DEFINERS => all,
            loaded => loaded.unwrap_or_default(),
        }
    }

    /// Whether no script gives the name a meaning. It may still be built in.
    fn is_undefined(&self, used: &Use) -> bool {
        used.local.is_none() && !self.archive.may_define(&used.name.text)
    }

    /// Whether kOS compiles a bare use of the name as a call, going by this file alone.
    fn is_known_callable(&self, used: &Use) -> bool {
        self.script.symbol(used).is_some_and(Symbol::is_callable)
    }
}

/// Adds the near name, if there is one.
fn suggest(warning: Diagnostic, near: Option<&str>) -> Diagnostic {
    match near {
        Some(near) => warning.help(format!("did you mean `{near}`?")),
        None => warning,
    }
}
