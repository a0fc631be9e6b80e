//! The scripts of an archive, and which of them a path may mean.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use kerbo_encoding::fold_name;
use walkdir::{DirEntry, WalkDir};

/// Each script is handed out once.
///
/// A path in a script may mean any script, or folder of scripts, with the same last name: the volume and the current
/// directory are not known, and the script may have been copied or compiled.
pub struct Archive {
    /// By their paths in the archive.
    remaining: BTreeMap<String, PathBuf>,
    /// For the [`stem`] of each file and folder, the paths of the scripts that it holds.
    by_name: HashMap<String, Vec<String>>,
}

impl Archive {
    pub fn list(folder: Option<&Path>) -> Self {
        Self::of(folder.map(list_scripts).unwrap_or_default())
    }

    fn of(scripts: BTreeMap<String, PathBuf>) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for path in scripts.keys() {
            path.split('/')
                .for_each(|name| by_name.entry(stem(name)).or_default().push(path.clone()));
        }
        Self {
            remaining: scripts,
            by_name,
        }
    }

    pub fn has(&self, written: &str) -> bool {
        last_name(written).is_none_or(|name| self.by_name.contains_key(&name))
    }

    /// The remaining scripts that `written` may mean.
    pub fn take(&mut self, written: &str) -> Vec<(String, PathBuf)> {
        let Some(name) = last_name(written) else {
            return self.take_all();
        };
        let paths = self
            .by_name
            .get_mut(&name)
            .map(std::mem::take)
            .unwrap_or_default();
        paths
            .iter()
            .filter_map(|path| self.remaining.remove_entry(path))
            .collect()
    }

    pub fn take_all(&mut self) -> Vec<(String, PathBuf)> {
        std::mem::take(&mut self.remaining).into_iter().collect()
    }
}

/// The [`stem`] of a path's last name. A root and `..` have none.
fn last_name(written: &str) -> Option<String> {
    let last = written
        .trim_end_matches(['/', '\\'])
        .rsplit(['/', '\\', ':'])
        .next()?;
    (!last.is_empty() && !last.starts_with('.')).then(|| stem(last))
}

fn stem(name: &str) -> String {
    fold_name(name)
        .trim_end_matches(".ksm")
        .trim_end_matches(".ks")
        .to_owned()
}

/// The scripts under a folder, by their paths in it. Links to folders and hidden folders are not entered.
fn list_scripts(archive: &Path) -> BTreeMap<String, PathBuf> {
    let Ok(root) = archive.canonicalize() else {
        return BTreeMap::new();
    };
    let is_hidden_folder = |entry: &DirEntry| {
        entry.file_type().is_dir() && entry.file_name().to_string_lossy().starts_with('.')
    };
    let is_file_inside = |entry: &DirEntry| match entry.path_is_symlink() {
        true => entry
            .path()
            .canonicalize()
            .is_ok_and(|target| target.starts_with(&root) && target.is_file()),
        false => entry.file_type().is_file(),
    };
    let with_path_inside = |entry: DirEntry| {
        let names: Vec<_> = entry
            .path()
            .strip_prefix(archive)
            .ok()?
            .iter()
            .map(|name| name.to_string_lossy())
            .collect();
        Some((names.join("/"), entry.into_path()))
    };
    let entries = WalkDir::new(archive)
        .min_depth(1)
        .into_iter()
        .filter_entry(|entry| !is_hidden_folder(entry));
    entries
        .flatten()
        .filter(|entry| is_script(entry.path()) && is_file_inside(entry))
        .filter_map(with_path_inside)
        .collect()
}

fn is_script(file: &Path) -> bool {
    file.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("ks"))
}

#[cfg(test)]
mod tests {
    use super::Archive;

    fn archive() -> Archive {
        Archive::of([("lib/orbit.ks".to_owned(), "orbit.ks".into())].into())
    }

    #[test]
    fn a_path_means_the_scripts_that_share_its_last_name() {
        for written in [
            "orbit",
            "Orbit.ks",
            "1:/orbit.ksm",
            "../lib/orbit",
            "0:/lib",
            "0:/",
        ] {
            let mut archive = archive();
            assert_eq!(
                [archive.take(written).len(), archive.take(written).len()],
                [1, 0],
                "{written}"
            );
            assert!(archive.has(written));
        }
        assert!(!archive().has("lib/land") && archive().take("lib/land").is_empty());
    }
}
