//! Files in a folder of the player's. Every path goes through [`Folder::host_path`], which keeps it
//! inside.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Component, Path, PathBuf};

use super::{Kind, Store, check_size, windows_names};

pub struct Folder {
    root: PathBuf,
}

impl Folder {
    pub fn new(root: PathBuf) -> Self {
        Self {
            root: if root.as_os_str().is_empty() {
                ".".into()
            } else {
                root
            },
        }
    }

    /// Where `path` is on the host, with links followed. Fails if that is outside the folder.
    fn host_path(&self, path: &[String]) -> io::Result<PathBuf> {
        path.iter().try_fold(self.root.clone(), |directory, name| {
            let entry = join(&directory, name)?;
            if entry.is_symlink() {
                self.follow(&entry)
            } else {
                Ok(entry)
            }
        })
    }

    fn follow(&self, link: &Path) -> io::Result<PathBuf> {
        let root = self.root.canonicalize()?;
        let target = link
            .canonicalize()
            .ok()
            .filter(|target| target.starts_with(root));
        target.ok_or_else(|| {
            io::Error::other(format!(
                "the link {} does not lead into the archive",
                link.display()
            ))
        })
    }
}

/// Why the host cannot have a file of this name.
fn fault_of(name: &str) -> Option<&'static str> {
    if cfg!(windows) {
        windows_names::fault_of(name)
    } else {
        None
    }
}

/// Refuses a name that the host would take for another, or for more than a name.
fn join(directory: &Path, name: &str) -> io::Result<PathBuf> {
    if let Some(fault) = fault_of(name) {
        return Err(io::Error::new(ErrorKind::InvalidFilename, fault));
    }
    let mut components = Path::new(name).components();
    match (components.next(), components.next()) {
        (Some(Component::Normal(_)), None) => Ok(directory.join(name)),
        _ => Err(ErrorKind::InvalidFilename.into()),
    }
}

impl Store for Folder {
    fn kind(&self, path: &[String]) -> io::Result<Option<Kind>> {
        if path.iter().any(|name| fault_of(name).is_some()) {
            return Ok(None);
        }
        match self.host_path(path)?.metadata() {
            Ok(metadata) if metadata.is_dir() => Ok(Some(Kind::Directory)),
            Ok(metadata) if metadata.is_file() => Ok(Some(Kind::File)),
            Ok(_) => Err(io::Error::other("it is neither a file nor a directory")),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// Leaves out what a script could not open, such as a link to the outside.
    fn entries(&self, directory: &[String]) -> io::Result<Vec<(Kind, String)>> {
        let mut entries = Vec::new();
        for entry in self.host_path(directory)?.read_dir()? {
            let entry = entry?;
            let Ok(name) = entry.file_name().into_string() else {
                continue;
            };
            let kind = match entry.file_type()? {
                file_type if file_type.is_file() && fault_of(&name).is_none() => Some(Kind::File),
                _ => self
                    .kind(&[directory, std::slice::from_ref(&name)].concat())
                    .ok()
                    .flatten(),
            };
            entries.extend(kind.map(|kind| (kind, name)));
        }
        Ok(entries)
    }

    fn size(&self, file: &[String]) -> io::Result<u64> {
        Ok(self.host_path(file)?.metadata()?.len())
    }

    fn read(&self, file: &[String]) -> io::Result<Vec<u8>> {
        check_size(self.size(file)?)?;
        fs::read(self.host_path(file)?)
    }

    fn write(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()> {
        self.make_directory(&file[..file.len().saturating_sub(1)])?;
        replace_atomically(&self.host_path(file)?, bytes)
    }

    fn create(&mut self, file: &[String]) -> io::Result<()> {
        self.make_directory(&file[..file.len().saturating_sub(1)])?;
        OpenOptions::new()
            .append(true)
            .create(true)
            .open(self.host_path(file)?)
            .map(drop)
    }

    fn append(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()> {
        let mut file = OpenOptions::new()
            .append(true)
            .open(self.host_path(file)?)?;
        // One write at the end is whole, whoever else adds to the file. It is cut short only when
        // room runs out.
        let written = file.write(bytes)?;
        if written == bytes.len() {
            return Ok(());
        }
        let start = file.stream_position()?.saturating_sub(written as u64);
        file.write_all(&bytes[written..])
            .or_else(|error| file.set_len(start).and(Err(error)))
    }

    fn make_directory(&mut self, directory: &[String]) -> io::Result<()> {
        fs::create_dir_all(self.host_path(directory)?)
    }

    /// Of a link, removes only the link.
    fn remove(&mut self, path: &[String]) -> io::Result<()> {
        let (name, parent) = path.split_last().ok_or(ErrorKind::PermissionDenied)?;
        let entry = join(&self.host_path(parent)?, name)?;
        if entry.symlink_metadata()?.is_dir() {
            fs::remove_dir_all(entry)
        } else {
            fs::remove_file(entry)
        }
    }
}

/// Writes a new file beside `path` and renames it, so that nobody ever sees half of it.
pub fn replace_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let permissions = path.metadata().ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(ErrorKind::PermissionDenied.into());
    }
    let (draft_path, mut draft) = create_draft(path)?;
    let written = draft
        .write_all(bytes)
        .and_then(|()| permissions.map_or(Ok(()), |old| draft.set_permissions(old)));
    drop(draft);
    written
        .and_then(|()| fs::rename(&draft_path, path))
        .or_else(|error| fs::remove_file(&draft_path).and(Err(error)))
}

fn create_draft(beside: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0_u64;
    loop {
        let path = beside.with_file_name(format!(".kerbo-{}-{attempt}", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((path, created?)),
        }
    }
}
