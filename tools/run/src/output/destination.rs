//! Where an output goes, and how a new file takes the place of an old one.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Linux gives up on a chain of links at this length.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// A device, a pipe or one of the standard streams, which is written to and never replaced.
    Stream(File),
    /// An ordinary file, which need not exist yet. The path is not that of a link.
    File(PathBuf),
}

impl Destination {
    /// Fails if nothing can be written at `path`. It changes no file.
    pub fn open(path: &Path) -> io::Result<Self> {
        let target = follow_links(path);
        let metadata = match path.metadata() {
            Ok(metadata) => metadata,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                File::create_new(&target)?;
                fs::remove_file(&target)?;
                return Ok(Self::File(target));
            }
            Err(error) => return Err(error),
        };
        if let Some(stream) = standard_stream(&metadata) {
            return Ok(Self::Stream(stream));
        }
        let file = File::options().write(true).open(path)?;
        // A link under `/dev/fd` can lead to a file that no longer has a name.
        if target.is_file() {
            Ok(Self::File(target))
        } else {
            Ok(Self::Stream(file))
        }
    }
}

/// The path at the end of a chain of symbolic links, whether or not a file is there.
pub(super) fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = path.read_link() else { break };
        path.pop();
        path.push(next);
    }
    path
}

/// Standard output or standard error, if the shell has sent it to this ordinary file. To replace
/// the file, or to write at an offset of our own, would lose what is printed.
#[cfg(unix)]
fn standard_stream(file: &Metadata) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let is_same =
        |other: Metadata| other.is_file() && other.dev() == file.dev() && other.ino() == file.ino();
    [io::stdout().as_fd(), io::stderr().as_fd()]
        .into_iter()
        .filter_map(|stream| stream.try_clone_to_owned().ok().map(File::from))
        .find(|stream| stream.metadata().is_ok_and(is_same))
}

#[cfg(not(unix))]
fn standard_stream(_: &Metadata) -> Option<File> {
    None
}

/// The next content of a file. The file stays as it is until [`Draft::commit`].
pub(super) struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    pub fn new(target: &Path) -> io::Result<Self> {
        let folder = target.parent().unwrap_or(Path::new(""));
        let beside = tempfile::Builder::new()
            .prefix(".kerbo")
            .make_in(folder, |path| File::create_new(path));
        let file = match beside {
            Err(error) if is_irreplaceable(&error) => NamedTempFile::new()?,
            created => created?,
        };
        if let Ok(old) = target.metadata() {
            // Only the superuser may give a file away, and some file systems have no permissions.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                _ = fchown(file.as_file(), None, Some(old.gid()));
                _ = fchown(file.as_file(), Some(old.uid()), None);
            }
            _ = file.as_file().set_permissions(old.permissions());
        }
        Ok(Self {
            file,
            target: target.to_owned(),
        })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    pub fn commit_in_place(self) -> io::Result<()> {
        overwrite(&self.target, self.file.as_file())
    }

    pub fn commit(self) -> io::Result<()> {
        match self.file.persist(&self.target) {
            Ok(_) => Ok(()),
            Err(failure) if is_irreplaceable(&failure.error) => {
                overwrite(&self.target, failure.file.as_file())
            }
            Err(failure) => Err(failure.error),
        }
    }
}

/// A file can be writable and still not be replaceable: its folder is closed, or it is mounted.
fn is_irreplaceable(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::PermissionDenied
            | ErrorKind::ReadOnlyFilesystem
            | ErrorKind::ResourceBusy
            | ErrorKind::CrossesDevices
    )
}

/// Copies `content` over a file. What needs new space goes first, so that a full disk is met
/// while the old content is still whole.
fn overwrite(path: &Path, mut content: &File) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let old_length = file.seek(SeekFrom::End(0))?;
    content.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(&mut content, &mut file) {
        _ = file.set_len(old_length);
        return Err(error);
    }
    file.rewind()?;
    content.rewind()?;
    let length = io::copy(&mut content, &mut file)?;
    file.set_len(length)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn overwriting_can_lengthen_and_shorten_a_file() {
        let file = NamedTempFile::new().unwrap();
        for text in ["old", "a longer text", "short", ""] {
            let mut content = tempfile::tempfile().unwrap();
            content.write_all(text.as_bytes()).unwrap();
            overwrite(file.path(), &content).unwrap();
            assert_eq!(fs::read_to_string(file.path()).unwrap(), text);
        }
    }
}
