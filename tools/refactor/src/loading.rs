//! Which files of an archive may be loaded in one run, and so share their globals.
//!
//! Any script could be run before any other, but an archive is mostly separate programs that reuse
//! names such as `main`. So files belong together only if one script leads to both.

use std::collections::BTreeSet;

use kerbo_grammar::ast::ExprKind;
use kerbo_lint::check::Checker;
use kerbo_sema::files::ScriptPath;

pub struct Loading {
    /// For each file, those that may run it.
    runners: Vec<Vec<usize>>,
    /// For each file, those that it may run.
    targets: Vec<Vec<usize>>,
}

impl Loading {
    pub fn new(checker: &Checker) -> Self {
        let mut runners = vec![Vec::new(); checker.documents().len()];
        let mut targets = Vec::new();
        for file in 0..runners.len() {
            let mut run = BTreeSet::from_iter(checker.runs(file).map(|(_, target)| target));
            // Many scripts hand the names of their libraries to a loader of their own.
            if checker.has_computed_run() {
                for expr in checker.exprs(file) {
                    if let ExprKind::String(text) = &expr.kind {
                        run.extend(checker.index().find(&ScriptPath::new(text), file).first());
                    }
                }
            }
            for &target in &run {
                runners[target].push(file);
            }
            targets.push(Vec::from_iter(run));
        }
        Self { runners, targets }
    }

    /// All that is run by any script that leads to one of `files`.
    pub fn loaded_with(&self, files: impl IntoIterator<Item = usize>) -> Vec<usize> {
        reachable(&self.targets, reachable(&self.runners, files))
    }

    /// Joins each of `files` with all that lead to it. Two of them that one script leads to are
    /// then in one set.
    pub fn programs(&self, files: impl IntoIterator<Item = usize>) -> DisjointSets {
        let mut sets = DisjointSets::new(self.runners.len());
        for file in reachable(&self.runners, files) {
            for &runner in &self.runners[file] {
                sets.join(file, runner);
            }
        }
        sets
    }
}

/// `starts` and all that their edges lead to, in ascending order.
fn reachable(edges: &[Vec<usize>], starts: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut seen = BTreeSet::new();
    let mut pending = Vec::from_iter(starts);
    while let Some(file) = pending.pop() {
        if seen.insert(file) {
            pending.extend(&edges[file]);
        }
    }
    Vec::from_iter(seen)
}

/// Union-find over the numbers below a count.
pub struct DisjointSets(Vec<usize>);

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// The member that stands for the set of `member`.
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, first: usize, second: usize) {
        let root = self.find(first);
        self.0[root] = self.find(second);
    }
}
