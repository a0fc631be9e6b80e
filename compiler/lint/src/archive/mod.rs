//! What all of a player's scripts say together.
//!
//! Any script may run before any other, so a global that one defines counts as defined for all.

mod graph;
mod mentions;

pub mod runs;

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use graph::Graph;
use kerbo_grammar::ast::File;
use kerbo_sema::files::FileIndex;
use mentions::Mentions;
use runs::Run;

use crate::script::{Role, Script, Symbol};

/// In a generated archive with thousands of unknown names, searches through all files' names stop after this many.
const MOST_NAMES_READ: usize = 20_000_000;

/// One file of an archive.
#[derive(Clone, Copy)]
pub struct Source<'ast> {
    /// From the archive's root, with `/` between folders.
    pub path: &'ast str,
    pub content: Content<'ast>,
}

#[derive(Clone, Copy)]
pub enum Content<'ast> {
    Script(&'ast File),
    /// The text of a script with a syntax error.
    Broken(&'ast str),
    /// Anything else, such as data or compiled code.
    Unread,
}

pub struct Archive<'ast> {
    pub(crate) sources: Vec<Source<'ast>>,
    /// One for each source; empty unless it parses.
    pub(crate) scripts: Vec<Script<'ast>>,
    pub(crate) runs: Vec<Vec<Run<'ast>>>,
    pub(crate) graph: Graph,
    pub(crate) index: FileIndex,
    pub(crate) mentions: Mentions,
    /// For each global, the files that define it.
    pub(crate) definers: HashMap<&'ast str, Vec<usize>>,
    /// The globals that some file defines as a function or lock.
    callables: HashSet<&'ast str>,
    /// Those that some file stores a value in.
    variables: HashSet<&'ast str>,
    pub(crate) used_globals: HashSet<&'ast str>,
    pub(crate) written_suffixes: HashSet<&'ast str>,
    pub(crate) read_suffixes: HashSet<&'ast str>,
    /// Scripts that are not among the sources run too, and may define any global.
    pub(crate) is_partial: bool,
    /// Two files define a global function or lock of one name.
    pub(crate) has_rival_functions: bool,
    names_read: Cell<usize>,
}

impl<'ast> Archive<'ast> {
    pub fn new(sources: Vec<Source<'ast>>) -> Self {
        let mut archive = Archive {
            index: FileIndex::new(sources.iter().map(|source| source.path)),
            graph: Graph::default(),
            sources,
            scripts: Vec::new(),
            runs: Vec::new(),
            mentions: Mentions::default(),
            definers: HashMap::new(),
            callables: HashSet::new(),
            variables: HashSet::new(),
            used_globals: HashSet::new(),
            written_suffixes: HashSet::new(),
            read_suffixes: HashSet::new(),
            is_partial: false,
            has_rival_functions: false,
            names_read: Cell::new(0),
        };
        for file in 0..archive.sources.len() {
            archive.read(file);
        }
        // Whether `runpath(name)` reads a variable depends on every file, so the runs come second.
        archive.runs = (0..archive.sources.len())
            .map(|file| archive.find_runs(file))
            .collect();
        archive.graph = Graph::of(&archive);
        archive
    }

    fn read(&mut self, file: usize) {
        let script = match self.sources[file].content {
            Content::Script(tree) => Script::new(tree),
            Content::Broken(text) => {
                self.mentions.add_text(text);
                Script::default()
            }
            Content::Unread => Script::default(),
        };
        self.mentions.add_script(&script);
        for (name, symbol) in &script.globals {
            self.definers.entry(name).or_default().push(file);
            if symbol.is_callable() {
                self.has_rival_functions |= !self.callables.insert(name);
            }
            if symbol
                .definitions
                .iter()
                .any(|definition| !definition.meaning.is_callable())
            {
                self.variables.insert(name);
            }
        }
        let uses = script
            .uses
            .iter()
            .filter(|used| used.local.is_none() && !matches!(used.role, Role::Write(_)));
        self.used_globals
            .extend(uses.map(|used| used.name.text.as_str()));
        for access in &script.accesses {
            let is_write = matches!(access.role, Role::Write(_));
            let suffixes = if is_write {
                &mut self.written_suffixes
            } else {
                &mut self.read_suffixes
            };
            suffixes.insert(&access.name.text);
        }
        self.scripts.push(script);
    }

    /// Whether a script defines this global, or holds text that would.
    pub(crate) fn may_define(&self, name: &str) -> bool {
        self.definers.contains_key(name) || self.mentions.definitions.contains(name)
    }

    pub(crate) fn is_callable(&self, name: &str) -> bool {
        self.callables.contains(name)
    }

    pub(crate) fn may_be_variable(&self, name: &str) -> bool {
        self.variables.contains(name)
    }

    /// Each file that defines a global, with what it stores there.
    pub(crate) fn globals(&self, name: &str) -> impl Iterator<Item = (usize, &Symbol<'ast>)> {
        let files = self.definers.get(name).into_iter().flatten();
        files.filter_map(move |&file| Some((file, self.scripts[file].globals.get(name)?)))
    }

    /// `names`, from all over the archive, for a search that a warning can do without.
    pub(crate) fn rationed<T>(&self, names: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        let allowed = if self.names_read.get() < MOST_NAMES_READ {
            usize::MAX
        } else {
            0
        };
        names
            .take(allowed)
            .inspect(|_| self.names_read.update(|read| read + 1))
    }

    pub(crate) fn path(&self, file: usize) -> &'ast str {
        self.sources[file].path
    }
}
