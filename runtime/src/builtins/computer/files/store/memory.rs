//! Files in memory. A directory lists in slot order, as a lexicon does
//! (`files/directory_listing.ks`).

use std::io::{self, ErrorKind};

use rustc_hash::FxHashMap;

use super::{Kind, Store, check_size};

#[derive(Default)]
pub struct Memory {
    root: Directory,
    /// The [`Node::weight`] of all that it holds.
    weight: usize,
}

#[derive(Default)]
struct Directory {
    slots: Vec<Option<(String, Node)>>,
    slot_by_name: FxHashMap<String, usize>,
    /// The slot that was freed last is filled first.
    free: Vec<usize>,
}

enum Node {
    File(Vec<u8>),
    Directory(Directory),
}

impl Node {
    fn kind(&self) -> Kind {
        match self {
            Self::File(_) => Kind::File,
            Self::Directory(_) => Kind::Directory,
        }
    }

    /// About the bytes that it takes under `name`, which the directory and the volume's spellings
    /// each hold twice.
    fn weight(&self, name: &str) -> usize {
        const OVERHEAD: usize = 768;
        let content = match self {
            Self::File(bytes) => bytes.len(),
            Self::Directory(directory) => directory
                .entries()
                .map(|(name, node)| node.weight(name))
                .sum(),
        };
        OVERHEAD + 4 * name.len() + content
    }
}

impl Directory {
    fn entries(&self) -> impl Iterator<Item = &(String, Node)> {
        self.slots.iter().flatten()
    }

    fn child(&self, name: &str) -> Option<&Node> {
        self.slots[*self.slot_by_name.get(name)?]
            .as_ref()
            .map(|(_, node)| node)
    }

    /// If `new` is used, it is added to `weight`.
    fn child_or(&mut self, name: &str, new: Node, weight: &mut usize) -> &mut Node {
        let slot = self
            .slot_by_name
            .get(name)
            .copied()
            .or_else(|| self.free.pop())
            .unwrap_or_else(|| {
                self.slots.push(None);
                self.slots.len() - 1
            });
        let (_, node) = self.slots[slot].get_or_insert_with(|| {
            *weight += new.weight(name);
            self.slot_by_name.insert(name.to_owned(), slot);
            (name.to_owned(), new)
        });
        node
    }

    fn find(&self, path: &[String]) -> Option<&Self> {
        path.iter()
            .try_fold(self, |directory, name| match directory.child(name)? {
                Node::Directory(inner) => Some(inner),
                Node::File(_) => None,
            })
    }

    fn find_or_make(&mut self, path: &[String], weight: &mut usize) -> io::Result<&mut Self> {
        path.iter().try_fold(self, |directory, name| {
            match directory.child_or(name, Node::Directory(Self::default()), weight) {
                Node::Directory(inner) => Ok(inner),
                Node::File(_) => Err(ErrorKind::NotADirectory.into()),
            }
        })
    }

    fn remove(&mut self, name: &str) -> Option<Node> {
        let slot = self.slot_by_name.remove(name)?;
        self.free.push(slot);
        self.slots[slot].take().map(|(_, node)| node)
    }
}

impl Memory {
    fn node(&self, path: &[String]) -> Option<&Node> {
        let (name, parent) = path.split_last()?;
        self.root.find(parent)?.child(name)
    }

    fn file(&self, path: &[String]) -> io::Result<&[u8]> {
        match self.node(path) {
            Some(Node::File(bytes)) => Ok(bytes),
            _ => Err(ErrorKind::NotFound.into()),
        }
    }

    /// Changes the content of a file, which is made if need be.
    fn edit(&mut self, path: &[String], change: impl FnOnce(&mut Vec<u8>)) -> io::Result<()> {
        let (name, parent) = path.split_last().ok_or(ErrorKind::IsADirectory)?;
        let directory = self.root.find_or_make(parent, &mut self.weight)?;
        let Node::File(bytes) = directory.child_or(name, Node::File(Vec::new()), &mut self.weight)
        else {
            return Err(ErrorKind::IsADirectory.into());
        };
        self.weight -= bytes.len();
        change(bytes);
        self.weight += bytes.len();
        Ok(())
    }
}

impl Store for Memory {
    fn kind(&self, path: &[String]) -> io::Result<Option<Kind>> {
        Ok(if path.is_empty() {
            Some(Kind::Directory)
        } else {
            self.node(path).map(Node::kind)
        })
    }

    fn entries(&self, directory: &[String]) -> io::Result<Vec<(Kind, String)>> {
        let directory = self.root.find(directory).ok_or(ErrorKind::NotFound)?;
        Ok(directory
            .entries()
            .map(|(name, node)| (node.kind(), name.clone()))
            .collect())
    }

    fn size(&self, file: &[String]) -> io::Result<u64> {
        Ok(self.file(file)?.len() as u64)
    }

    fn read(&self, file: &[String]) -> io::Result<Vec<u8>> {
        self.file(file).map(<[u8]>::to_vec)
    }

    fn write(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()> {
        check_size(bytes.len() as u64)?;
        self.edit(file, |content| *content = bytes.to_vec())
    }

    fn append(&mut self, file: &[String], bytes: &[u8]) -> io::Result<()> {
        check_size(self.size(file)? + bytes.len() as u64)?;
        self.edit(file, |content| content.extend(bytes))
    }

    fn make_directory(&mut self, directory: &[String]) -> io::Result<()> {
        self.root
            .find_or_make(directory, &mut self.weight)
            .map(drop)
    }

    fn remove(&mut self, path: &[String]) -> io::Result<()> {
        let (name, parent) = path.split_last().ok_or(ErrorKind::PermissionDenied)?;
        let removed = self
            .root
            .find_or_make(parent, &mut self.weight)?
            .remove(name)
            .ok_or(ErrorKind::NotFound)?;
        self.weight -= removed.weight(name);
        Ok(())
    }

    fn bytes_in_memory(&self) -> usize {
        self.weight
    }
}
