//! Finds the files to check, and the rest of the archives that they lie in.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use kerbo_driver::{Refusal, check_archive, default_archive, say};
use walkdir::{DirEntry, WalkDir};

/// A folder with more files and folders than this is not an archive, but a home folder or the like.
const MAX_ARCHIVE_ENTRIES: usize = 20_000;

/// One file of an archive.
pub struct Member {
    /// As the user gave it, if they did.
    pub file: PathBuf,
    /// With `/` between the names.
    pub path_in_archive: String,
    /// Whether to report on it, rather than only learn from it.
    pub is_asked: bool,
}

impl Member {
    pub fn is_script(&self) -> bool {
        self.is_asked || has_script_extension(&self.file)
    }
}

pub struct Survey {
    /// The members of each archive, with the asked ones first and in the order given.
    pub archives: Vec<Vec<Member>>,
    /// Paths that could not be searched. The others are checked all the same.
    pub refusals: Vec<Refusal>,
}

/// The files that were asked for in one archive.
struct Group {
    root: PathBuf,
    /// The folder that holds the first of them, to stand in for a root that is too large.
    folder: PathBuf,
    files: Vec<PathBuf>,
}

impl Survey {
    pub fn take(paths: &[PathBuf], archive: Option<&Path>) -> Result<Self, Refusal> {
        let archive = archive.map(check_archive).transpose()?;
        let mut refusals = Vec::new();
        let mut groups: Vec<Group> = Vec::new();
        for path in paths {
            let folder = if path.is_dir() {
                resolve(path)
            } else {
                folder_of(path)
            };
            for file in scripts_at(path, &mut refusals) {
                let root = archive
                    .clone()
                    .unwrap_or_else(|| archive_of(&file, &folder));
                match groups.iter_mut().find(|group| group.root == root) {
                    Some(group) => group.files.push(file),
                    None => groups.push(Group {
                        root,
                        folder: folder.clone(),
                        files: vec![file],
                    }),
                }
            }
        }
        Ok(Self {
            archives: groups.into_iter().map(Group::members).collect(),
            refusals,
        })
    }
}

impl Group {
    fn members(self) -> Vec<Member> {
        let (root, others) = self.neighbours();
        let mut seen = HashSet::new();
        let asked = self
            .files
            .iter()
            .map(|file| (file.clone(), resolve(file), true));
        let all = asked.chain(others.into_iter().map(|file| (file.clone(), file, false)));
        let member = |(file, resolved, is_asked): (PathBuf, PathBuf, bool)| {
            let inside = resolved.strip_prefix(root).unwrap_or(&resolved);
            let names: Vec<_> = inside.iter().map(|name| name.to_string_lossy()).collect();
            Member {
                file,
                path_in_archive: names.join("/"),
                is_asked,
            }
        };
        all.filter(|(_, resolved, _)| seen.insert(resolved.clone()))
            .map(member)
            .collect()
    }

    /// The folder that serves as the archive, and all its files.
    fn neighbours(&self) -> (&Path, Vec<PathBuf>) {
        for folder in [&self.root, &self.folder] {
            let entries: Vec<_> = walk(folder)
                .flatten()
                .take(MAX_ARCHIVE_ENTRIES + 1)
                .collect();
            if entries.len() <= MAX_ARCHIVE_ENTRIES {
                let files = entries
                    .into_iter()
                    .filter(|entry| entry.file_type().is_file());
                return (folder, files.map(DirEntry::into_path).collect());
            }
        }
        let folder = self.folder.display();
        say(&format!(
            "note: {folder} is too large to read as an archive, so other scripts' names are not known"
        ));
        (&self.folder, Vec::new())
    }
}

/// `path` itself, or the scripts under it if it is a folder.
fn scripts_at(path: &Path, refusals: &mut Vec<Refusal>) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let mut scripts = Vec::new();
    for entry in walk(path) {
        match entry {
            Ok(entry) if entry.file_type().is_file() && has_script_extension(entry.path()) => {
                scripts.push(entry.into_path());
            }
            Err(error)
                if error.path().is_some_and(may_hold_code) && error.loop_ancestor().is_none() =>
            {
                refusals.push(Refusal::usage(format!(
                    "cannot search {}: {error}",
                    path.display()
                )));
            }
            _ => {}
        }
    }
    if scripts.is_empty() {
        refusals.push(Refusal::usage(format!(
            "there is no .ks file in {}",
            path.display()
        )));
    }
    scripts
}

/// Everything under `folder` that is not hidden, in the order of names.
///
/// Only the first link to a folder is followed, since links among folders can multiply the paths without end.
fn walk(folder: &Path) -> impl Iterator<Item = walkdir::Result<DirEntry>> + use<> {
    let mut linked = HashSet::new();
    let is_wanted = move |entry: &DirEntry| {
        let is_hidden = entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
        let is_linked_folder = entry.path_is_symlink() && entry.file_type().is_dir();
        !is_hidden && (!is_linked_folder || linked.insert(resolve(entry.path())))
    };
    WalkDir::new(folder)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_wanted)
}

/// The archive of `kerbo run FILE`, but no smaller than the folder that was named, unless it is the game's own.
fn archive_of(file: &Path, named_folder: &Path) -> PathBuf {
    let default = default_archive(file);
    let is_the_games = default
        .file_name()
        .is_some_and(|name| name.eq_ignore_ascii_case("Script"));
    if is_the_games || named_folder.starts_with(&default) {
        default
    } else {
        named_folder.to_owned()
    }
}

fn may_hold_code(path: &Path) -> bool {
    path.is_dir() || has_script_extension(path)
}

fn has_script_extension(file: &Path) -> bool {
    file.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("ks"))
}

fn folder_of(file: &Path) -> PathBuf {
    resolve(file)
        .parent()
        .map(Path::to_owned)
        .unwrap_or_default()
}

fn resolve(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
