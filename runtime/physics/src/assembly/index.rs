//! Lookups into an assembly, so that no question about one part has to search them all.

use super::{Part, PartId};

#[derive(Clone, Debug)]
pub(super) struct Index {
    /// Each part's id and index, sorted.
    ids: Vec<(PartId, usize)>,
    /// Each joint's parent and child, sorted.
    joints: Vec<(usize, usize)>,
    /// The parts that are bays, or that had a closed fairing when this was built.
    pub shelters: Vec<usize>,
}

impl Index {
    pub fn new(parts: &[Part]) -> Self {
        let numbered = || parts.iter().zip(0..);
        let mut ids: Vec<_> = numbered().map(|(part, index)| (part.id, index)).collect();
        let mut joints: Vec<_> = numbered()
            .filter_map(|(part, index)| Some((part.parent?, index)))
            .collect();
        ids.sort_unstable();
        joints.sort_unstable();
        let shelters = numbered()
            .filter(|(part, _)| part.fairing.is_some() || part.is_bay())
            .map(|(_, index)| index)
            .collect();
        Self {
            ids,
            joints,
            shelters,
        }
    }

    #[inline]
    pub fn find(&self, id: PartId) -> Option<usize> {
        // Ids have no gaps until the vessel sheds parts or docks, so this guess is mostly right.
        let guess = id.0.checked_sub(self.ids.first()?.0.0)?;
        match self.ids.get(guess as usize) {
            Some(&(found, index)) if found == id => Some(index),
            _ => self
                .ids
                .binary_search_by_key(&id, |&(id, _)| id)
                .ok()
                .map(|position| self.ids[position].1),
        }
    }

    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let first = self.joints.partition_point(|&(other, _)| other < parent);
        self.joints[first..]
            .iter()
            .take_while(move |&&(other, _)| other == parent)
            .map(|&(_, child)| child)
    }
}
