//! Keeps a world in step with a machine's clock.
//!
//! The world is built when a script first looks at it, and catches up only when it is looked at
//! again. A watcher makes sure that it is looked at in time for a crash, and whenever time warp
//! changes the length of a tick.

use std::cell::{Cell, Ref, RefCell, RefMut};
use std::rc::Rc;

use kerbo_physics::assembly::StageFigures;
use kerbo_physics::memo::Memo;
use kerbo_physics::solar_system::Coordinates;
use kerbo_physics::world::{LAST_STEP, PartIndex};
use kerbo_physics::{Catalog, Design, PartId, Place, STEP, Vessel, VesselId, World};

use super::Scene;
use super::controls::Kept;
use super::game::Game;
use super::space::node::Node;
use super::space::orbitable::{Marker, Orbitable};
use super::vessel::transfer::Pumps;
use crate::builtins::prelude::*;
use crate::vm::machine::Watcher;
use crate::vm::stop::Reason;

#[derive(Default)]
pub struct FlightOptions {
    /// The world, and the part in it that is this machine's processor. Without it: the orbiter on
    /// the pad.
    pub start: Option<(Rc<Simulation>, PartId)>,
}

/// A world, which several machines may share, and the tick that it has reached.
pub struct Simulation {
    world: RefCell<World>,
    pub(super) game: RefCell<Game>,
    tick: Cell<u64>,
    /// It counts the changes to the world, so that a reading can be kept until the next.
    revision: Cell<u64>,
    pub(super) readings: Readings,
}

/// The readings that are dear to work out, each with the revision that it was taken in.
#[derive(Default)]
pub(super) struct Readings {
    pub markers: [Memo<(u64, Orbitable), Quat>; Marker::COUNT],
    pub coordinates: Memo<(u64, VesselId), Coordinates>,
    /// The figures of one stage, or the sums for all.
    pub delta_v: Memo<(u64, VesselId, Option<u32>), StageFigures, 2>,
}

impl Simulation {
    pub fn new(world: World) -> Rc<Self> {
        let game = RefCell::new(Game::new(&world));
        Rc::new(Self {
            world: RefCell::new(world),
            game,
            tick: Cell::new(0),
            revision: Cell::new(0),
            readings: Readings::default(),
        })
    }

    pub(super) fn revision(&self) -> u64 {
        self.revision.get()
    }

    #[inline]
    fn world_mut(&self) -> RefMut<'_, World> {
        self.revision.update(|revision| revision + 1);
        self.world.borrow_mut()
    }

    #[inline(never)]
    fn catch_up(&self, tick: u64) {
        self.world_mut().advance(tick - self.tick.replace(tick));
    }
}

impl FlightOptions {
    /// The first processor of the active vessel runs the script.
    pub fn in_world(world: World) -> Self {
        let parts = world.active().parts();
        let processor = parts[parts.anchor()].id;
        Self {
            start: Some((Simulation::new(world), processor)),
        }
    }
}

/// A machine's link to the world.
#[derive(Default, Trace)]
pub struct Flight {
    start: Option<(Rc<Simulation>, PartId)>,
    #[trace(unsafe_ignore)]
    processor_hint: Cell<PartIndex>,
    /// Whether another machine's clock moves the world on. This one then pauses at the end of each
    /// tick.
    is_companion: bool,
    /// Whether the script has changed the world since the watcher last looked.
    is_disturbed: bool,
    /// Whether the watcher has let ticks pass unseen.
    has_forecast: bool,
    /// The values of the nodes that are in a flight plan, so that each keeps its identity.
    pub(super) nodes: Vec<Gc<Node>>,
    pub(super) kept: Kept,
    pub(super) pumps: Option<Rc<Pumps>>,
}

impl Flight {
    pub(crate) fn new(options: FlightOptions) -> Self {
        Self {
            start: options.start,
            ..Self::default()
        }
    }

    pub(super) fn follow(&mut self, main: &Self, processor: PartId) {
        self.start = main
            .start
            .as_ref()
            .map(|(simulation, _)| (simulation.clone(), processor));
        self.is_companion = true;
    }

    /// Whether links depend on range and line of sight, told without moving the world on.
    pub(super) fn has_commnet(&self) -> bool {
        self.start
            .as_ref()
            .is_some_and(|(simulation, _)| simulation.game.borrow().has_commnet)
    }

    /// Whether there is a world yet.
    pub fn has_begun(&self) -> bool {
        self.start.is_some()
    }
}

impl Machine {
    /// The world as it is now, to read.
    #[inline(always)]
    pub fn scene(&mut self) -> Result<Scene<'_>> {
        if !self.flight.has_begun() {
            self.begin_on_the_pad();
        }
        let (simulation, processor) = self.flight.start.as_ref().ok_or_else(|| gone("vessel"))?;
        let tick = self.clock.tick();
        if tick > simulation.tick.get() && !self.flight.is_companion {
            simulation.catch_up(tick);
        }
        let world = simulation.world.borrow();
        let hint = &self.flight.processor_hint;
        let ship = Ref::filter_map(Ref::clone(&world), |world| {
            world.vessel_with(*processor, hint)
        });
        Ok(Scene::new(
            simulation,
            world,
            ship.map_err(|_| gone("vessel"))?,
            *processor,
        ))
    }

    /// Changes the world as it is now. The closure is also given the id of the machine's own
    /// vessel.
    #[inline]
    pub fn change_world<R>(&mut self, change: impl FnOnce(&mut World, VesselId) -> R) -> Result<R> {
        let ship = self.scene()?.ship().id;
        self.flight.is_disturbed = true;
        if std::mem::take(&mut self.flight.has_forecast) {
            self.alert_watchers();
        }
        let (simulation, _) = self.flight.start.as_ref().ok_or_else(|| gone("vessel"))?;
        Ok(change(&mut simulation.world_mut(), ship))
    }

    pub fn change_vessel<R>(
        &mut self,
        id: VesselId,
        change: impl FnOnce(&mut Vessel) -> R,
    ) -> Result<R> {
        self.change_world(|world, _| world.vessel_mut(id).map(change))?
            .ok_or_else(|| gone("vessel"))
    }

    #[inline]
    pub fn change_ship<R>(&mut self, change: impl FnOnce(&mut Vessel) -> R) -> Result<R> {
        self.change_world(|world, ship| world.vessel_mut(ship).map(change))?
            .ok_or_else(|| gone("vessel"))
    }

    /// Whether the ship's throttle is locked at `throttle`, told without moving the world on.
    #[inline]
    pub(super) fn holds_throttle(&self, throttle: f64) -> bool {
        self.flight
            .start
            .as_ref()
            .is_some_and(|(simulation, processor)| {
                let world = simulation.world.borrow();
                // Only docking, which hands a ship the controls of its host, could have changed it
                // since.
                !world.can_dock()
                    && world
                        .vessel_with(*processor, &self.flight.processor_hint)
                        .is_some_and(|ship| ship.controls.throttle == Some(throttle))
            })
    }

    #[cold]
    fn begin_on_the_pad(&mut self) {
        let orbiter = Design::built_in("orbiter", &Catalog::default());
        self.flight.start = orbiter
            .and_then(|design| FlightOptions::in_world(World::new(&design, Place::Pad, 0.0)).start);
        self.alert_watchers();
    }
}

#[cold]
pub(super) fn gone(what: &str) -> Stop {
    Stop::error(format!("this {what} no longer exists"))
}

fn out_of_time() -> Stop {
    Reason::Limit("the run has lasted as long as one can: 300,000 Kerbin years".to_owned()).into()
}

/// Ends the run when the vessel is destroyed, and gives the clock the pace of the time warp.
/// It must be the first watcher, since the others read the clock.
#[derive(Trace)]
pub(crate) struct FlightWatcher;

impl Watcher for FlightWatcher {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        if !machine.flight.has_begun() {
            return LAST_STEP
                .checked_sub(machine.clock.tick())
                .filter(|&ticks| ticks > 0)
                .ok_or_else(out_of_time);
        }
        if machine.flight.is_companion {
            machine.pause();
        }
        let was_disturbed =
            std::mem::take(&mut machine.flight.is_disturbed) || machine.flight.is_companion;
        let scene = machine.scene()?;
        if let Some(wreck) = [scene.ship(), scene.active()]
            .into_iter()
            .find(|vessel| vessel.is_destroyed())
        {
            return Err(Reason::Destroyed(super::record::describe_crash(wreck)).into());
        }
        if scene.is_out_of_time() {
            return Err(out_of_time());
        }
        let time = scene.time();
        let warp = *scene.warp();
        // A script that has touched the controls will most likely do so again, which would void a
        // forecast.
        let safe_ticks = if was_disturbed { 0 } else { scene.forecast() };
        drop(scene);
        let tick_seconds = warp.rate() as f64 * STEP;
        if tick_seconds != machine.clock.tick_seconds()
            || (time - machine.clock.time()).abs() > STEP / 2.0
        {
            machine.clock.set_pace(time, tick_seconds);
            machine.alert_watchers();
        }
        machine.flight.has_forecast = safe_ticks > 0;
        Ok(safe_ticks + 1)
    }
}
