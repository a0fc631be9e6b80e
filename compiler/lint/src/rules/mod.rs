//! The rules, one kind of mistake to a file.

mod arguments;
mod assignments;
mod control_locks;
mod files;
mod game_language;
mod game_library;
mod load_order;
mod names;
mod operands;
mod read_before_set;
mod retired;
mod strings;
mod suffixes;
mod unreachable;
mod unused;

use std::cell::{Cell, OnceCell};
use std::collections::HashMap;

use kerbo_grammar::ast::{Expr, ExprKind};
use kerbo_grammar::{Annotated, Diagnostic, Span};
use kerbo_sema::names::{Meaning, Reference, Symbol};

use crate::archive::Archive;
use crate::archive::runs::Run;
use crate::builtins;
use crate::script::{Script, unwrapped};
use crate::types::Types;

/// A search for a near name reads every name, so in a generated file with thousands of unknown ones
/// the searches stop after this many candidates.
const MAX_CANDIDATES: usize = 2_000_000;

/// A global that more files than this define could be anything, unless the script runs one of them.
const MOST_DEFINERS: usize = 100;

pub type Rule = fn(&Subject, &mut Warnings);

/// What the rules have found so far.
#[derive(Default)]
pub struct Warnings(Vec<Annotated>);

impl Warnings {
    fn add(&mut self, warning: impl Into<Annotated>) {
        self.0.push(warning.into());
    }

    fn extend(&mut self, warnings: impl IntoIterator<Item: Into<Annotated>>) {
        self.0.extend(warnings.into_iter().map(Into::into));
    }
}

pub const ALL: &[Rule] = &[
    names::unknown_names,
    names::lazy_globals,
    names::dotted_names,
    suffixes::check,
    arguments::of_builtins,
    arguments::of_functions,
    arguments::of_files,
    operands::check,
    assignments::check,
    strings::check,
    read_before_set::check,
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
    /// Each name that the script defines in any scope, with the place of one definition.
    defined: HashMap<&'a str, Span>,
    candidates_read: Cell<usize>,
    /// This file and those that it runs, unless they are too many to follow.
    loaded: OnceCell<Option<Vec<usize>>>,
}

impl<'a> Subject<'a> {
    pub fn new(archive: &'a Archive<'a>, file: usize) -> Self {
        let script = &archive.scripts[file];
        let mut defined = HashMap::new();
        for definition in script
            .names
            .symbols()
            .filter_map(|symbol| symbol.definitions.first())
        {
            let name = definition.name;
            defined.entry(name.text.as_str()).or_insert(name.span);
        }
        Self {
            archive,
            file,
            script,
            runs: &archive.runs[file],
            types: Types::infer(archive, script),
            defined,
            candidates_read: Cell::new(0),
            loaded: OnceCell::new(),
        }
    }

    /// The warnings of `rules`, in source order.
    pub fn apply(&self, rules: &[Rule]) -> Vec<Annotated> {
        let mut found = Warnings::default();
        for rule in rules {
            rule(self, &mut found);
        }
        let Warnings(mut warnings) = found;
        warnings.retain(|warning| !self.script.error_nodes.contains(warning.span.start));
        warnings.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        warnings.dedup();
        warnings
    }

    fn nearest<'name>(
        &self,
        word: &str,
        candidates: impl Iterator<Item = &'name str>,
    ) -> Option<&'name str> {
        if self.candidates_read.get() >= MAX_CANDIDATES {
            return None;
        }
        let candidates = candidates.inspect(|_| self.candidates_read.update(|read| read + 1));
        kerbo_grammar::nearest(word, candidates)
    }

    /// The definitions of a global in this file and those that it runs. `None` if those are too
    /// many to follow.
    fn loaded_definitions(&self, name: &str) -> Option<Vec<(usize, &'a Symbol<'a>)>> {
        let loaded = self
            .loaded
            .get_or_init(|| self.archive.reachable(&[self.file], |_| true))
            .as_ref()?;
        let definition =
            |&file: &usize| Some((file, self.archive.scripts[file].names.globals.get(name)?));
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

    /// The name of the built-in variable that `expr` is, if no script gives it another meaning.
    fn builtin_variable(&self, expr: &'a Expr) -> Option<&'a str> {
        let ExprKind::Name(name) = &expr.kind else {
            return None;
        };
        let is_redefined = self.archive.definers.contains_key(name.text.as_str())
            && !builtins::is_settable(&name.text);
        let is_own = is_redefined || self.script.names.reference(name)?.may_be_local();
        builtins::variable(&name.text)
            .filter(|_| !is_own)
            .map(|_| name.text.as_str())
    }

    /// The one expression that a variable or lock is ever given, or else `expr` itself.
    fn origin(&self, expr: &'a Expr) -> &'a Expr {
        let expr = unwrapped(expr);
        let only = || {
            let ExprKind::Name(name) = &expr.kind else {
                return None;
            };
            let used = self.script.names.reference(name)?;
            let definers = self.archive.definers.get(name.text.as_str());
            let is_shared = definers.is_some_and(|files| files[..] != [self.file])
                || builtins::is_name(&name.text);
            if (used.may_be_global && is_shared) || self.archive.mentions.may_define(&name.text) {
                return None;
            }
            let mut definitions = self
                .script
                .names
                .symbols_for(used)
                .flat_map(|it| &it.definitions);
            match (definitions.next()?.meaning, definitions.next()) {
                (Meaning::Value(value) | Meaning::Lock(value), None) => Some(unwrapped(value)),
                _ => None,
            }
        };
        only().unwrap_or(expr)
    }

    /// The string that `expr` surely is.
    fn constant_text(&self, expr: &'a Expr) -> Option<&'a str> {
        match &self.origin(expr).kind {
            ExprKind::String(text) => Some(text),
            _ => None,
        }
    }

    /// Whether no script gives the name a meaning. It may still be built in.
    fn is_undefined(&self, used: &Reference) -> bool {
        !used.may_be_local() && !self.archive.may_define(&used.name.text)
    }
}

/// Adds the near name, if there is one.
fn suggest(warning: Diagnostic, near: Option<&str>) -> Diagnostic {
    match near {
        Some(near) => warning.help(format!("did you mean `{near}`?")),
        None => warning,
    }
}
