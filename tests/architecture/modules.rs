//! No cycle among a crate's top modules, and no use of `compat` by live code.
//!
//! A path is followed through every re-export to its definition, so neither the crate's root nor a
//! prelude hides a dependency. An item that the root defines counts as a module of its own. A call
//! of a method names no path, so it counts only through the type of its receiver.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::assert_none;
use crate::source::{Crate, Segments};
use crate::workspace::members;

/// The paths that a name was followed through. The last is that of its definition.
type Trail = Vec<Segments>;

/// Globs can import each other, so a search stops at this depth.
const DEEPEST_IMPORT: usize = 12;

impl Crate {
    /// Follows a path as `module` writes it. There is no trail for a local or a foreign name.
    fn resolve(&self, module: &[String], path: &[String], depth: usize) -> Option<Trail> {
        let mut trail = Vec::new();
        let mut place = module.to_vec();
        for (index, name) in path.iter().enumerate() {
            match name.as_str() {
                "crate" => place.clear(),
                "super" => _ = place.pop(),
                "self" => {}
                _ if !self.modules.contains_key(&place) => break,
                _ => {
                    // A macro may have defined what cannot be found.
                    let guess = (index > 0).then(|| vec![child(&place, name)]);
                    trail.extend(self.look_up(&place, name, depth).or(guess)?);
                    place = trail.last()?.clone();
                }
            }
        }
        trail.push(place);
        Some(trail)
    }

    fn look_up(&self, place: &[String], name: &String, depth: usize) -> Option<Trail> {
        let module = self.modules.get(place)?;
        let here = child(place, name);
        if self.modules.contains_key(&here) || module.definitions.contains(name) {
            return Some(vec![here]);
        }
        let depth = depth.checked_sub(1)?;
        let onward = match module.imports.get(name) {
            Some(paths) => paths
                .iter()
                .find_map(|path| self.resolve(place, path, depth)),
            None => module
                .globs
                .iter()
                .filter(|glob| glob.first() != Some(name))
                .find_map(|glob| {
                    let source = self.resolve(place, glob, depth)?.pop()?;
                    self.look_up(&source, name, depth)
                }),
        };
        Some([vec![here], onward?].concat())
    }
}

fn child(parent: &[String], name: &str) -> Segments {
    [parent, &[name.to_owned()]].concat()
}

fn is_compat(path: &[String]) -> bool {
    path.iter().any(|name| name == "compat")
}

#[derive(Default)]
struct Graph {
    /// For each top module and each that it depends on, one place where it does.
    edges: BTreeMap<String, BTreeMap<String, String>>,
    root_items: Vec<String>,
    uses_of_compat: BTreeSet<String>,
}

impl Graph {
    fn of(source: &Crate) -> Self {
        let root = &source.modules[&Vec::new()];
        let mut graph = Self {
            root_items: root.definitions.clone(),
            ..Self::default()
        };
        let is_node = |name: &String| {
            let is_module = source.modules.contains_key(std::slice::from_ref(name));
            (is_module && name != "prelude") || root.definitions.contains(name)
        };
        for (path, module) in source.modules.iter().filter(|(path, _)| !is_compat(path)) {
            for mention in &module.mentions {
                let Some(trail) = source.resolve(path, &mention.path, DEEPEST_IMPORT) else {
                    continue;
                };
                // A variable may be named like a module.
                if mention.path.len() == 1 && source.modules.contains_key(trail.last().unwrap()) {
                    continue;
                }
                let place = format!(
                    "`{}` in crate::{}",
                    mention.path.join("::"),
                    path.join("::")
                );
                if trail.iter().any(|step| is_compat(step)) {
                    // A released path may have to be re-exported from a live module.
                    if !mention.is_reexport {
                        graph.uses_of_compat.insert(place);
                    }
                    continue;
                }
                let Some(from) = path.first().or(mention.item.as_ref()) else {
                    continue;
                };
                for to in trail.iter().filter_map(|step| step.first()) {
                    if to != from && is_node(to) {
                        let edges = graph.edges.entry(from.clone()).or_default();
                        edges.entry(to.clone()).or_insert_with(|| place.clone());
                    }
                }
            }
        }
        graph
    }

    fn reaches(&self, start: &String, goal: &String) -> bool {
        let mut seen = BTreeSet::new();
        let mut pending = vec![start];
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                pending.extend(self.edges.get(node).into_iter().flat_map(BTreeMap::keys));
            }
        }
        seen.contains(goal)
    }

    fn edges_in_cycles(&self) -> Vec<String> {
        let mut found = Vec::new();
        for (from, edges) in &self.edges {
            for (to, place) in edges.iter().filter(|(to, _)| self.reaches(to, from)) {
                // The root's items may depend on each other, as those of any module may.
                if !(self.root_items.contains(from) && self.root_items.contains(to)) {
                    found.push(format!("{from} -> {to}, by {place}"));
                }
            }
        }
        found
    }
}

/// What `check` finds in each crate of the workspace, but for those that only keep old paths.
fn faults_by(check: fn(Graph) -> Vec<String>) -> Vec<String> {
    let mut faults = Vec::new();
    for package in members().filter(|package| !package.is_in("compat")) {
        for root in &package.roots {
            let found = check(Graph::of(&Crate::read(root)));
            faults.extend(
                found
                    .iter()
                    .map(|fault| format!("{}: {fault}", package.name)),
            );
        }
    }
    faults
}

#[test]
fn no_crate_has_a_cycle_among_its_top_modules() {
    assert_none(faults_by(|graph| graph.edges_in_cycles()));
}

#[test]
fn live_code_does_not_use_compat() {
    assert_none(faults_by(|graph| Vec::from_iter(graph.uses_of_compat)));
}

#[test]
fn the_vm_does_not_name_the_builtins() {
    let runtime = members().find(|package| package.name == "kerbo-runtime");
    let graph = Graph::of(&Crate::read(&runtime.unwrap().roots[0]));
    assert!(graph.edges["builtins"].contains_key("vm"));
    assert_eq!(
        graph
            .edges
            .get("vm")
            .and_then(|edges| edges.get("builtins")),
        None
    );
}

#[test]
fn a_dependency_is_seen_however_it_is_written() {
    let graph_with = |code: &str| {
        let file = tempfile::NamedTempFile::new().unwrap();
        let text = format!(
            "mod high {{ use crate::low; pub struct High; #[macro_export] macro_rules! m {{ () => {{}} }} }}
            mod low {{ {code} }}
            mod prelude {{ pub use crate::high::High; }}
            mod compat {{ pub mod old {{ pub use crate::high::*; }} }}
            pub use {{compat::old, high::High as Renamed}};
            fn helper() {{ high::High; }}"
        );
        fs::write(&file, text).unwrap();
        Graph::of(&Crate::read(file.path()))
    };
    for code in [
        "use crate::high::High;",
        "use super::Renamed;",
        "use crate::prelude::*; fn f(_: High) {}",
        "use crate::prelude; fn f(_: prelude::High) {}",
        "mod inner { fn f() { use super::super::{high::High}; } }",
        "macro_rules! make { () => { $crate::high::High } }",
        "fn f() { crate::m!(); }",
        "fn f() { crate::helper() }",
    ] {
        assert!(!graph_with(code).edges_in_cycles().is_empty(), "{code}");
    }
    assert_eq!(graph_with("use crate::old::High;").uses_of_compat.len(), 1);
    let harmless = graph_with("fn f(high: u8) {} #[cfg(test)] mod tests { use crate::high; }");
    assert_none(harmless.edges_in_cycles());
}
