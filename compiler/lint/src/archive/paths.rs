//! Which file of the archive a path in a script means.
//!
//! Scripts copy each other to other volumes and change directory, so this is lenient: the file's name must match, and
//! its folders only decide between files of one name. Only a path on the archive itself has to match in full.

use std::collections::HashMap;

use kerbo_encoding::fold_name;

/// Of more files with one name, only this many are weighed: those nearest to the script that names them.
const MOST_NAMESAKES: usize = 64;

/// A path without its volume and script extension, in lower case.
pub struct ScriptPath {
    segments: Vec<String>,
    is_on_archive: bool,
}

impl ScriptPath {
    pub fn new(written: &str) -> Self {
        let folded = fold_name(written);
        let (volume, path) = folded.split_once(':').unwrap_or(("", &folded));
        let path = path
            .strip_suffix(".ks")
            .or(path.strip_suffix(".ksm"))
            .unwrap_or(path);
        let segments = path
            .split(['/', '\\'])
            .filter(|segment| !matches!(*segment, "" | "." | ".."));
        Self {
            segments: segments.map(String::from).collect(),
            is_on_archive: matches!(volume, "0" | "archive"),
        }
    }

    pub fn stem(&self) -> &str {
        self.segments.last().map_or("", String::as_str)
    }

    /// `c`, `b/c`, `a/b/c`.
    fn tails(&self) -> impl Iterator<Item = String> {
        (0..self.segments.len())
            .rev()
            .map(|start| self.segments[start..].join("/"))
    }

    fn shared_tail(&self, other: &Self) -> usize {
        self.segments
            .iter()
            .rev()
            .zip(other.segments.iter().rev())
            .take_while(|(a, b)| a == b)
            .count()
    }

    fn shared_head(&self, other: &Self) -> usize {
        self.segments
            .iter()
            .zip(&other.segments)
            .take_while(|(a, b)| a == b)
            .count()
    }
}

pub struct FileIndex {
    paths: Vec<ScriptPath>,
    /// The files whose paths end alike, in the order of their paths.
    by_tail: HashMap<String, Vec<usize>>,
}

impl FileIndex {
    pub fn new<'a>(paths: impl Iterator<Item = &'a str>) -> Self {
        let paths: Vec<_> = paths.map(ScriptPath::new).collect();
        let mut by_tail: HashMap<String, Vec<usize>> = HashMap::new();
        for (file, path) in paths.iter().enumerate() {
            path.tails()
                .for_each(|tail| by_tail.entry(tail).or_default().push(file));
        }
        by_tail
            .values_mut()
            .for_each(|files| files.sort_by_key(|&file| &paths[file].segments));
        Self { paths, by_tail }
    }

    pub fn stem(&self, file: usize) -> &str {
        self.paths[file].stem()
    }

    pub fn stems(&self) -> impl Iterator<Item = &str> {
        self.paths.iter().map(ScriptPath::stem)
    }

    /// The files whose paths end in this stem, or in these folders and stem.
    pub fn named(&self, tail: &str) -> &[usize] {
        self.by_tail.get(tail).map_or(&[], Vec::as_slice)
    }

    fn named_near(&self, tail: &str, from: usize) -> &[usize] {
        let files = self.named(tail);
        let nearest =
            files.partition_point(|&file| self.paths[file].segments < self.paths[from].segments);
        let end = (nearest + MOST_NAMESAKES / 2)
            .max(MOST_NAMESAKES)
            .min(files.len());
        &files[end.saturating_sub(MOST_NAMESAKES)..end]
    }

    /// The files that `wanted` may mean when file `from` names it, the likeliest first.
    pub fn find(&self, wanted: &ScriptPath, from: usize) -> Vec<usize> {
        let mut found: Vec<_> = wanted
            .tails()
            .flat_map(|tail| self.named_near(&tail, from))
            .copied()
            .collect();
        found.sort_unstable();
        found.dedup();
        // The folder being checked may lie above or below the game's archive, so either path may be the longer.
        let matches_in_full = |path: &ScriptPath| {
            path.shared_tail(wanted) == path.segments.len().min(wanted.segments.len())
        };
        found.retain(|&file| !wanted.is_on_archive || matches_in_full(&self.paths[file]));
        found.sort_by_cached_key(|&file| {
            let path = &self.paths[file];
            let likeness = (
                file != from,
                path.shared_tail(wanted),
                path.shared_head(&self.paths[from]),
            );
            (std::cmp::Reverse(likeness), path.segments.len())
        });
        found
    }
}
