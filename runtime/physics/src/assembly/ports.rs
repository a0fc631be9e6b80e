//! Docking ports, the joining of two trees of parts, and the elements that a joined vessel consists
//! of.

use super::separation::Cut;
use super::{Assembly, Index, Joint, Part, PartId, Separation};
use crate::math::{Quat, Vec3};

/// The push of a port that lets go, in kN·s.
pub(super) const UNDOCKING_IMPULSE: f64 = 0.1;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum PortState {
    #[default]
    Ready,
    /// Just undocked: it takes no partner until it has been clear of all others.
    Disengaged,
    /// Docked in flight. It remembers its own vessel, for when they part.
    Docked { name: String, root: PartId },
}

/// The parts that were one vessel before a docking.
#[derive(Clone, Debug)]
pub struct Element {
    pub name: String,
    pub root: PartId,
    pub parts: Vec<PartId>,
}

impl Part {
    /// The middle of a docking port's face, and the way that it looks out; both in the vessel's
    /// axes.
    pub fn port_pose(&self) -> Option<(Vec3, Quat)> {
        let port = self.kind.docking_port.as_ref()?;
        let turn = Quat::from_to(Vec3::Y, port.direction.into());
        let facing = self.rotation * turn * self.rotation.inverse() * self.facing();
        let (middle, half) = self.kind.bounds();
        let face = self
            .kind
            .nodes
            .get(&port.node)
            .map_or(middle + half.scale(port.direction.into()), |&it| it.into());
        Some((self.locate(face), facing))
    }
}

impl Assembly {
    /// The index of whatever is joined to the face of a port.
    pub fn joined_to_port(&self, port: usize) -> Option<usize> {
        self.stacked_on(port, &self[port].kind.docking_port.as_ref()?.node)
    }

    pub(crate) fn free_ports(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).filter(|&index| {
            self[index].kind.docking_port.is_some() && self.joined_to_port(index).is_none()
        })
    }

    /// The first is the one with the root, which goes by `name` if it has never docked.
    pub fn elements(&self, name: &str) -> Vec<Element> {
        let mut elements = vec![Element {
            name: name.to_owned(),
            root: self[0].id,
            parts: Vec::new(),
        }];
        let mut element_of = Vec::with_capacity(self.len());
        for (index, part) in self.iter().enumerate() {
            let mut element = part.parent.map_or(0, |parent| element_of[parent]);
            if let PortState::Docked { name, root } = &part.port
                && part.parent.is_some()
                && self.joined_to_port(index) == part.parent
            {
                element = elements.len();
                elements.push(Element {
                    name: name.clone(),
                    root: *root,
                    parts: Vec::new(),
                });
            }
            elements[element].parts.push(part.id);
            element_of.push(element);
        }
        elements
    }

    /// Hangs `guest` from `port` by its own port, turned the least that brings the two face to
    /// face. `guest` is in this assembly's axes.
    pub(crate) fn join(&mut self, port: usize, mut guest: Self, guest_port: PartId) -> Option<()> {
        guest.make_root(guest_port);
        let ((place, facing), (guest_place, guest_facing)) =
            (self[port].port_pose()?, guest[0].port_pose()?);
        let turn = Quat::from_to(guest_facing.fore(), -facing.fore());
        let node = |part: &Part| Some(part.kind.docking_port.as_ref()?.node.clone());
        guest[0].joint = Joint::Stack {
            own: node(&guest[0])?,
            parent: node(&self[port])?,
        };
        let offset = self.len();
        for mut part in guest.parts {
            part.position = place + turn * (part.position - guest_place);
            part.rotation = turn * part.rotation;
            part.parent = Some(part.parent.map_or(port, |parent| parent + offset));
            self.parts.push(part);
        }
        self.details.extend(guest.details);
        self.index = Index::new(&self.parts);
        self.find_drop_stages();
        Some(())
    }

    /// Opens the joint at a port's face, and returns the side without the anchor.
    pub(crate) fn part_at(&mut self, port: usize) -> Option<Separation> {
        let other = self.joined_to_port(port)?;
        let cut = Cut {
            joint: port.max(other),
            impulse: UNDOCKING_IMPULSE,
            is_radial: false,
        };
        let separation = self.separate(&[cut]).pop();
        self.find_drop_stages();
        separation
    }

    /// Turns the tree so that it hangs from another part.
    pub(crate) fn make_root(&mut self, id: PartId) {
        let Some(root) = self.index_of(id) else {
            return;
        };
        let path: Vec<usize> = self.lineage(root).collect();
        for pair in path.windows(2).rev() {
            let child = pair[0];
            let parent = pair[1];
            self[parent].parent = Some(child);
            self[parent].joint = match std::mem::take(&mut self[child].joint) {
                Joint::Stack { own, parent } => Joint::Stack {
                    own: parent,
                    parent: own,
                },
                Joint::Surface => Joint::Surface,
            };
        }
        self[root].parent = None;

        // The path now runs downward, and all other parts still follow their parents.
        let mut new_index = vec![None; self.len()];
        let mut reordered = Vec::with_capacity(self.len());
        let mut details = Vec::with_capacity(self.len());
        for old in path.into_iter().chain(0..self.len()) {
            if new_index[old].is_none() {
                new_index[old] = Some(reordered.len());
                reordered.push(Part {
                    parent: self[old].parent.and_then(|it| new_index[it]),
                    ..self[old].clone()
                });
                details.push(self.details[old].clone());
            }
        }
        self.index = Index::new(&reordered);
        self.parts = reordered;
        self.details = details;
    }
}
