//! A tree of parts, and what follows from it alone: mass, shape, plumbing and stages.

mod actions;
mod delta_v;
mod fuel;
mod hull;
mod mass;
mod part;
mod ports;
mod settings;

use std::ops::{Deref, DerefMut};

pub(crate) use actions::Separation;
pub use actions::{Action, ActionBinding, ActionGroup, Switch};
pub use delta_v::StageFigures;
pub(crate) use fuel::{Feed, Mixture};
pub use hull::Hull;
pub(crate) use mass::MassModel;
pub use mass::MassProperties;
pub use part::{Joint, Part, PartId, Tank};
pub use ports::{Element, PortState};
pub(crate) use settings::axis_mask;
pub use settings::{Canopy, CanopyStage, EngineState, Fairing, Findings, GimbalSettings, RcsSettings, Science};

use crate::math::Quat;

/// Parts joined into a tree, as a slice: the root is first, and a parent comes before its children.
#[derive(Clone, Debug)]
pub struct Assembly {
    parts: Vec<Part>,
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
    pub(crate) fn new(parts: Vec<Part>) -> Self {
        let mut assembly = Self { parts };
        assembly.find_drop_stages();
        assembly
    }

    pub fn index_of(&self, id: PartId) -> Option<usize> {
        self.iter().position(|part| part.id == id)
    }

    pub fn part(&self, id: PartId) -> Option<&Part> {
        self.iter().find(|part| part.id == id)
    }

    /// The indices of a part's children.
    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        (parent..self.len()).filter(move |&index| self[index].parent == Some(parent))
    }

    /// The index of the part that keeps the vessel's identity when it comes apart: its first processor.
    pub fn anchor(&self) -> usize {
        self.iter().position(|part| part.disk.is_some()).unwrap_or(0)
    }

    /// The number of the stage before the first is fired.
    pub fn stage_count(&self) -> u32 {
        self.iter().filter_map(|part| part.fires_in).max().map_or(0, |highest| highest + 1)
    }

    /// The index of the part stacked on one of a part's nodes.
    pub fn stacked_on(&self, index: usize, node: &str) -> Option<usize> {
        self.stack_joints(index).find(|joint| joint.own == node).map(|joint| joint.other)
    }

    /// The stack joints of one part.
    pub(crate) fn stack_joints(&self, index: usize) -> impl Iterator<Item = StackJoint<'_>> {
        let upward = match (&self[index].joint, self[index].parent) {
            (Joint::Stack { own, parent }, Some(other)) => Some(StackJoint { own, other, others: parent }),
            _ => None,
        };
        let downward = self.children(index).filter_map(|other| match &self[other].joint {
            Joint::Stack { own, parent } => Some(StackJoint { own: parent, other, others: own }),
            Joint::Surface => None,
        });
        upward.into_iter().chain(downward)
    }

    /// Whether a closed fairing keeps the air off a part.
    pub fn is_shielded(&self, part: &Part) -> bool {
        self.iter().any(|base| {
            let encloses = |shell: &Fairing| shell.encloses(base.rotation.inverse() * (part.position - base.position));
            base.fairing.as_ref().is_some_and(encloses)
        })
    }

    /// The index of the decoupler that parts the part at `index` from the anchor, if a stage does.
    pub fn decoupler_of(&self, index: usize) -> Option<usize> {
        let stage = self[index].dropped_in?;
        let drops_it = |other: usize| self.joints_cut_by(other).any(|child| self.falls_away(child)[index]);
        (0..self.len()).find(|&other| self[other].fires_in == Some(stage) && drops_it(other))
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
            for id in [Some(&mut part.id), part.feeds.as_mut(), part.symmetry.as_mut()].into_iter().flatten() {
                id.0 += offset;
            }
        }
    }

    /// The joints that a decoupler or clamp opens, each named by the index of the child in it.
    fn joints_cut_by(&self, index: usize) -> impl Iterator<Item = usize> {
        let kind = &self[index].kind;
        let is_radial = kind.is_clamp() || kind.decoupler.as_ref().is_some_and(|decoupler| decoupler.radial);
        let opens = move |joint: &StackJoint| {
            kind.decoupler.as_ref().is_some_and(|it| it.both_sides || it.node.as_deref() == Some(joint.own))
        };
        let stacked = self.stack_joints(index).filter(opens).map(move |joint| joint.other.max(index));
        stacked.chain((is_radial && index > 0).then_some(index))
    }

    /// For each part, whether it parts from the anchor when the joint between `child` and its parent opens.
    fn falls_away(&self, child: usize) -> Vec<bool> {
        let mut below = Vec::with_capacity(self.len());
        for (index, part) in self.iter().enumerate() {
            below.push(index == child || part.parent.is_some_and(|parent| below[parent]));
        }
        let anchor_is_below = below[self.anchor()];
        below.into_iter().map(|is_below| is_below != anchor_is_below).collect()
    }

    /// Opens the joint between `child` and its parent, and returns the side without the anchor.
    fn cut_above(&mut self, child: usize) -> Option<Self> {
        self[child].parent?;
        let falls = self.falls_away(child);
        self[child].parent = None;
        let mut sides = [Vec::new(), Vec::new()];
        let mut new_index = Vec::with_capacity(self.len());
        for (mut part, falls) in self.parts.drain(..).zip(falls) {
            let side = &mut sides[usize::from(falls)];
            part.parent = part.parent.map(|parent| new_index[parent]);
            new_index.push(side.len());
            side.push(part);
        }
        let [kept, fallen] = sides;
        self.parts = kept;
        Some(Self::new(fallen))
    }

    fn find_drop_stages(&mut self) {
        let mut dropped_in = vec![None; self.len()];
        for (index, part) in self.iter().enumerate().filter(|(_, part)| part.fires_in.is_some()) {
            for child in self.joints_cut_by(index) {
                for (stage, _) in dropped_in.iter_mut().zip(self.falls_away(child)).filter(|(_, falls)| *falls) {
                    *stage = part.fires_in.max(*stage);
                }
            }
        }
        for (part, stage) in self.iter_mut().zip(dropped_in) {
            part.dropped_in = stage;
        }
    }
}

/// A stack joint, seen from one of its parts.
pub(crate) struct StackJoint<'a> {
    pub own: &'a str,
    /// The index of the other part, and the name of its node.
    pub other: usize,
    pub others: &'a str,
}
