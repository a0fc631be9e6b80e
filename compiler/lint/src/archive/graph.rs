//! Which files run which, directly or not.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Archive;
use super::runs::{Run, Target};

/// A search from one file gives up after this many, so that a long chain of files is not checked in quadratic time.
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
        let (runs, files) = (&archive.runs, 0..archive.runs.len());
        let mut runners = vec![Vec::new(); runs.len()];
        let mut likely_runners = runners.clone();
        for (file, run) in files
            .clone()
            .flat_map(|file| runs[file].iter().map(move |run| (file, run)))
        {
            run.files()
                .iter()
                .for_each(|&target| runners[target].push(file));
            run.likeliest_file()
                .into_iter()
                .for_each(|target| likely_runners[target].push(file));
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
    /// `starts`, and the files that they run by way of the runs that `follow` accepts. `None` if they are too many.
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
    Some(Vec::from_iter(files.take(MOST_FOLLOWED + 1))).filter(|files| files.len() <= MOST_FOLLOWED)
}

/// Breadth first, and no further than is asked for.
fn closure<Next: Iterator<Item = usize>>(
    mut starts: impl Iterator<Item = usize>,
    next: impl Fn(usize) -> Next,
) -> impl Iterator<Item = usize> {
    let (mut pending, mut seen) = (VecDeque::<Next>::new(), FxHashSet::default());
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
