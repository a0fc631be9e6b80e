//! Which file of the archive a path in a script means.
//!
//! Scripts copy each other to other volumes and change directory, so matching is lenient: the
//! file's name must match, and its folders only decide between files of one name. Only a path on
//! the archive itself has to match in full.

use std::collections::HashMap;

use super::path::{ScriptPath, without_extension};

/// Of more files with one name, only this many are weighed: those nearest to the naming script.
const MOST_NAMESAKES: usize = 64;

/// The files of an archive. A file is known by its position in the list given to [`Self::new`].
pub struct FileIndex {
    paths: Vec<ScriptPath>,
    /// The files whose paths end alike, in the order of their paths.
    by_tail: HashMap<String, Vec<usize>>,
    /// For each name of a file or folder, the files that have it in their paths.
    by_segment: HashMap<String, Vec<usize>>,
}

impl FileIndex {
    /// Each path starts at the archive's root, and has `/` between its names.
    pub fn new<'a>(paths: impl IntoIterator<Item = &'a str>) -> Self {
        let paths: Vec<_> = paths.into_iter().map(ScriptPath::in_archive).collect();
        let mut by_tail: HashMap<String, Vec<usize>> = HashMap::new();
        let mut by_segment: HashMap<String, Vec<usize>> = HashMap::new();
        for (file, path) in paths.iter().enumerate() {
            for tail in path.tails() {
                by_tail.entry(tail).or_default().push(file);
            }
            for segment in &path.segments {
                let name = without_extension(segment).to_owned();
                let files = by_segment.entry(name).or_default();
                if files.last() != Some(&file) {
                    files.push(file);
                }
            }
        }
        for files in by_tail.values_mut() {
            files.sort_by_key(|&file| &paths[file].segments);
        }
        Self {
            paths,
            by_tail,
            by_segment,
        }
    }

    /// Every file that a use of `path` could touch, in ascending order: those that have its last
    /// name as their own or as a folder's. `None` means any file, as for a root.
    pub fn covered_by(&self, path: &ScriptPath) -> Option<&[usize]> {
        let name = path.stem();
        if name.is_empty() || name.starts_with('.') {
            return None;
        }
        Some(self.by_segment.get(name).map_or(&[], Vec::as_slice))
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
        // The folder being checked may lie above or below the game's archive, so either path may
        // be the longer.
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

#[cfg(test)]
mod tests {
    use super::{FileIndex, ScriptPath};

    fn index() -> FileIndex {
        FileIndex::new(["main.ks", "lib/orbit.ks", "old/orbit.ks"])
    }

    #[test]
    fn folders_decide_between_files_of_one_name() {
        let find = |written| index().find(&ScriptPath::new(written), 0);
        assert_eq!(find("OLD/Orbit.ksm"), [2, 1]);
        assert_eq!(find("../../lib/orbit"), [1, 2]);
        assert_eq!(find("archive:/old/../lib/orbit.ks"), [1]);
        assert!(find("lib/land").is_empty());
    }

    #[test]
    fn a_path_covers_the_files_that_share_its_last_name() {
        let index = index();
        let covered = |written| index.covered_by(&ScriptPath::new(written));
        assert_eq!(covered("1:/orbit.ksm"), Some(&[1, 2][..]));
        assert_eq!(covered("0:/lib/"), Some(&[1][..]));
        assert_eq!(covered("lib/land"), Some(&[][..]));
        assert_eq!(covered("0:/"), None);
        assert_eq!(covered(".."), None);
    }
}
