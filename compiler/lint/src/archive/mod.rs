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
use kerbo_grammar::{ErrorNodes, Syntax};
use kerbo_sema::files::FileIndex;
use kerbo_sema::names::Symbol;
use mentions::Mentions;
use runs::Run;

use crate::script::Script;

/// In a generated archive with thousands of unknown names, searches through all files' names stop
/// after this many.
const MOST_NAMES_READ: usize = 20_000_000;

/// One file of an archive.
#[derive(Clone, Copy)]
pub struct Input<'ast> {
    /// From the archive's root, with `/` between folders.
    pub path: &'ast str,
    pub tree: Option<&'ast File>,
    pub has_syntax_error: bool,
    /// The source, which is empty if the caller has only a tree.
    pub text: &'ast str,
    pub error_nodes: &'ast ErrorNodes,
}

impl<'ast> Input<'ast> {
    /// Data, compiled code or the like.
    pub fn unread(path: &'ast str) -> Self {
        Self {
            path,
            tree: None,
            has_syntax_error: false,
            text: "",
            error_nodes: ErrorNodes::NONE,
        }
    }

    pub fn tree(path: &'ast str, tree: &'ast File) -> Self {
        Self {
            tree: Some(tree),
            ..Self::unread(path)
        }
    }

    pub fn parsed(path: &'ast str, text: &'ast str, syntax: &'ast Syntax) -> Self {
        Self {
            has_syntax_error: !syntax.errors.is_empty(),
            text,
            error_nodes: &syntax.error_nodes,
            ..Self::tree(path, &syntax.file)
        }
    }
}

/// A file is known by its index in `inputs`, `scripts` and `runs`.
pub struct Archive<'ast> {
    pub inputs: Vec<Input<'ast>>,
    pub scripts: Vec<Script<'ast>>,
    pub runs: Vec<Vec<Run<'ast>>>,
    pub graph: Graph,
    pub index: FileIndex,
    pub mentions: Mentions,
    /// For each global, the files that define it.
    pub definers: HashMap<&'ast str, Vec<usize>>,
    /// The globals that some file defines as a function or lock.
    callables: HashSet<&'ast str>,
    /// The globals that some file stores a value in.
    variables: HashSet<&'ast str>,
    pub used_globals: HashSet<&'ast str>,
    pub written_suffixes: HashSet<&'ast str>,
    pub read_suffixes: HashSet<&'ast str>,
    /// Scripts that are not among the inputs run too, and may define any global.
    pub is_partial: bool,
    /// Two files define a global function or lock of one name.
    pub has_rival_functions: bool,
    names_read: Cell<usize>,
}

impl<'ast> Archive<'ast> {
    pub fn new(inputs: Vec<Input<'ast>>) -> Self {
        let mut archive = Archive {
            index: FileIndex::new(inputs.iter().map(|input| input.path)),
            graph: Graph::default(),
            inputs,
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
        for file in 0..archive.inputs.len() {
            archive.read(file);
        }
        // Whether `runpath(name)` reads a variable depends on every file, so the runs come second.
        archive.runs = (0..archive.inputs.len())
            .map(|file| archive.find_runs(file))
            .collect();
        archive.graph = Graph::of(&archive);
        archive
    }

    fn read(&mut self, file: usize) {
        let input = self.inputs[file];
        let Some(tree) = input.tree else {
            self.mentions.add_text(input.text);
            return self.scripts.push(Script::unknown());
        };
        let script = Script::new(tree, input.text, input.error_nodes);
        self.mentions.add_script(tree, &script);
        for node in input.error_nodes.spans() {
            self.mentions.add_damaged(node.slice(input.text));
        }
        for (name, symbol) in &script.names.globals {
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
        for used in &script.names.references {
            if (used.may_be_global || used.is_known_callable()) && !used.role.is_write() {
                self.used_globals.insert(&used.name.text);
            }
        }
        for access in &script.names.accesses {
            let suffixes = if access.role.is_write() {
                &mut self.written_suffixes
            } else {
                &mut self.read_suffixes
            };
            suffixes.insert(&access.name.text);
        }
        self.scripts.push(script);
    }

    /// Whether a script defines this global, or holds text that would.
    pub fn may_define(&self, name: &str) -> bool {
        self.definers.contains_key(name) || self.mentions.may_define(name)
    }

    pub fn is_callable(&self, name: &str) -> bool {
        self.callables.contains(name)
    }

    pub fn may_be_variable(&self, name: &str) -> bool {
        self.variables.contains(name) || self.mentions.damaged_names.contains(name)
    }

    /// Each file that defines a global, with what it stores there.
    pub fn globals(&self, name: &str) -> impl Iterator<Item = (usize, &Symbol<'ast>)> {
        let files = self.definers.get(name).into_iter().flatten();
        files.filter_map(move |&file| Some((file, self.scripts[file].names.globals.get(name)?)))
    }

    /// `names`, or none once the allowance is spent. This is for a search through all of the
    /// archive that a warning can do without.
    pub fn rationed<T>(&self, names: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        let allowed = if self.names_read.get() < MOST_NAMES_READ {
            usize::MAX
        } else {
            0
        };
        names
            .take(allowed)
            .inspect(|_| self.names_read.update(|read| read + 1))
    }

    pub fn path(&self, file: usize) -> &'ast str {
        self.inputs[file].path
    }
}
