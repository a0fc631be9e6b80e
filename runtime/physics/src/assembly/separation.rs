//! Coming apart: which joints the decouplers open, and what falls away.
//!
//! A joint goes by the index of the child in it. The side with the anchor stays, and may not be the
//! root's.

use std::collections::BTreeSet;

use super::ports::UNDOCKING_IMPULSE;
use super::{Assembly, Details, Index, Part, StackJoint};

/// The impulse, in kN·s, of each unit of a decoupler's ejection force.
const IMPULSE_PER_UNIT: f64 = 0.01;

/// A joint that opens.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub joint: usize,
    /// The push between the two sides, in kN·s.
    pub impulse: f64,
    pub is_radial: bool,
}

/// A piece that has been set free.
pub(crate) struct Separation {
    pub piece: Assembly,
    /// The push between it and what stays, in kN·s.
    pub impulse: f64,
    /// Whether the push is to the side.
    pub is_radial: bool,
}

/// A joint, crossed on the way out from the anchor.
struct Edge {
    from: usize,
    to: usize,
    joint: usize,
}

impl Assembly {
    /// The index of the decoupler that parts the part at `index` from the anchor, if a stage does.
    pub fn decoupler_of(&self, index: usize) -> Option<usize> {
        let stage = self[index].dropped_in?;
        let [own, anchors] =
            [index, self.anchor()].map(|end| self.lineage(end).collect::<BTreeSet<_>>());
        let sides = |&joint: &usize| {
            [Some(joint), self[joint].parent]
                .into_iter()
                .flatten()
                .map(move |it| (it, joint))
        };
        let opens = |&(side, joint): &(usize, usize)| {
            self[side].fires_in == Some(stage) && self.cuts_by(side).any(|cut| cut.joint == joint)
        };
        own.symmetric_difference(&anchors)
            .flat_map(sides)
            .filter(opens)
            .map(|(side, _)| side)
            .min()
    }

    /// What the part at `index` opens, if it is a decoupler, a clamp or a docking port.
    pub(super) fn cuts_by(&self, index: usize) -> impl Iterator<Item = Cut> {
        let kind = &self[index].kind;
        let decoupler = kind.decoupler.as_ref();
        let is_radial = kind.is_clamp() || decoupler.is_some_and(|it| it.radial);
        let impulse = match decoupler {
            Some(it) => it.ejection_force * IMPULSE_PER_UNIT * self.details[index].ejection,
            None if kind.docking_port.is_some() => UNDOCKING_IMPULSE,
            None => 0.0,
        };
        let opens = move |joint: &StackJoint| match decoupler {
            Some(it) => it.both_sides || it.node.as_deref() == Some(joint.own),
            None => kind
                .docking_port
                .as_ref()
                .is_some_and(|port| port.node == joint.own),
        };
        let stacked = self
            .stack_joints(index)
            .filter(opens)
            .map(move |joint| joint.other.max(index));
        stacked
            .chain((is_radial && index > 0).then_some(index))
            .map(move |joint| Cut {
                joint,
                impulse,
                is_radial,
            })
    }

    /// Every joint, each after those that lie between it and the anchor.
    fn outward(&self) -> Vec<Edge> {
        let to_root: BTreeSet<usize> = self.lineage(self.anchor()).collect();
        let up = |&child: &usize| {
            Some(Edge {
                from: child,
                to: self[child].parent?,
                joint: child,
            })
        };
        let down = |child: usize| {
            Some(Edge {
                from: self[child].parent?,
                to: child,
                joint: child,
            })
        };
        let others = (0..self.len()).filter(|index| !to_root.contains(index));
        to_root
            .iter()
            .rev()
            .filter_map(up)
            .chain(others.filter_map(down))
            .collect()
    }

    pub(super) fn find_drop_stages(&mut self) {
        let mut opens_in = vec![None; self.len()];
        for (index, part) in self
            .iter()
            .enumerate()
            .filter(|(_, part)| part.fires_in.is_some())
        {
            for Cut { joint, .. } in self.cuts_by(index) {
                opens_in[joint] = part.fires_in.max(opens_in[joint]);
            }
        }
        let anchor = self.anchor();
        self[anchor].dropped_in = None;
        for Edge { from, to, joint } in self.outward() {
            self[to].dropped_in = self[from].dropped_in.max(opens_in[joint]);
        }
    }

    /// Opens joints, all at once, and returns the pieces in the order of their cuts.
    /// A piece that comes off another piece is not pushed.
    pub(super) fn separate(&mut self, cuts: &[Cut]) -> Vec<Separation> {
        const KEPT: usize = 0;
        if cuts.is_empty() {
            return Vec::new();
        }
        // The piece beyond a cut has that cut's number, counted from one.
        let mut piece_beyond = vec![None; self.len()];
        for (cut, number) in cuts.iter().zip(1..) {
            piece_beyond[cut.joint].get_or_insert(number);
        }
        let mut piece_of = vec![KEPT; self.len()];
        let mut is_pushed = vec![false; cuts.len() + 1];
        for Edge { from, to, joint } in self.outward() {
            piece_of[to] = piece_beyond[joint].unwrap_or(piece_of[from]);
            is_pushed[piece_of[to]] |= piece_of[from] == KEPT;
        }
        let mut pieces = self.partition(&piece_of, cuts.len() + 1);
        (self.parts, self.details) = pieces.remove(KEPT);
        self.index = Index::new(&self.parts);

        let fallen = pieces
            .into_iter()
            .zip(cuts)
            .zip(&is_pushed[1..])
            .filter(|(((parts, _), _), _)| !parts.is_empty());
        let separation = |(((parts, details), cut), &is_pushed): ((_, &Cut), &bool)| Separation {
            piece: Self::new(parts, details),
            impulse: if is_pushed { cut.impulse } else { 0.0 },
            is_radial: cut.is_radial,
        };
        fallen.map(separation).collect()
    }

    /// Moves the parts out into `count` pieces. A part whose parent is in another piece becomes a
    /// root.
    fn partition(&mut self, piece_of: &[usize], count: usize) -> Vec<(Vec<Part>, Vec<Details>)> {
        let mut pieces = vec![(Vec::new(), Vec::new()); count];
        let mut new_index = Vec::with_capacity(self.len());
        let all = self.parts.drain(..).zip(self.details.drain(..));
        for ((mut part, details), &piece) in all.zip(piece_of) {
            let (parts, all_details) = &mut pieces[piece];
            part.parent = part
                .parent
                .filter(|&parent| piece_of[parent] == piece)
                .map(|parent| new_index[parent]);
            new_index.push(parts.len());
            parts.push(part);
            all_details.push(details);
        }
        pieces
    }
}
