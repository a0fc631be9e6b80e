//! Places on a volume, and kOS's rules for finding and making what is there.

use std::path::PathBuf;
use std::rc::Rc;
use std::{fmt, io};

use super::store::{Kind, Store};
use super::{Item, Path, Volume, path};
use crate::builtins::prelude::*;
use crate::vm::stop::Reason;

/// A place on a volume, where something may or may not be.
#[derive(Clone, Trace)]
pub struct Location {
    pub volume: Rc<Volume>,
    pub segments: Vec<String>,
}

impl Location {
    pub fn root(volume: &Rc<Volume>) -> Self {
        Self {
            volume: Rc::clone(volume),
            segments: Vec::new(),
        }
    }

    pub fn join(&self, relative: &str) -> Result<Self> {
        Ok(Self {
            volume: Rc::clone(&self.volume),
            segments: path::combine(&self.segments, relative)?,
        })
    }

    pub fn name(&self) -> &str {
        self.segments.last().map_or("", String::as_str)
    }

    pub fn with_name(&self, name: String) -> Self {
        let mut sibling = self.clone();
        sibling.segments.pop();
        sibling.segments.push(name);
        sibling
    }

    /// Whether `other` is this place or lies within it, even by way of a link.
    pub fn contains(&self, other: &Self) -> bool {
        let on_host = self.real_path().zip(other.real_path());
        let is_within = other.segments.starts_with(&self.segments)
            || on_host.is_some_and(|(own, other)| other.starts_with(own));
        Rc::ptr_eq(&self.volume, &other.volume) && is_within
    }

    /// The path on the host, with links followed as far as it exists.
    fn real_path(&self) -> Option<PathBuf> {
        let path = self.volume.folder()?.join(self.segments.join("/"));
        path.ancestors().find_map(|ancestor| {
            Some(
                ancestor
                    .canonicalize()
                    .ok()?
                    .join(path.strip_prefix(ancestor).ok()?),
            )
        })
    }

    /// What is here. A name with no extension also finds a script.
    pub fn open(&self) -> Result<Option<Item>> {
        self.open_trying(["ks", "ksm"])
    }

    pub fn open_trying(&self, extensions: [&str; 2]) -> Result<Option<Item>> {
        if let Some(item) = self.open_exactly()? {
            return Ok(Some(item));
        }
        if self.segments.is_empty() || !path::extension(self.name()).is_empty() {
            return Ok(None);
        }
        let candidates = extensions
            .map(|extension| self.with_name(format!("{}.{extension}", path::stem(self.name()))));
        candidates
            .iter()
            .find_map(|candidate| candidate.open_exactly().transpose())
            .transpose()
    }

    pub fn open_exactly(&self) -> Result<Option<Item>> {
        let (location, kind) = self
            .look_up()
            .map_err(|error| self.refusal("reach", &error))?;
        Ok(kind.map(|kind| Item { location, kind }))
    }

    /// This place in the letter case that the volume has it in.
    pub fn spelt(&self) -> Result<Self> {
        self.look_up()
            .map(|(location, _)| location)
            .map_err(|error| self.refusal("reach", &error))
    }

    /// This place as the volume spells it, and what is there.
    fn look_up(&self) -> io::Result<(Self, Option<Kind>)> {
        let mut spelt = Self::root(&self.volume);
        let mut kind = Some(Kind::Directory);
        for name in self.segments.iter().filter(|&name| name != ".") {
            let is_in_directory = kind == Some(Kind::Directory);
            spelt.segments.push(name.clone());
            kind = if is_in_directory {
                find_last_name(&self.volume, &mut spelt.segments)?
            } else {
                None
            };
        }
        Ok((spelt, kind))
    }

    pub fn create_file(&self) -> Result<Item> {
        self.check_vacant()?;
        self.start_file()
    }

    /// A file where none was found. What another run has put there since is kept.
    pub fn start_file(&self) -> Result<Item> {
        self.existing_file()?;
        self.change("write", Kind::File, |store, path| store.create(path))
    }

    pub fn create_directory(&self) -> Result<Item> {
        self.check_vacant()?;
        self.change("create", Kind::Directory, |store, path| {
            store.make_directory(path)
        })
    }

    fn check_vacant(&self) -> Result<()> {
        match self.open_exactly()? {
            Some(_) => fail!("{self} already exists"),
            None => Ok(()),
        }
    }

    /// Creates or replaces the file here, whether or not there is room.
    pub fn write(&self, bytes: &[u8]) -> Result<Item> {
        let replaced = self.replaced_bytes()?;
        let file = self.change("write", Kind::File, |store, path| store.write(path, bytes))?;
        self.volume.count_bytes(replaced, bytes.len());
        Ok(file)
    }

    /// Fails if a directory is here instead.
    fn existing_file(&self) -> Result<Option<Item>> {
        match self.open_exactly()? {
            Some(item) if !item.is_file() => fail!("cannot write {self}: it is a directory"),
            file => Ok(file),
        }
    }

    fn replaced_bytes(&self) -> Result<u64> {
        self.existing_file()?.map_or(Ok(0), |file| file.size())
    }

    /// Whether `bytes` fit in place of the file that is here.
    pub fn has_room_for(&self, bytes: &[u8]) -> Result<bool> {
        let Some(free) = self.volume.free_space() else {
            return Ok(true);
        };
        Ok(bytes.len() as u64 <= free + self.replaced_bytes()?)
    }

    /// Like `write`, but fails if there is no room.
    pub fn save(&self, bytes: &[u8]) -> Result<Item> {
        if self.has_room_for(bytes)? {
            self.write(bytes)
        } else {
            Err(self.full(bytes.len()))
        }
    }

    /// Tells whether there was something to delete.
    pub fn delete(&self) -> Result<bool> {
        let Some(item) = self.open()? else {
            return Ok(false);
        };
        if item.segments.is_empty() {
            fail!("the root of a volume cannot be deleted");
        }
        let freed = if self.volume.is_archive() {
            0
        } else {
            item.size()?
        };
        item.change("delete", item.kind, |store, path| store.remove(path))?;
        self.volume.spellings.borrow_mut().remove(&item.segments);
        self.volume.count_bytes(freed, 0);
        Ok(true)
    }

    fn change(
        &self,
        verb: &str,
        kind: Kind,
        action: impl FnOnce(&mut dyn Store, &[String]) -> io::Result<()>,
    ) -> Result<Item> {
        let changed = self.look_up().and_then(|(location, _)| {
            self.check_ancestors(&location.segments)?;
            self.volume.spellings.borrow_mut().add(&location.segments);
            action(&mut **self.volume.store.borrow_mut(), &location.segments)
                .map(|()| Item { location, kind })
        });
        changed.map_err(|error| self.refusal(verb, &error))
    }

    fn check_ancestors(&self, path: &[String]) -> io::Result<()> {
        (1..path.len()).try_for_each(|length| {
            match self.volume.store.borrow().kind(&path[..length])? {
                Some(Kind::File) => Err(io::Error::other(format!(
                    "{} is a file, not a directory",
                    path[length - 1]
                ))),
                _ => Ok(()),
            }
        })
    }

    pub(super) fn refusal(&self, verb: &str, error: &io::Error) -> Stop {
        let message = format!("cannot {verb} {self}: {error}");
        let is_our_limit =
            error.kind() == io::ErrorKind::FileTooLarge && error.raw_os_error().is_none();
        if is_our_limit {
            Reason::Limit(message).into()
        } else {
            Stop::error(message)
        }
    }

    pub fn full(&self, wanted: usize) -> Stop {
        let free = self.volume.free_space().unwrap_or(0);
        Stop::error(format!(
            "cannot write {wanted} bytes to {self}: its volume has {free} free"
        ))
    }

    /// The error for a `what` that is not here, with the names that are.
    pub fn missing(&self, what: &str, path: &Path) -> Stop {
        let stop = Stop::error(format!("there is no {what} {path}"));
        if let Some(cause) = self.refused_copy() {
            return stop.help(cause);
        }
        let parent = self
            .join("..")
            .ok()
            .and_then(|parent| parent.open_exactly().ok().flatten());
        let siblings = parent
            .and_then(|parent| parent.listing().ok())
            .unwrap_or_default();
        let mut names = siblings.iter().map(|sibling| sibling.name());
        if let Some(help) = names.find_map(|name| hidden_extension(self.name(), name)) {
            return stop.help(help);
        }
        let names = siblings
            .iter()
            .flat_map(|sibling| [sibling.name(), path::stem(sibling.name())])
            .filter(|name| *name != self.name());
        stop.misspelt(self.name(), names.map(str::to_owned).collect())
    }
}

/// Explains `found`, if it is the file `wanted` with one more extension, which Windows hides.
#[doc(hidden)]
pub fn hidden_extension(wanted: &str, found: &str) -> Option<String> {
    let shown = path::stem(found);
    let is_shown_as_wanted = match path::extension(wanted) {
        "" => shown.eq_ignore_ascii_case(&format!("{wanted}.ks")),
        _ => shown.eq_ignore_ascii_case(wanted) && shown != found,
    };
    is_shown_as_wanted.then(|| {
        let extension = path::extension(found);
        format!("there is a {found}, whose `.{extension}` Windows hides: rename it to {shown}")
    })
}

/// Finds the last name of `path` as it is spelt; failing that in any letter case, correcting
/// `path`.
fn find_last_name(volume: &Volume, path: &mut [String]) -> io::Result<Option<Kind>> {
    let store = volume.store.borrow();
    let exact = store.kind(path)?;
    // These systems find a name in any letter case, so a find does not show how it is spelt.
    if exact.is_some() && !cfg!(any(windows, target_os = "macos")) {
        return Ok(exact);
    }
    let Some((name, parent)) = path.split_last_mut() else {
        return Ok(exact);
    };
    let spellings = volume.spellings.borrow_mut().of(&**store, parent, name)?;
    if exact.is_some() && spellings.contains(name) {
        return Ok(exact);
    }
    for spelling in spellings {
        if let Some(kind) = store.kind(&[parent, std::slice::from_ref(&spelling)].concat())? {
            *name = spelling;
            return Ok(Some(kind));
        }
    }
    Ok(exact)
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.volume.name();
        write!(
            out,
            "{name}{}/{}",
            if name.is_empty() { "" } else { ":" },
            self.segments.join("/")
        )
    }
}
