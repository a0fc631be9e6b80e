//! Files in memory. A directory lists in slot order, as a lexicon does (`files/directory_listing.ks`).

use std::io::{self, ErrorKind};

use rustc_hash::FxHashMap;

use super::{Kind, Store, check_size};

#[derive(Default)]
pub struct Memory {
    slots: Vec<Option<(String, Node)>>,
    slot_by_name: FxHashMap<String, usize>,
    /// The slot that was freed last is filled first.
    free: Vec<usize>,
}

enum Node {
    File(Vec<u8>),
    Directory(Memory),
}

impl Node {
    fn kind(&self) -> Kind {
        match self {
            Self::File(_) => Kind::File,
            Self::Directory(_) => Kind::Directory,
        }
    }
}

impl Memory {
    fn slot_of(&self, name: &str) -> Option<usize> {
        self.slot_by_name.get(name).copied()
    }

    fn child(&self, name: &str) -> Option<&Node> {
        self.slots[self.slot_of(name)?].as_ref().map(|(_, node)| node)
    }

    fn child_or(&mut self, name: &str, new: Node) -> &mut Node {
        let slot = self.slot_of(name).or_else(|| self.free.pop()).unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        let (_, node) = self.slots[slot].get_or_insert_with(|| {
            self.slot_by_name.insert(name.to_owned(), slot);
            (name.to_owned(), new)
        });
        node
    }

    fn directory(&self, path: &[String]) -> Option<&Self> {
        path.iter().try_fold(self, |directory, name| match directory.child(name)? {
            Node::Directory(inner) => Some(inner),
            Node::File(_) => None,
        })
    }

    fn directory_or_new(&mut self, path: &[String]) -> io::Result<&mut Self> {
        path.iter().try_fold(self, |directory, name| match directory.child_or(name, Node::Directory(Self::default())) {
            Node::Directory(inner) => Ok(inner),
            Node::File(_) => Err(ErrorKind::NotADirectory.into()),
        })
    }

    fn node(&self, path: &[String]) -> Option<&Node> {
        let (name, parent) = path.split_last()?;
        self.directory(parent)?.child(name)
    }

    fn file(&self, path: &[String]) -> io::Result<&[u8]> {
        match self.node(path) {
            Some(Node::File(bytes)) => Ok(bytes),
            _ => Err(ErrorKind::NotFound.into()),
        }
    }

    pub fn file_or_new(&mut self, path: &[String]) -> io::Result<&mut Vec<u8>> {
        let (name, parent) = path.split_last().ok_or(ErrorKind::IsADirectory)?;
        match self.directory_or_new(parent)?.child_or(name, Node::File(Vec::new())) {
            Node::File(bytes) => Ok(bytes),
            Node::Directory(_) => Err(ErrorKind::IsADirectory.into()),
        }
    }
}

impl Store for Memory {
    fn kind(&self, path: &[String]) -> io::Result<Option<Kind>> {
        Ok(if path.is_empty() { Some(Kind::Directory) } else { self.node(path).map(Node::kind) })
    }

    fn entries(&self, directory: &[String]) -> io::Result<Vec<(Kind, String)>> {
        let slots = &self.directory(directory).ok_or(ErrorKind::NotFound)?.slots;
        Ok(slots.iter().flatten().map(|(name, node)| (node.kind(), name.clone())).collect())
    }

    fn size(&self, file: &[String]) -> io::Result<u64> {
        Ok(self.file(file)?.len() as u64)
    }

    fn read(&self, file: &[String]) -> io::Result<Vec<u8>> {
        self.file(file).map(<[u8]>::to_vec)
    }

    fn write(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()> {
        check_size(bytes.len() as u64)?;
        *self.file_or_new(file)? = bytes.to_vec();
        Ok(())
    }

    fn append(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()> {
        check_size(self.size(file)? + bytes.len() as u64)?;
        self.file_or_new(file)?.extend(bytes);
        Ok(())
    }

    fn make_directory(&mut self, directory: &[String]) -> io::Result<()> {
        self.directory_or_new(directory).map(drop)
    }

    fn remove(&mut self, path: &[String]) -> io::Result<()> {
        let (name, parent) = path.split_last().ok_or(ErrorKind::PermissionDenied)?;
        let directory = self.directory_or_new(parent)?;
        let slot = directory.slot_by_name.remove(name).ok_or(ErrorKind::NotFound)?;
        directory.slots[slot] = None;
        directory.free.push(slot);
        Ok(())
    }
}
