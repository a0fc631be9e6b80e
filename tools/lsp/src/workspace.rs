//! The archives that the editor works in: their files on disk, under the texts that it has open.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use kerbo_lint::check::{Document, files_under};
use kerbo_project::Config;
use kerbo_runtime::vm::machine::Script;
use kerbo_sema::files::{disk, is_source_file};
use lsp_types::{TextDocumentContentChangeEvent, Uri};

use crate::lines::Lines;
use crate::settings::{ReadSettings, Settings};
use crate::uri;

pub struct Workspace {
    read_settings: ReadSettings,
    /// As the client spells them.
    pub folders: Vec<PathBuf>,
    buffers: BTreeMap<PathBuf, Buffer>,
    pub archives: Vec<Archive>,
    /// What is wrong with any `kerbo.toml`.
    pub complaints: BTreeSet<String>,
}

/// A text that the editor has open.
struct Buffer {
    uri: Uri,
    version: i32,
    text: String,
}

/// A file has the same index in both lists.
pub struct Archive {
    root: PathBuf,
    pub files: Vec<SourceFile>,
    pub documents: Vec<Document>,
}

pub struct SourceFile {
    /// It is canonical. For a text that has no file, it is the URI.
    pub path: PathBuf,
    pub uri: Uri,
    /// Only an open file has one.
    pub version: Option<i32>,
    pub lines: Lines,
    /// Archives can lie inside each other. A script has settings only in the one that it runs in.
    pub settings: Option<Rc<Settings>>,
    /// The time and size of the file that was read, unless the editor has changed the text.
    stamp: Option<(SystemTime, u64)>,
}

/// By the root of each archive, the scripts that run in it.
type Homes = BTreeMap<PathBuf, BTreeMap<PathBuf, Rc<Settings>>>;

impl Workspace {
    pub fn new(read_settings: ReadSettings) -> Self {
        Self {
            read_settings,
            folders: Vec::new(),
            buffers: BTreeMap::new(),
            archives: Vec::new(),
            complaints: BTreeSet::new(),
        }
    }

    /// What [`SourceFile::path`] is for a URI.
    pub fn path_of(uri: &Uri) -> PathBuf {
        uri::to_path(uri).map_or_else(|| uri.as_str().into(), |path| uri::canonical(&path))
    }

    /// The indices of the archive that a script runs in, and of the script.
    pub fn locate(&self, path: &Path) -> Option<(usize, usize)> {
        let is_it = |file: &SourceFile| file.settings.is_some() && file.path == path;
        let mut archives = self.archives.iter().enumerate();
        archives.find_map(|(index, archive)| Some((index, archive.files.iter().position(is_it)?)))
    }

    pub fn open(&mut self, uri: Uri, version: i32, text: String) {
        self.buffers
            .insert(Self::path_of(&uri), Buffer { uri, version, text });
        self.refresh();
    }

    pub fn close(&mut self, uri: &Uri) {
        self.buffers.remove(&Self::path_of(uri));
        self.refresh();
    }

    pub fn edit(
        &mut self,
        path: &Path,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(buffer) = self.buffers.get_mut(path) else {
            return;
        };
        buffer.version = version;
        for change in changes {
            match change.range {
                Some(range) => {
                    let span = Lines::new(&buffer.text).span(&buffer.text, range);
                    buffer
                        .text
                        .replace_range(span.start as usize..span.end as usize, &change.text);
                }
                None => buffer.text = change.text,
            }
        }
        for archive in &mut self.archives {
            if let Some(index) = archive.files.iter().position(|file| file.path == path) {
                buffer.lay_over(&mut archive.files[index], &mut archive.documents[index]);
            }
        }
    }

    /// Looks at the disk again. Only the files that have changed are read.
    pub fn refresh(&mut self) {
        let homes = self.find_homes();
        let mut known = HashMap::new();
        for archive in std::mem::take(&mut self.archives) {
            for (file, document) in archive.files.into_iter().zip(archive.documents) {
                known.insert((archive.root.clone(), file.path.clone()), (file, document));
            }
        }
        for (root, mut scripts) in homes {
            let mut archive = Archive {
                root,
                files: Vec::new(),
                documents: Vec::new(),
            };
            for (path, found_at) in members(&archive.root, scripts.keys()) {
                let old = known.remove(&(archive.root.clone(), path.clone()));
                let inside = disk::path_in_archive(&archive.root, &found_at);
                if let Some((mut file, document)) = self.load(path, inside, old) {
                    file.settings = scripts.remove(&file.path);
                    archive.files.push(file);
                    archive.documents.push(document);
                }
            }
            self.archives.push(archive);
        }
    }

    /// Gives each script the archive that a command in the editor's folder would give it.
    fn find_homes(&mut self) -> Homes {
        let folders = Vec::from_iter(self.folders.iter().map(|folder| uri::canonical(folder)));
        let listed = folders
            .iter()
            .filter_map(|folder| files_under(folder))
            .flatten();
        let scripts = listed
            .filter(|file| is_source_file(file))
            .map(|file| uri::canonical(&file));
        self.complaints.clear();
        let mut by_config = HashMap::new();
        let mut by_folder = HashMap::new();
        let mut homes = Homes::new();
        for script in scripts.chain(self.buffers.keys().cloned()) {
            let Some(folder) = script.parent().filter(|_| script.is_absolute()) else {
                homes
                    .entry(script.clone())
                    .or_default()
                    .insert(script, Rc::default());
                continue;
            };
            let (root, settings) = by_folder.entry(folder.to_owned()).or_insert_with(|| {
                let settings = by_config
                    .entry(Config::find(folder))
                    .or_insert_with_key(|config| {
                        let read = config.as_deref().map(self.read_settings).transpose();
                        Rc::new(
                            read.unwrap_or_else(|complaint| {
                                self.complaints.insert(complaint);
                                None
                            })
                            .unwrap_or_default(),
                        )
                    });
                let current = folders.iter().find(|it| script.starts_with(it));
                let root = match &settings.archive {
                    Some(archive) => uri::canonical(archive),
                    None => disk::default_archive_from(
                        current.map_or(folder, PathBuf::as_path),
                        &script,
                    ),
                };
                (root, settings.clone())
            });
            homes
                .entry(root.clone())
                .or_default()
                .insert(script, settings.clone());
        }
        homes
    }

    /// `None` for a file whose name no URI can hold.
    fn load(
        &self,
        path: PathBuf,
        path_in_archive: String,
        old: Option<(SourceFile, Document)>,
    ) -> Option<(SourceFile, Document)> {
        let buffer = self.buffers.get(&path);
        let is_script = buffer.is_some() || is_source_file(&path);
        let metadata = is_script.then(|| path.metadata().ok()).flatten();
        let stamp = metadata.and_then(|it| Some((it.modified().ok()?, it.len())));
        let is_current =
            |(file, _): &(SourceFile, Document)| stamp.is_some() && file.stamp == stamp;
        let (lines, mut document) = match old.filter(is_current) {
            Some((file, document)) => (file.lines, document),
            None => {
                let document = match stamp.and_then(|_| disk::read_script(&path).ok()) {
                    Some(script) => Document::script(path_in_archive, script),
                    None => Document::unread(path_in_archive),
                };
                (Lines::new(document.text()), document)
            }
        };
        if buffer.is_some() && document.syntax().is_none() {
            document =
                Document::script(document.path().to_owned(), Script::new(document.path(), ""));
        }
        let mut file = SourceFile {
            uri: buffer
                .map(|it| it.uri.clone())
                .or_else(|| self.uri_of(&path))?,
            path,
            version: None,
            lines,
            settings: None,
            stamp,
        };
        if let Some(buffer) = buffer {
            buffer.lay_over(&mut file, &mut document);
        }
        Some((file, document))
    }

    /// A folder may have been opened through a link, and the editor knows its files only by that.
    fn uri_of(&self, path: &Path) -> Option<Uri> {
        let respell =
            |folder: &PathBuf| Some(folder.join(path.strip_prefix(uri::canonical(folder)).ok()?));
        uri::from_path(
            self.folders
                .iter()
                .find_map(respell)
                .as_deref()
                .unwrap_or(path),
        )
    }
}

impl Buffer {
    fn lay_over(&self, file: &mut SourceFile, document: &mut Document) {
        file.version = Some(self.version);
        if document.text() != self.text {
            document.set_text(self.text.clone());
            file.lines = Lines::new(&self.text);
            file.stamp = None;
        }
    }
}

/// The canonical path of each file of an archive, with the path that it was found at. A root that
/// is too large gives way to the folders of its scripts, as it does for `kerbo check`.
fn members<'a>(
    root: &Path,
    scripts: impl Iterator<Item = &'a PathBuf> + Clone,
) -> BTreeMap<PathBuf, PathBuf> {
    let listed = root
        .is_absolute()
        .then(|| files_under(root))
        .flatten()
        .unwrap_or_else(|| {
            let folders = BTreeSet::from_iter(scripts.clone().filter_map(|script| script.parent()));
            let on_disk = folders.into_iter().filter(|folder| folder.is_absolute());
            on_disk.filter_map(files_under).flatten().collect()
        });
    let mut members =
        BTreeMap::from_iter(listed.into_iter().map(|file| (uri::canonical(&file), file)));
    for script in scripts {
        members
            .entry(script.clone())
            .or_insert_with(|| script.clone());
    }
    members
}
