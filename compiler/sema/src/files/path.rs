//! A path in the form in which it is compared with others.

use kerbo_encoding::fold_name;
use kerbo_runtime::builtins::computer::files::{Path, VolumeId};

/// A path in lower case, without its volume and without the extension of a script.
pub struct ScriptPath {
    pub(super) segments: Vec<String>,
    /// Whether the path names the archive as its volume.
    pub(super) is_on_archive: bool,
}

impl ScriptPath {
    /// A path as a script writes it. The runtime's own rule takes it apart.
    pub fn new(written: &str) -> Self {
        // The runtime refuses a backslash with an error of its own; the file is meant all the same.
        let folded = fold_name(written).replace('\\', "/");
        // The current directory is not known, so it stands in with a level for each `..` to leave.
        let current = Path {
            volume: VolumeId::Name(String::new()),
            segments: vec![".".to_owned(); folded.matches("..").count()],
        };
        let Ok(Path { volume, segments }) = current.resolve(&folded) else {
            return Self::in_archive(&folded);
        };
        let is_on_archive = match volume {
            VolumeId::Number(number) => number == 0,
            VolumeId::Name(name) => name == "archive",
        };
        Self::of_segments(segments, is_on_archive)
    }

    /// The path of a file from the archive's root, with `/` between its names.
    pub(super) fn in_archive(path: &str) -> Self {
        Self::of_segments(path.split('/').map(fold_name).collect(), false)
    }

    fn of_segments(mut segments: Vec<String>, is_on_archive: bool) -> Self {
        segments.retain(|segment| !matches!(segment.as_str(), "" | "." | ".."));
        if let Some(name) = segments.last_mut() {
            name.truncate(without_extension(name).len());
        }
        Self {
            segments,
            is_on_archive,
        }
    }

    /// The last name. It is empty for a root and for the current directory.
    pub fn stem(&self) -> &str {
        self.segments.last().map_or("", String::as_str)
    }

    /// The ends of the path, shortest first: `c`, `b/c`, `a/b/c`.
    pub(super) fn tails(&self) -> impl Iterator<Item = String> {
        let starts = (0..self.segments.len()).rev();
        starts.map(|start| self.segments[start..].join("/"))
    }

    /// How many names the two paths share at their ends.
    pub(super) fn shared_tail(&self, other: &Self) -> usize {
        let pairs = self.segments.iter().rev().zip(other.segments.iter().rev());
        pairs.take_while(|(a, b)| a == b).count()
    }

    /// How many names the two paths share at their starts.
    pub(super) fn shared_head(&self, other: &Self) -> usize {
        let pairs = self.segments.iter().zip(&other.segments);
        pairs.take_while(|(a, b)| a == b).count()
    }
}

/// RUN tries both extensions, and COMPILE turns one into the other, so they tell no files apart.
pub(super) fn without_extension(name: &str) -> &str {
    let stem = name.strip_suffix(".ks").or(name.strip_suffix(".ksm"));
    stem.unwrap_or(name)
}

/// Whether a file's name ends in `.ks`, in any letter case.
pub fn is_source_file(file: &std::path::Path) -> bool {
    file.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("ks"))
}
