//! Staging and action groups, and the vessels that come off.

use super::motion::{Attitude, Motion};
use super::{Vessel, VesselId};
use crate::assembly::{Action, ActionGroup, MassModel, Part, PartId, Separation, Switch, Tank};
use crate::control::SasMode;
use crate::math::Vec3;
use crate::orbit::{Orbit, State};
use crate::solar_system::Terrain;

/// The game ignores staging for 0.5625 s after a stage.
const COOLDOWN_STEPS: u64 = 29;

impl Vessel {
    /// The stage that was fired last. The numbers count down.
    pub fn stage_number(&self) -> u32 {
        self.stage
    }

    pub fn is_ready_to_stage(&self) -> bool {
        self.clock.step >= self.stage_ready_at
    }

    /// The tanks that an active part can draw from and that the next decoupler to fire will drop.
    pub fn stage_tanks(&self) -> impl Iterator<Item = (&Part, &Tank)> {
        let tanks = self
            .systems
            .stage_tanks
            .get_or_init(|| self.parts.stage_tanks(self.stage));
        tanks
            .iter()
            .map(|&(part, tank)| (&self.parts[part], &self.parts[part].tanks[tank]))
    }

    /// Counts down to the next stage, and returns what it does.
    pub(crate) fn next_stage(&mut self) -> Vec<(PartId, Action)> {
        if !self.is_ready_to_stage() || self.stage == 0 {
            return Vec::new();
        }
        self.stage -= 1;
        self.systems.stage_tanks.take();
        self.systems.staging_plan.take();
        self.stage_ready_at = self.clock.step + COOLDOWN_STEPS;
        self.parts.staging_actions(self.stage)
    }

    /// Readies a vessel that does not start on the pad: its first stage lit, and no clamps.
    pub(crate) fn skip_launch(&mut self) {
        let mut actions = self.next_stage();
        actions.extend(
            self.parts
                .iter()
                .filter(|part| part.kind.is_clamp())
                .map(|part| (part.id, Action::Decouple)),
        );
        self.parts.apply(&actions);
        self.stage_ready_at = 0;
        self.launch_time = Some(self.time());
        self.rebuild();
    }

    /// Switches a group, and returns what that does to the parts.
    pub(crate) fn switch_group(
        &mut self,
        group: ActionGroup,
        state: bool,
    ) -> Vec<(PartId, Action)> {
        if self.controls.is_on(group) == state {
            return Vec::new();
        }
        self.controls.switch(group, state);
        if group == ActionGroup::Sas {
            self.controls.sas_mode = SasMode::StabilityAssist;
            self.sas.release();
        }
        if group == ActionGroup::Lights {
            self.parts.switch_extra_lamps(state);
        }
        let mut actions = Vec::new();
        for part in self.parts.iter() {
            let bound = part
                .bindings
                .iter()
                .filter(|binding| binding.group == group);
            actions.extend(bound.map(|binding| (part.id, binding.action.following(state))));
            if group == ActionGroup::Gear && part.kind.is_leg() {
                actions.push((part.id, Action::Deploy(Switch::to(state))));
            }
        }
        actions
    }

    /// Applies actions to parts, and returns the vessels that come off, numbered from
    /// `vessels_made`.
    pub(crate) fn act(
        &mut self,
        actions: &[(PartId, Action)],
        vessels_made: &mut u32,
        terrain: &Terrain,
    ) -> Vec<Self> {
        if actions.is_empty() {
            return Vec::new();
        }
        let old_centre = MassModel::new(&self.parts).properties(&self.parts).centre;
        let separations = self.parts.apply(actions);
        self.rebuild();
        if separations.is_empty() {
            return Vec::new();
        }
        self.shed(separations, old_centre, vessels_made, terrain)
    }

    /// Makes vessels of the pieces that have been cut off, and moves this one's centre of mass from
    /// `old_centre`.
    pub(super) fn shed(
        &mut self,
        separations: Vec<Separation>,
        old_centre: Vec3,
        vessels_made: &mut u32,
        terrain: &Terrain,
    ) -> Vec<Self> {
        let mut recoil = Vec3::ZERO;
        let mut pieces = Vec::new();
        for separation in separations {
            let (piece, impulse) =
                self.release(separation, VesselId(*vessels_made), old_centre, terrain);
            *vessels_made += 1;
            recoil -= impulse;
            pieces.push(piece);
        }
        self.displace(self.systems.mass.centre - old_centre, recoil);
        if self.parts.part(self.control_part).is_none() {
            self.control_from(self.parts.first_command_part().id);
        }
        pieces
    }

    /// Makes a vessel of a piece. Returns it and the impulse that it got, in this vessel's axes.
    fn release(
        &self,
        separation: Separation,
        id: VesselId,
        old_centre: Vec3,
        terrain: &Terrain,
    ) -> (Self, Vec3) {
        let mut piece = Self::new(id, String::new(), separation.piece, self.clock, self.body);
        piece.name = format!("{} {}", self.name, piece.category);
        piece.stage = piece.stage.min(self.stage);
        piece.launch_time = Some(self.time());
        piece.motion = self.motion.clone();
        piece.attitude = Attitude::new(self.facing(), self.attitude.spin, self.clock);

        let apart = piece.systems.mass.centre - self.systems.mass.centre;
        let away = if separation.is_radial {
            apart.without(Vec3::Z)
        } else {
            apart
        };
        let impulse = away.normalized() * separation.impulse;
        piece.displace(piece.systems.mass.centre - old_centre, impulse);
        if piece.is_debris() {
            piece.abandon(terrain);
        } else {
            piece.control_from(piece.control_part);
        }
        (piece, impulse)
    }

    /// Leaves debris to fall on a conic, with no thrust. A clamp is done with at once.
    pub(super) fn abandon(&mut self, terrain: &Terrain) {
        for part in self.parts.iter_mut() {
            part.engine.level = 0.0;
            part.engine.thrust = 0.0;
        }
        self.wrecked_by = self
            .parts
            .first()
            .filter(|root| root.kind.is_clamp())
            .map(|clamp| clamp.id);
        if let Motion::Free { state, axes_angle } = self.motion {
            self.set_coasting(
                Orbit::from_state(self.body, state, self.time()),
                axes_angle,
                terrain,
            );
        }
    }

    /// Moves the centre of mass by `offset` within the hull, and gives the vessel an impulse; both
    /// in its own axes.
    fn displace(&mut self, offset: Vec3, impulse: Vec3) {
        if let Motion::Resting(mut pose) = self.motion {
            pose.position += pose.facing * offset;
            return self.set_motion(Motion::Resting(pose));
        }
        let facing = self.facing();
        let kick = self.attitude.spin.cross(offset) + impulse / self.systems.mass.mass;
        self.set_free(
            self.state()
                + State {
                    position: facing * offset,
                    velocity: facing * kick,
                },
        );
    }
}
