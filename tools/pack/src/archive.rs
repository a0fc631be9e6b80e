//! What the scripts of an archive owe to one another, which packing must keep.
//!
//! The game compiles source in the light of the files that it has loaded: it knows their functions
//! and locks, and keeps the first function of a name. Bytecode neither has that knowledge nor gives
//! it. So a file stays source if it shares a name in such a way with one that may run beside it.

use std::collections::{BTreeMap, BTreeSet};

use kerbo_grammar::ast::{Expr, ExprKind, File, Name, Statement, StatementKind};
use kerbo_grammar::fold_case;
use kerbo_grammar::visit::{Visitor, walk_expr, walk_statement, walk_statements};
use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::{FileIndex, Purpose, ScriptPath, named_files};
use kerbo_sema::names::{CallableKind, Resolution, Role};
use kerbo_sema::operations::is_builtin_function;
use rustc_hash::{FxHashMap, FxHashSet};

/// The names that reach beyond a file, in all of the archive.
#[derive(Default)]
pub struct SharedNames {
    /// Global functions and locks, which hide a later file's variables.
    pub callables: FxHashSet<String>,
    /// Every name that some file may mean as a global.
    pub globals: FxHashSet<String>,
}

pub struct Archive {
    pub names: SharedNames,
    files: Vec<Facts>,
    /// For each file, those that may be loaded once it runs, or `None` for all.
    reaches: Vec<Option<BTreeSet<usize>>>,
    /// Each string that ends in `.ks`, in lower case, with its file.
    source_names: Vec<(String, usize)>,
}

#[derive(Default)]
struct Facts {
    path: String,
    defines: BTreeMap<String, CallableKind>,
    /// The names whose use would compile differently if an earlier file defined them, with whether
    /// only a lock would matter.
    asks: FxHashMap<String, bool>,
    unlocks_all: bool,
    /// A path of RUNPATH that may be no variable, which only source takes as the name of a file.
    bare_path: Option<String>,
    /// The files that it may run itself, or `None` for any.
    runs: Option<Vec<usize>>,
}

impl Archive {
    pub fn new(scripts: &[Script], paths: &[&str]) -> Self {
        let index = FileIndex::new(paths.iter().copied());
        let mut archive = Self {
            names: SharedNames::default(),
            files: Vec::new(),
            reaches: Vec::new(),
            source_names: Vec::new(),
        };
        for (script, path) in scripts.iter().zip(paths) {
            // What can be made out of a broken file may matter once it is mended.
            let syntax = kerbo_grammar::Syntax::parse(&script.text).file;
            archive.add(path, &syntax, &index);
        }
        archive.reaches = (0..scripts.len()).map(|file| archive.reach(file)).collect();
        archive
    }

    fn add(&mut self, path: &str, syntax: &File, index: &FileIndex) {
        let resolution = Resolution::new(syntax);
        let mut facts = Facts {
            path: path.to_owned(),
            defines: BTreeMap::from_iter(resolution.scopes.global_callables()),
            runs: files_run_by(syntax, index),
            ..Facts::default()
        };
        self.names.callables.extend(facts.defines.keys().cloned());
        let defined = resolution.globals.keys().map(|&name| name.to_owned());
        self.names.globals.extend(defined);
        for used in &resolution.references {
            let name = &used.name.text;
            if used.may_be_global {
                self.names.globals.insert(name.clone());
            }
            let only_locks = match used.role {
                _ if used.is_known_callable() => continue,
                Role::Call(_) | Role::Delegate if !is_builtin_function(name) => continue,
                Role::Unset => continue,
                Role::Write(_) | Role::Unlock => true,
                _ => false,
            };
            *facts.asks.entry(name.clone()).or_insert(true) &= only_locks;
        }
        let mut finder = Finder::default();
        walk_statements(&mut finder, &syntax.statements);
        facts.unlocks_all = finder.unlocks_all;
        let is_bare = |name: &&Name| {
            resolution
                .reference(name)
                .is_some_and(|used| resolution.symbols_for(used).next().is_none())
        };
        let bare_path = finder.path_names.into_iter().find(is_bare);
        facts.bare_path = bare_path.map(|name| name.text.clone());
        let number = self.files.len();
        let names = finder.source_names.into_iter();
        self.source_names.extend(names.map(|name| (name, number)));
        self.files.push(facts);
    }

    fn reach(&self, file: usize) -> Option<BTreeSet<usize>> {
        let mut reached = BTreeSet::new();
        let mut pending = vec![file];
        while let Some(next) = pending.pop() {
            if reached.insert(next) {
                pending.extend(self.files[next].runs.as_ref()?);
            }
        }
        Some(reached)
    }

    /// The other files that one program may load together with `file`.
    fn companions(&self, file: usize) -> BTreeSet<usize> {
        let mut companions = BTreeSet::new();
        for reach in &self.reaches {
            match reach {
                Some(reach) if reach.contains(&file) => companions.extend(reach),
                Some(_) => {}
                None => {
                    companions.extend(0..self.files.len());
                    break;
                }
            }
        }
        companions.remove(&file);
        companions
    }

    /// Why `file` may not do the same as a `.ksm`, if there is a reason.
    pub fn reason_to_stay_source(&self, file: usize) -> Option<String> {
        let own = &self.files[file];
        if let Some(name) = &own.bare_path {
            return Some(format!(
                "its RUNPATH may mean `{name}` as the name of a file"
            ));
        }
        let name = fold_case(own.path.rsplit('/').next().unwrap_or_default());
        for (text, user) in &self.source_names {
            let user = &self.files[*user].path;
            let last = text.rsplit(['/', ':']).next().unwrap_or_default();
            if last == name {
                return Some(format!("{user} names it with its extension"));
            }
            if name.ends_with(last) {
                return Some(format!("{user} may name it with its extension"));
            }
        }
        self.companions(file).into_iter().find_map(|other| {
            let other = &self.files[other];
            let mut functions = own.defines.iter();
            let is_in_both = |&(name, kind): &(&String, &CallableKind)| {
                *kind == CallableKind::Function && other.defines.get(name) == Some(kind)
            };
            if let Some((name, _)) = functions.find(is_in_both) {
                return Some(format!("{} defines the function `{name}` too", other.path));
            }
            own.need_of(other).or_else(|| other.need_of(own))
        })
    }
}

impl Facts {
    /// What this file's compiler must know of `earlier`, if anything.
    fn need_of(&self, earlier: &Self) -> Option<String> {
        let (name, _) = earlier.defines.iter().find(|&(name, &kind)| {
            let is_lock = kind == CallableKind::Lock;
            let is_asked = (self.asks.get(name)).is_some_and(|&only_locks| is_lock || !only_locks);
            is_asked || is_lock && self.unlocks_all && !self.defines.contains_key(name)
        })?;
        Some(format!(
            "{} must be compiled knowing that {} defines `{name}`",
            self.path, earlier.path
        ))
    }
}

fn files_run_by(syntax: &File, index: &FileIndex) -> Option<Vec<usize>> {
    let named = named_files(syntax);
    let mut files = Vec::new();
    if named.iter().all(|named| named.purpose != Purpose::Run) {
        return Some(files);
    }
    // A file may be copied under another name before it is run.
    for named in named.iter().filter(|named| named.purpose != Purpose::Other) {
        files.extend(index.covered_by(&ScriptPath::new(named.written?))?);
    }
    Some(files)
}

#[derive(Default)]
struct Finder<'a> {
    path_names: Vec<&'a Name>,
    unlocks_all: bool,
    source_names: Vec<String>,
}

impl<'a> Visitor<'a> for Finder<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        self.unlocks_all |= statement.kind == StatementKind::Unlock(None);
        if let StatementKind::Run { path, .. } = &statement.kind
            && let ExprKind::Name(name) = &path.kind
        {
            self.path_names.push(name);
        }
        walk_statement(self, statement);
    }

    fn expr(&mut self, expr: &'a Expr) {
        if let ExprKind::String(text) | ExprKind::Dotted(text) = &expr.kind {
            let text = fold_case(text);
            if text.ends_with(".ks") {
                self.source_names.push(text);
            }
        }
        walk_expr(self, expr);
    }
}
