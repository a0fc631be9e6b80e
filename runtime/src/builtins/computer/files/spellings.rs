//! An index from a name in any letter case to the spellings that a directory has of it.
//!
//! Each new file starts as a name that is not found. Without the index, each would cost a listing
//! of its directory.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::io;

use kerbo_encoding::fold_name;
use rustc_hash::FxHashMap;

use super::store::Store;

/// By the folded name.
type Directory = FxHashMap<String, BTreeSet<String>>;

/// By the directory's path, so that those within one directory lie together.
#[derive(Default)]
pub struct Spellings(BTreeMap<Vec<String>, Directory>);

impl Spellings {
    /// In order. Another process may have removed some since they were seen.
    pub fn of(
        &mut self,
        store: &dyn Store,
        directory: &[String],
        name: &str,
    ) -> io::Result<BTreeSet<String>> {
        let index = match self.0.entry(directory.to_vec()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let mut index = Directory::default();
                for (_, name) in store.entries(directory)? {
                    insert(&mut index, name);
                }
                unknown.insert(index)
            }
        };
        Ok(index.get(&fold_name(name)).cloned().unwrap_or_default())
    }

    /// Notes that everything along `path` may now exist.
    pub fn add(&mut self, path: &[String]) {
        for (depth, name) in path.iter().enumerate() {
            if let Some(index) = self.0.get_mut(&path[..depth]) {
                insert(index, name.clone());
            }
        }
    }

    /// Forgets `path` and all that was in it.
    pub fn remove(&mut self, path: &[String]) {
        let following = self
            .0
            .range(path.to_vec()..)
            .map(|(directory, _)| directory);
        let within: Vec<_> = following
            .take_while(|directory| directory.starts_with(path))
            .cloned()
            .collect();
        for directory in within {
            self.0.remove(&directory);
        }
        if let Some((name, parent)) = path.split_last()
            && let Some(index) = self.0.get_mut(parent)
        {
            let others = index
                .remove(&fold_name(name))
                .into_iter()
                .flatten()
                .filter(|other| other != name);
            for other in others {
                insert(index, other);
            }
        }
    }
}

fn insert(index: &mut Directory, name: String) {
    index.entry(fold_name(&name)).or_default().insert(name);
}
