//! One store laid over another that is never changed: the archive over carried files, or memory
//! over the archive.

use std::io;

use rustc_hash::FxHashSet;

use super::{Kind, Store};

pub struct Overlay {
    upper: Box<dyn Store>,
    lower: Box<dyn Store>,
    /// What was removed, and so must not show through from below.
    removed: FxHashSet<Vec<String>>,
}

impl Overlay {
    pub fn new(upper: Box<dyn Store>, lower: Box<dyn Store>) -> Self {
        Self {
            upper,
            lower,
            removed: FxHashSet::default(),
        }
    }

    fn is_removed(&self, path: &[String]) -> bool {
        (1..=path.len()).any(|length| self.removed.contains(&path[..length]))
    }

    fn kind_below(&self, path: &[String]) -> io::Result<Option<Kind>> {
        if self.is_removed(path) {
            Ok(None)
        } else {
            self.lower.kind(path)
        }
    }

    fn holder(&self, file: &[String]) -> io::Result<&dyn Store> {
        let is_below = self.upper.kind(file)?.is_none() && !self.is_removed(file);
        Ok(if is_below { &*self.lower } else { &*self.upper })
    }
}

impl Store for Overlay {
    fn kind(&self, path: &[String]) -> io::Result<Option<Kind>> {
        self.upper
            .kind(path)?
            .map_or_else(|| self.kind_below(path), |kind| Ok(Some(kind)))
    }

    fn entries(&self, directory: &[String]) -> io::Result<Vec<(Kind, String)>> {
        let mut entries = Vec::new();
        if self.upper.kind(directory)? == Some(Kind::Directory) {
            entries = self.upper.entries(directory)?;
        }
        if self.kind_below(directory)? == Some(Kind::Directory) {
            let covered: FxHashSet<String> = entries.iter().map(|(_, name)| name.clone()).collect();
            let shows = |name: &String| {
                !covered.contains(name)
                    && !self
                        .removed
                        .contains(&[directory, std::slice::from_ref(name)].concat())
            };
            entries.extend(
                self.lower
                    .entries(directory)?
                    .into_iter()
                    .filter(|(_, name)| shows(name)),
            );
        }
        Ok(entries)
    }

    fn size(&self, file: &[String]) -> io::Result<u64> {
        self.holder(file)?.size(file)
    }

    fn read(&self, file: &[String]) -> io::Result<Vec<u8>> {
        self.holder(file)?.read(file)
    }

    fn write(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()> {
        self.upper.write(file, bytes)
    }

    fn create(&mut self, file: &[String]) -> io::Result<()> {
        self.upper.create(file)
    }

    fn append(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()> {
        match self.upper.kind(file)? {
            Some(_) => self.upper.append(file, bytes),
            None => self.write(file, &[&self.read(file)?, bytes].concat()),
        }
    }

    fn make_directory(&mut self, directory: &[String]) -> io::Result<()> {
        self.upper.make_directory(directory)
    }

    fn remove(&mut self, path: &[String]) -> io::Result<()> {
        if self.upper.kind(path)?.is_some() {
            self.upper.remove(path)?;
        }
        if self.kind_below(path)?.is_some() {
            self.removed.insert(path.to_vec());
        }
        Ok(())
    }

    fn bytes_in_memory(&self) -> usize {
        self.upper.bytes_in_memory()
    }
}
