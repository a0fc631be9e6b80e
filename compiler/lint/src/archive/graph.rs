//! Which files run which, directly or not.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Archive;
use super::runs::{Run, Target};

/// A search from one file gives up after this many, so that a long chain of files is not checked in
/// quadratic time.
const MOST_FOLLOWED: usize = 500;

/// What is worked out for all files at once.
#[derive(Default)]
pub struct Graph {
    /// For each file, those that may run it directly.
    runners: Vec<Vec<usize>>,
    /// The test files, and those that they may run.
    pub under_test: FxHashSet<usize>,
    /// The files that run one that is not there, which may be the one to define their names.
    pub lacking_library: FxHashSet<usize>,
    pub has_computed_run: bool,
}

impl Graph {
    pub fn of(archive: &Archive) -> Self {
        let runs = &archive.runs;
        let files = 0..runs.len();
        let mut runners = vec![Vec::new(); runs.len()];
        let mut likely_runners = runners.clone();
        for file in files.clone() {
            for run in &runs[file] {
                for &target in run.files() {
                    runners[target].push(file);
                }
                if let Some(target) = run.likeliest_file() {
                    likely_runners[target].push(file);
                }
            }
        }
        let tests = files
            .clone()
            .filter(|&file| archive.index.stem(file).ends_with("_test"));
        let lacking = files.filter(|&file| {
            runs[file]
                .iter()
                .any(|run| matches!(run.target, Target::Missing(_)))
        });
        Self {
            runners,
            under_test: closure(tests, |file| {
                runs[file].iter().flat_map(Run::files).copied()
            })
            .collect(),
            lacking_library: closure(lacking, |file| likely_runners[file].iter().copied())
                .collect(),
            has_computed_run: runs
                .iter()
                .flatten()
                .any(|run| matches!(run.target, Target::Computed)),
        }
    }
}

impl Archive<'_> {
    /// `starts`, and the files that they run by way of the runs that `follow` accepts. `None` if
    /// they are too many.
    pub(crate) fn reachable(
        &self,
        starts: &[usize],
        follow: impl Fn(&Run) -> bool,
    ) -> Option<Vec<usize>> {
        let next = |file: usize| {
            self.runs[file]
                .iter()
                .filter(|run| follow(run))
                .filter_map(Run::likeliest_file)
        };
        unless_too_many(closure(starts.iter().copied(), next))
    }

    /// `start`, and then the files that may run it. `None` if they are too many.
    pub(crate) fn ancestors(&self, start: usize) -> Option<Vec<usize>> {
        unless_too_many(closure([start].into_iter(), |file| {
            self.graph.runners[file].iter().copied()
        }))
    }
}

fn unless_too_many(files: impl Iterator<Item = usize>) -> Option<Vec<usize>> {
    let files = Vec::from_iter(files.take(MOST_FOLLOWED + 1));
    (files.len() <= MOST_FOLLOWED).then_some(files)
}

/// The transitive closure of `starts` under `next`. The search is breadth first and lazy.
fn closure<Next: Iterator<Item = usize>>(
    mut starts: impl Iterator<Item = usize>,
    next: impl Fn(usize) -> Next,
) -> impl Iterator<Item = usize> {
    let mut pending = VecDeque::<Next>::new();
    let mut seen = FxHashSet::default();
    std::iter::from_fn(move || {
        loop {
            let Some(file) = starts.next().or_else(|| pending.front_mut()?.next()) else {
                pending.pop_front()?;
                continue;
            };
            if seen.insert(file) {
                pending.push_back(next(file));
                return Some(file);
            }
        }
    })
}
