//! A tree of parts, and what follows from it alone: mass, shape, plumbing and stages.

mod actions;
mod delta_v;
mod details;
mod fuel;
mod hull;
mod index;
mod mass;
mod part;
mod plumbing;
mod ports;
mod separation;
mod settings;
mod shape;
mod stored;

use std::ops::{Deref, DerefMut};

pub use actions::{Action, ActionBinding, ActionGroup, Switch};
pub use delta_v::StageFigures;
pub(crate) use delta_v::StagingPlan;
#[doc(hidden)]
pub use details::{Details, WheelMode};
pub(crate) use fuel::{Feed, Mixture};
pub use hull::Hull;
use index::Index;
pub(crate) use mass::MassModel;
pub use mass::MassProperties;
pub use part::{Joint, Part, PartId, Tank};
pub use plumbing::Plumbing;
pub use ports::{Element, PortState};
pub(crate) use separation::Separation;
pub(crate) use settings::axis_mask;
pub use settings::{
    Canopy, CanopyStage, EngineState, Fairing, Findings, GimbalSettings, RcsSettings, Science,
};
pub(crate) use stored::StoredFiles;

use crate::math::Quat;

/// Parts joined into a tree, as a slice: the root is first, and a parent comes before its children.
///
/// The slice is for changing settings and contents. Ids and parents change only through the methods
/// here.
#[derive(Clone, Debug)]
pub struct Assembly {
    parts: Vec<Part>,
    /// In the order of the parts.
    details: Vec<Details>,
    index: Index,
}

impl Deref for Assembly {
    type Target = [Part];

    fn deref(&self) -> &[Part] {
        &self.parts
    }
}

impl DerefMut for Assembly {
    fn deref_mut(&mut self) -> &mut [Part] {
        &mut self.parts
    }
}

impl Assembly {
    /// Takes at least one part, in the order of the tree.
    pub(crate) fn new(parts: Vec<Part>, details: Vec<Details>) -> Self {
        let mut assembly = Self {
            index: Index::new(&parts),
            parts,
            details,
        };
        assembly.find_drop_stages();
        assembly
    }

    #[inline]
    pub fn index_of(&self, id: PartId) -> Option<usize> {
        self.index.find(id)
    }

    #[inline]
    pub fn part(&self, id: PartId) -> Option<&Part> {
        self.get(self.index_of(id)?)
    }

    pub fn part_mut(&mut self, id: PartId) -> Option<&mut Part> {
        self.parts.get_mut(self.index.find(id)?)
    }

    /// The indices of a part's children.
    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        self.index.children(parent)
    }

    /// The indices of a part and its descendants, in order.
    pub fn branch(&self, top: usize) -> Vec<usize> {
        let mut branch = Vec::new();
        let mut pending = vec![top];
        while let Some(index) = pending.pop() {
            branch.push(index);
            pending.extend(self.children(index));
        }
        branch.sort_unstable();
        branch
    }

    /// The indices from a part up to the root.
    fn lineage(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| self[index].parent)
    }

    /// The parts that leave the ground, with their indices: all but clamps, unless the root is one.
    pub(crate) fn flying(&self) -> impl Iterator<Item = (usize, &Part)> {
        self.iter()
            .enumerate()
            .filter(|&(index, part)| index == 0 || !part.kind.is_clamp())
    }

    /// The part that a vessel is steered from, until it is told otherwise.
    pub(crate) fn first_command_part(&self) -> &Part {
        self.iter()
            .find(|part| part.kind.command.is_some())
            .unwrap_or(&self[0])
    }

    /// The index of the part that keeps the vessel's identity when it comes apart: its first
    /// processor.
    pub fn anchor(&self) -> usize {
        self.iter()
            .position(|part| part.disk.is_some())
            .unwrap_or(0)
    }

    /// The number of the stage before the first is fired.
    pub fn stage_count(&self) -> u32 {
        self.iter()
            .filter_map(|part| part.fires_in)
            .max()
            .map_or(0, |highest| highest + 1)
    }

    /// The index of the part stacked on one of a part's nodes.
    pub fn stacked_on(&self, index: usize, node: &str) -> Option<usize> {
        self.stack_joints(index)
            .find(|joint| joint.own == node)
            .map(|joint| joint.other)
    }

    /// The stack joints of one part.
    pub(crate) fn stack_joints(&self, index: usize) -> impl Iterator<Item = StackJoint<'_>> {
        let upward = match (&self[index].joint, self[index].parent) {
            (Joint::Stack { own, .. }, Some(other)) => Some(StackJoint { own, other }),
            _ => None,
        };
        let downward = self
            .children(index)
            .filter_map(|other| match &self[other].joint {
                Joint::Stack { parent, .. } => Some(StackJoint { own: parent, other }),
                Joint::Surface => None,
            });
        upward.into_iter().chain(downward)
    }

    /// Expresses the parts in new axes: those that `axes` gives in the present ones.
    pub(crate) fn change_axes(&mut self, axes: Quat) {
        for part in self.iter_mut() {
            part.position = axes.inverse() * part.position;
            part.rotation = axes.inverse() * part.rotation;
        }
    }

    /// Adds `offset` to every id.
    pub(crate) fn shift_ids(&mut self, offset: u32) {
        for part in self.iter_mut() {
            for id in [
                Some(&mut part.id),
                part.feeds.as_mut(),
                part.symmetry.as_mut(),
            ]
            .into_iter()
            .flatten()
            {
                id.0 += offset;
            }
        }
        self.index = Index::new(&self.parts);
    }
}

/// A stack joint, seen from one of its parts.
pub(crate) struct StackJoint<'a> {
    pub own: &'a str,
    /// The index of the other part.
    pub other: usize,
}
