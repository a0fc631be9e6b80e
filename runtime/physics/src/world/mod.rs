//! A world: vessels that share one solar system and one clock.

mod docking;
mod observer;
mod place;
mod stored;
mod warp;

use std::cell::Cell;

pub use docking::{ACQUIRE_RANGE, REENGAGE_DISTANCE};
#[doc(hidden)]
pub use observer::Observer;
use observer::ObserverSlot;
pub use place::Place;
pub use warp::{PHYSICS_RATES, RAILS_RATES, Warp, WarpMode};

use crate::assembly::{Action, ActionGroup, Part, PartId};
use crate::design::Design;
use crate::math::Quat;
use crate::orbit::State;
use crate::solar_system::Terrain;
use crate::time::{Clock, STEP};
use crate::vessel::{Effort, Surroundings, Target, Vessel, VesselId};

/// The last step of all, some 300,000 of Kerbin's years in. Time would lose its precision much
/// beyond.
pub const LAST_STEP: u64 = 1 << 47;

/// The longest forecasts, in ticks, while an orbit has to be searched and while a vessel has to be
/// stepped. Either span then passes in a moment, so that a run can be interrupted.
const LONGEST_SEARCH: u64 = 1 << 24;
const LONGEST_STEPPING: u64 = 1 << 16;

/// Where a part is in the lists of vessels and parts, until one of them changes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct PartIndex {
    vessel: usize,
    part: usize,
}

#[derive(Clone, Debug)]
pub struct World {
    clock: Clock,
    /// The step at which this run began. A checkpoint's clock goes on from where it was.
    first_step: u64,
    /// In the order of their ids.
    vessels: Vec<Vessel>,
    /// Vessels that were destroyed. Scripts may still hold their parts.
    wrecks: Vec<Vessel>,
    /// The index of the vessel that the player is with. It stays in the world even when destroyed.
    active: usize,
    /// The angle of the axes that scripts see, less that of the active vessel's own.
    axes_offset: f64,
    terrain: Terrain,
    warp: Warp,
    vessels_made: u32,
    parts_made: u32,
    kerbals_hired: u32,
    has_disengaged_ports: bool,
    observer: ObserverSlot,
}

impl World {
    /// A world with one vessel, at universal time `time`.
    pub fn new(design: &Design, place: Place, time: f64) -> Self {
        Self::on_terrain(design, place, time, Terrain::default())
    }

    #[doc(hidden)]
    pub fn on_terrain(design: &Design, place: Place, time: f64, terrain: Terrain) -> Self {
        let mut world = Self::empty(time, terrain);
        world.launch(design, place);
        world
    }

    /// A world that must be given a vessel before any other use.
    pub(crate) fn empty(time: f64, terrain: Terrain) -> Self {
        Self {
            clock: Clock::starting_at(time),
            first_step: 0,
            vessels: Vec::new(),
            wrecks: Vec::new(),
            active: 0,
            axes_offset: 0.0,
            terrain,
            warp: Warp::default(),
            vessels_made: 0,
            parts_made: 0,
            kerbals_hired: 0,
            has_disengaged_ports: false,
            observer: ObserverSlot::default(),
        }
    }

    /// Universal time.
    pub fn time(&self) -> f64 {
        self.clock.time()
    }

    /// The seconds since the world began.
    pub fn elapsed(&self) -> f64 {
        // Dividing gives the nearest number to the decimal one, where multiplying by the step need
        // not.
        (self.clock.step - self.first_step) as f64 / STEP.recip()
    }

    /// Whether the world has reached its last step.
    pub fn is_out_of_time(&self) -> bool {
        self.clock.step >= LAST_STEP
    }

    pub fn terrain(&self) -> &Terrain {
        &self.terrain
    }

    /// The rotation from the axes that scripts see to inertial ones.
    #[inline]
    pub fn raw_axes(&self) -> Quat {
        self.active().axes(self.axes_offset)
    }

    /// Whether those axes are turning with the active vessel's body.
    pub fn are_raw_axes_turning(&self) -> bool {
        self.active().state().position.length() < self.active().body().turning_axes_radius()
    }

    /// The vessels that have not been destroyed, and the active one.
    pub fn vessels(&self) -> &[Vessel] {
        &self.vessels
    }

    #[inline]
    fn index_of(&self, id: VesselId) -> Option<usize> {
        if self
            .vessels
            .get(self.active)
            .is_some_and(|active| active.id == id)
        {
            return Some(self.active);
        }
        self.vessels
            .binary_search_by_key(&id, |vessel| vessel.id)
            .ok()
    }

    /// The vessel, or its wreck.
    #[inline]
    pub fn vessel(&self, id: VesselId) -> Option<&Vessel> {
        match self.index_of(id) {
            Some(index) => Some(&self.vessels[index]),
            None => self.wrecks.iter().find(|wreck| wreck.id == id),
        }
    }

    #[inline]
    pub fn vessel_mut(&mut self, id: VesselId) -> Option<&mut Vessel> {
        match self.index_of(id) {
            Some(index) => Some(&mut self.vessels[index]),
            None => self.wrecks.iter_mut().find(|wreck| wreck.id == id),
        }
    }

    #[inline]
    pub fn active(&self) -> &Vessel {
        &self.vessels[self.active]
    }

    pub fn active_mut(&mut self) -> &mut Vessel {
        &mut self.vessels[self.active]
    }

    /// Moves the player to another vessel, with no jump in the axes.
    pub fn switch_to(&mut self, id: VesselId) {
        let Some(index) = self.index_of(id) else {
            return;
        };
        self.axes_offset += self.active().axes_angle() - self.vessels[index].axes_angle();
        self.active = index;
    }

    /// A part, and the vessel that it is on.
    pub fn part(&self, id: PartId) -> Option<(&Vessel, &Part)> {
        self.vessels
            .iter()
            .chain(&self.wrecks)
            .find_map(|vessel| Some((vessel, vessel.parts().part(id)?)))
    }

    /// The vessel that a part is on. `hint` holds where the part was last time, which saves a search.
    #[doc(hidden)]
    #[inline]
    pub fn vessel_with(&self, id: PartId, hint: &Cell<PartIndex>) -> Option<&Vessel> {
        let PartIndex { vessel, part } = hint.get();
        match self.vessels.get(vessel) {
            Some(vessel) if vessel.parts().get(part).is_some_and(|part| part.id == id) => {
                Some(vessel)
            }
            _ => self.search_for_vessel_with(id, hint),
        }
    }

    #[cold]
    fn search_for_vessel_with(&self, id: PartId, hint: &Cell<PartIndex>) -> Option<&Vessel> {
        let (vessel, _) = self.part(id)?;
        hint.set(PartIndex {
            vessel: self.index_of(vessel.id).unwrap_or_default(),
            part: vessel.parts().index_of(id)?,
        });
        Some(vessel)
    }

    /// The position and velocity of a body or vessel, from those of `observer`.
    pub fn state_from(&self, observer: &Vessel, target: Target) -> Option<State> {
        let state = match target {
            Target::Body(body) => body.state_from(observer.body(), self.time()),
            Target::Vessel(id) => self.vessel(id)?.state_from(observer.body()),
            Target::Port(id) => {
                let (vessel, port) = self.part(id)?;
                let offset = State {
                    position: vessel.offset_of(port.position),
                    ..State::default()
                };
                vessel.state_from(observer.body()) + offset
            }
        };
        Some(state - observer.state())
    }

    /// Fires a vessel's next stage. As in the game, nothing happens if the last was too recent.
    pub fn stage(&mut self, id: VesselId) {
        self.act_on(id, Vessel::next_stage);
    }

    pub fn set_action_group(&mut self, id: VesselId, group: ActionGroup, state: bool) {
        self.act_on(id, |vessel| vessel.switch_group(group, state));
    }

    /// Applies actions to parts of one vessel.
    pub fn act(&mut self, id: VesselId, actions: &[(PartId, Action)]) {
        self.act_on(id, |_| actions.to_vec());
    }

    fn act_on(&mut self, id: VesselId, choose: impl FnOnce(&mut Vessel) -> Vec<(PartId, Action)>) {
        let Some(index) = self.index_of(id) else {
            return;
        };
        let vessel = &mut self.vessels[index];
        let actions = choose(vessel);
        let pieces = vessel.act(&actions, &mut self.vessels_made, &self.terrain);
        if !pieces.is_empty() {
            let mut ports = pieces.iter().chain([&*vessel]).flat_map(Vessel::free_ports);
            self.has_disengaged_ports |= ports.any(|port| !port.is_ready);
        }
        self.vessels.extend(pieces);
        self.clear_wrecks();
    }

    /// Lets `ticks` pass, and returns how many did: fewer only if the active vessel is destroyed.
    pub fn advance(&mut self, ticks: u64) -> u64 {
        self.advance_to_step(ticks, LAST_STEP)
    }

    /// Like [`World::advance`], but stops with the first tick that reaches `time`.
    pub fn advance_until(&mut self, ticks: u64, time: f64) -> u64 {
        self.advance_to_step(ticks, self.clock.step_reaching(time).min(LAST_STEP))
    }

    fn advance_to_step(&mut self, ticks: u64, goal: u64) -> u64 {
        let mut passed = 0;
        while passed < ticks && self.clock.step < goal && !self.active().is_destroyed() {
            let start = self.clock.step;
            if self.warp.is_at_rest() {
                self.advance_observed((ticks - passed).min(goal - start));
                passed += self.clock.step - start;
                continue;
            }
            let (steps_per_tick, steady_ticks) = self.pace(ticks - passed, goal - start);
            self.advance_observed(steps_per_tick * steady_ticks);
            passed += (self.clock.step - start).div_ceil(steps_per_tick);
        }
        passed
    }

    /// A number of ticks, at most `most`, that can pass with no change in their length and without
    /// the active vessel being destroyed, so long as no control is touched.
    pub fn safe_ticks(&self, most: u64) -> u64 {
        let steps_left = LAST_STEP.saturating_sub(self.clock.step);
        let steps = most
            .saturating_mul(self.warp.rate())
            .min(steps_left)
            .min(self.steps_at_this_rate());
        self.active()
            .safe_steps(steps, self.warp.is_on_rails(), &self.terrain)
            / self.warp.rate()
    }

    /// Like [`World::safe_ticks`], and no more than can be worked through in a moment.
    pub fn forecast(&self) -> u64 {
        let is_on_rails = self.warp.is_on_rails();
        let can_dock = !is_on_rails && self.can_dock();
        let efforts = self.vessels.iter().map(|vessel| vessel.effort(is_on_rails));
        self.safe_ticks(
            match efforts.chain(can_dock.then_some(Effort::Steps)).max() {
                Some(Effort::Steps) => LONGEST_STEPPING,
                Some(Effort::Search) => LONGEST_SEARCH,
                Some(Effort::None) | None => u64::MAX,
            },
        )
    }

    #[inline]
    fn advance_steps(&mut self, steps: u64) {
        let goal = self.clock.step + steps;
        if let [vessel] = &mut self.vessels[..]
            && !vessel.watches_target()
        {
            let surroundings = Surroundings {
                terrain: &self.terrain,
                is_on_rails: self.warp.is_on_rails(),
                target: None,
                axes_offset: self.axes_offset,
            };
            vessel.advance_to(goal, &surroundings);
            self.clock.step = vessel.step_count();
        } else {
            self.advance_together(goal);
        }
    }

    #[inline(never)]
    fn advance_together(&mut self, goal: u64) {
        // Vessels fly apart from each other unless one steers by another, or by the other's axes.
        let is_on_rails = self.warp.is_on_rails();
        let is_coupled = |(index, vessel): (usize, &Vessel)| {
            !is_on_rails
                && (vessel.watches_target()
                    || (index != self.active && vessel.controls.steering.is_some()))
        };
        let in_lockstep = self.vessels.iter().enumerate().any(is_coupled);
        while self.clock.step < goal && !self.active().is_destroyed() {
            let can_dock = !is_on_rails && self.vessels.len() > 1;
            let stride = match goal - self.clock.step {
                _ if in_lockstep => 1,
                steps if can_dock => self.steps_to_contact(steps),
                steps => steps,
            };
            self.advance_vessels(self.clock.step + stride, in_lockstep);
            if can_dock && (self.has_disengaged_ports || self.can_dock()) {
                self.work_ports();
            }
        }
    }

    fn advance_vessels(&mut self, goal: u64, in_lockstep: bool) {
        let mut references = Vec::new();
        if in_lockstep {
            references.extend(
                self.vessels
                    .iter()
                    .map(|vessel| self.steering_reference(vessel)),
            );
        }
        let surroundings = |index: usize| {
            let (target, axes_offset) = references
                .get(index)
                .copied()
                .unwrap_or((None, self.axes_offset));
            Surroundings {
                terrain: &self.terrain,
                is_on_rails: self.warp.is_on_rails(),
                target,
                axes_offset,
            }
        };
        self.vessels[self.active].advance_to(goal, &surroundings(self.active));
        self.clock.step = self.vessels[self.active].step_count();
        let mut has_losses = false;
        for (index, vessel) in self
            .vessels
            .iter_mut()
            .enumerate()
            .filter(|&(index, _)| index != self.active)
        {
            vessel.advance_to(self.clock.step, &surroundings(index));
            has_losses |= vessel.is_destroyed();
        }
        if has_losses {
            self.clear_wrecks();
        }
    }

    fn clear_wrecks(&mut self) {
        let active = self.active().id;
        self.wrecks.extend(
            self.vessels
                .extract_if(.., |vessel| vessel.id != active && vessel.is_destroyed()),
        );
        self.active = self.index_of(active).unwrap_or_default();
    }

    /// A vessel's target as seen from it, and the angle from its axes to those that scripts see.
    fn steering_reference(&self, vessel: &Vessel) -> (Option<State>, f64) {
        let target = vessel
            .target
            .and_then(|target| self.state_from(vessel, target));
        (
            target,
            self.axes_offset + (self.active().axes_angle() - vessel.axes_angle()),
        )
    }
}
