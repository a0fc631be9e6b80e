//! Finds the files to check, and the rest of the archives that they lie in.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use kerbo_sema::files::disk::{Error, default_archive, open_archive, path_in_archive};
use kerbo_sema::files::is_source_file;
use walkdir::{DirEntry, WalkDir};

/// A folder with more files and folders than this is not an archive, but a home folder or the like.
const MAX_ARCHIVE_ENTRIES: usize = 20_000;

/// One file of an archive.
pub struct Member {
    /// The path on disk, spelt as it was asked for.
    pub file: PathBuf,
    /// The path from the archive's root, with `/` between the names.
    pub path_in_archive: String,
    /// Whether to report on it, rather than only learn from it.
    pub is_asked: bool,
}

impl Member {
    pub fn is_script(&self) -> bool {
        self.is_asked || is_source_file(&self.file)
    }
}

/// The archives that some paths lie in.
pub struct Survey {
    /// The members of each archive, with the asked ones first and in the order given.
    pub archives: Vec<Vec<Member>>,
    /// Paths that could not be searched. The others are checked all the same.
    pub errors: Vec<Error>,
    /// The folders that are too large to be archives. Only their asked scripts are members.
    pub oversized: Vec<PathBuf>,
}

/// The files that were asked for in one archive.
struct Group {
    root: PathBuf,
    /// The folder that holds the first of them, to stand in for a root that is too large.
    folder: PathBuf,
    files: Vec<PathBuf>,
}

impl Survey {
    pub fn take(paths: &[PathBuf], archive: Option<&Path>) -> Result<Self, Error> {
        let archive = archive.map(open_archive).transpose()?;
        let mut errors = Vec::new();
        let mut groups: Vec<Group> = Vec::new();
        for path in paths {
            let folder = if path.is_dir() {
                resolve(path)
            } else {
                folder_of(path)
            };
            for file in scripts_at(path, &mut errors) {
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
        let mut oversized = Vec::new();
        let mut archives = Vec::new();
        for group in &groups {
            let (root, others) = group.neighbours().unwrap_or_else(|| {
                oversized.push(group.folder.clone());
                (&group.folder, Vec::new())
            });
            archives.push(group.members(root, others));
        }
        Ok(Self {
            archives,
            errors,
            oversized,
        })
    }
}

impl Group {
    /// The asked files and then `others`, each once.
    fn members(&self, root: &Path, others: Vec<PathBuf>) -> Vec<Member> {
        let mut seen = HashSet::new();
        let mut members = Vec::new();
        let mut add = |file, resolved: PathBuf, is_asked| {
            let path_in_archive = path_in_archive(root, &resolved);
            if seen.insert(resolved) {
                members.push(Member {
                    file,
                    path_in_archive,
                    is_asked,
                });
            }
        };
        for file in &self.files {
            add(file.clone(), resolve(file), true);
        }
        for file in others {
            add(file.clone(), file, false);
        }
        members
    }

    /// The folder that serves as the archive, and all its files. `None` if it is too large.
    fn neighbours(&self) -> Option<(&Path, Vec<PathBuf>)> {
        [&self.root, &self.folder]
            .into_iter()
            .find_map(|folder| Some((folder.as_path(), files_under(folder)?)))
    }
}

/// All files under `folder` that are not hidden. `None` if it is too large to be an archive.
pub fn files_under(folder: &Path) -> Option<Vec<PathBuf>> {
    let entries = Vec::from_iter(walk(folder).flatten().take(MAX_ARCHIVE_ENTRIES + 1));
    if entries.len() > MAX_ARCHIVE_ENTRIES {
        return None;
    }
    let files = entries
        .into_iter()
        .filter(|entry| entry.file_type().is_file());
    Some(files.map(DirEntry::into_path).collect())
}

/// `path` itself, or the scripts under it if it is a folder.
pub fn scripts_at(path: &Path, errors: &mut Vec<Error>) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let mut scripts = Vec::new();
    for entry in walk(path) {
        match entry {
            Ok(entry) if entry.file_type().is_file() && is_source_file(entry.path()) => {
                scripts.push(entry.into_path());
            }
            Err(error)
                if error.path().is_some_and(may_hold_code) && error.loop_ancestor().is_none() =>
            {
                errors.push(Error::Unsearchable {
                    folder: path.to_owned(),
                    cause: error.to_string(),
                });
            }
            _ => {}
        }
    }
    if scripts.is_empty() {
        errors.push(Error::NoScripts {
            folder: path.to_owned(),
        });
    }
    scripts
}

/// Everything under `folder` that is not hidden, in the order of names.
///
/// Only the first link to a folder is followed, since links among folders can multiply the paths
/// without end.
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

/// The archive of `kerbo run FILE`, but no smaller than the folder that was named, unless it is the
/// game's own.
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
    path.is_dir() || is_source_file(path)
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
