//! The occurrences of a name that stand for one thing, across the files of an archive.
//!
//! A use may mean several declarations, of which the first that exists at run time wins. All of
//! those are then one entity, since renaming only some would change what the use finds.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};

use kerbo_lint::check::Checker;
use kerbo_runtime::vm::tables::api;
use kerbo_sema::names::{Reference, Resolution, Role};

use crate::loading::{DisjointSets, Loading};
use crate::occurrence::{Globals, Occurrence, Search};

/// A variable, function or lock of the scripts.
pub struct Entity<'ast> {
    /// By file, and then in source order. There is at least one.
    pub occurrences: Vec<Occurrence<'ast>>,
}

impl<'ast> Entity<'ast> {
    /// In lower case.
    pub fn name(&self) -> &'ast str {
        &self.occurrences[0].name.text
    }

    pub fn is_global(&self) -> bool {
        self.occurrences.iter().any(|it| it.may_be_global)
    }

    /// The declarations, or the assignments of a global that has none.
    pub fn definitions(&self) -> Vec<&Occurrence<'ast>> {
        let with = |is_declaration| {
            let all = self.occurrences.iter();
            all.filter(move |it| {
                it.definition
                    .is_some_and(|it| it.is_declaration == is_declaration)
            })
        };
        with(with(true).next().is_some()).collect()
    }
}

/// Finds the entities of an archive.
pub struct Entities<'a, 'ast> {
    pub checker: &'a Checker<'ast>,
    loading: OnceCell<Loading>,
}

impl<'a, 'ast> Entities<'a, 'ast> {
    pub fn new(checker: &'a Checker<'ast>) -> Self {
        Self {
            checker,
            loading: OnceCell::new(),
        }
    }

    /// The entity whose name is at `offset`, or ends there.
    pub fn at(&self, file: usize, offset: u32) -> Option<Entity<'ast>> {
        let name = self.checker.names(file).name_at(offset)?;
        let is_here = |it: &Occurrence| it.file == file && it.name.span == name.span;
        let mut entities = self.named(&name.text).into_iter();
        entities.find(|entity| entity.occurrences.iter().any(is_here))
    }

    /// `name` is in lower case.
    pub fn named(&self, name: &str) -> Vec<Entity<'ast>> {
        let checker = self.checker;
        let all_files = 0..checker.documents().len();
        let files = Vec::from_iter(all_files.filter(|&file| spells(checker.names(file), name)));
        let mut programs = self.programs(name, &files);
        let mut globals: HashMap<usize, Globals> = HashMap::new();
        for &file in &files {
            if let Some(symbol) = checker.names(file).globals.get(name) {
                globals.entry(programs.find(file)).or_default().add(symbol);
            }
        }
        let mut occurrences = Vec::new();
        for &file in &files {
            let search = Search {
                file,
                names: checker.names(file),
                body: checker.documents()[file]
                    .syntax()
                    .map_or(&[], |it| &it.file.statements),
                name,
                globals: globals
                    .get(&programs.find(file))
                    .copied()
                    .unwrap_or_default(),
            };
            occurrences.extend(search.occurrences());
        }
        let groups = group(occurrences, &mut programs);
        groups.map(|occurrences| Entity { occurrences }).collect()
    }

    /// Whether any script has a variable, function or lock of this name, or uses one.
    pub(crate) fn is_spelt(&self, name: &str) -> bool {
        (0..self.checker.documents().len()).any(|file| spells(self.checker.names(file), name))
    }

    fn loading(&self) -> &Loading {
        self.loading.get_or_init(|| Loading::new(self.checker))
    }

    /// The sets of `files` that share the global of this name.
    fn programs(&self, name: &str, files: &[usize]) -> DisjointSets {
        let checker = self.checker;
        let defines = |&file: &usize| checker.names(file).globals.contains_key(name);
        let definers = Vec::from_iter(files.iter().copied().filter(defines));
        if definers.is_empty() {
            return DisjointSets::new(checker.documents().len());
        }
        let mut programs = self.loading().programs(files.iter().copied());
        // A file that needs the global, and that nothing brings together with a definition, must be
        // run after one by other means, such as the terminal.
        let supplied = Vec::from_iter(definers.iter().map(|&file| programs.find(file)));
        let is_stranded = |&&file: &&usize| {
            !supplied.contains(&programs.find(file)) && needs_global(checker.names(file), name)
        };
        let stranded = Vec::from_iter(files.iter().filter(is_stranded).copied());
        if let Some(&first) = stranded.first() {
            for &file in stranded.iter().chain(&definers) {
                programs.join(first, file);
            }
        }
        programs
    }

    /// The files that may be loaded in one run with those that spell `entity`.
    pub(crate) fn loaded_with(&self, entity: &Entity) -> Vec<usize> {
        let own = entity.occurrences.iter().map(|occurrence| occurrence.file);
        self.loading().loaded_with(own)
    }
}

fn spells(names: &Resolution, name: &str) -> bool {
    names.references.iter().any(|used| used.name.text == name)
        || names
            .symbols()
            .any(|symbol| symbol.definitions[0].name.text == name)
}

/// Whether a file uses the name in a way that neither its locals nor a built-in can satisfy.
fn needs_global(names: &Resolution, name: &str) -> bool {
    let is_builtin = |used: &Reference| {
        let is_call = matches!(used.role, Role::Call(_) | Role::Delegate);
        api::variable(name).is_some() || (is_call && api::is_function(name))
    };
    let mut uses = names
        .references
        .iter()
        .filter(|used| used.name.text == name);
    uses.any(|used| !used.may_be_local() && !is_builtin(used))
}

/// Joins the occurrences that have a possible meaning in common.
fn group<'ast>(
    occurrences: Vec<Occurrence<'ast>>,
    programs: &mut DisjointSets,
) -> impl Iterator<Item = Vec<Occurrence<'ast>>> + use<'ast> {
    let mut sets = DisjointSets::new(occurrences.len());
    let mut firsts = HashMap::new();
    for (index, occurrence) in occurrences.iter().enumerate() {
        let file = occurrence.file;
        let locals = occurrence.locals.iter().map(|&local| (file, Some(local)));
        let global = occurrence
            .may_be_global
            .then(|| (programs.find(file), None));
        for meaning in locals.chain(global) {
            sets.join(index, *firsts.entry(meaning).or_insert(index));
        }
    }
    let mut groups: BTreeMap<usize, Vec<Occurrence>> = BTreeMap::new();
    for (index, occurrence) in occurrences.into_iter().enumerate() {
        groups.entry(sets.find(index)).or_default().push(occurrence);
    }
    groups.into_values()
}
