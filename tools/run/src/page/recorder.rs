//! Records a flight for its page: samples for the plots, and the events to mark on them.
//!
//! A mission is minutes of action among days of coasting. The two are sampled apart, each within a
//! budget of its own, so that a long coast does not thin out the launch.
//!
//! The recorder sees every step in which something acts on the ship, and the end of every conic, so
//! events have their true times. In a coast it asks only for the samples that it will keep, so its
//! work grows with the logarithm of the coast's length.

use kerbo_physics::math::Vec3;
use kerbo_physics::vessel::Status;
use kerbo_physics::world::Observer;
use kerbo_physics::{BodyId, PartId, STEP, Vessel, World};
use serde::Serialize;

pub(super) const MOST_SAMPLES: usize = 1600;
const MOST_EVENTS: usize = 400;

/// The steps between samples, until there are too many.
const FIRST_INTERVAL: u64 = 10;

/// Above this altitude the ground is left out, since its map might be read for that alone.
const HIGHEST_DESCENT: f64 = 30_000.0;

/// An engine that is lit again within this many seconds has not ended its burn.
const SHORTEST_PAUSE: f64 = 3.0;

#[derive(Default)]
pub(super) struct Recorder {
    /// The ship is the vessel that has this part.
    processor: Option<PartId>,
    action: Track,
    coast: Track,
    /// The samples on both sides of each event, which are never thinned out.
    landmarks: Vec<Sample>,
    pub events: Vec<Event>,
    last: Option<(Phase, Sample)>,
    pub bodies: Vec<BodyId>,
}

/// The ship's figures at one moment.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    /// The seconds since the start.
    pub time: f64,
    pub body: BodyId,
    /// The position from the body's centre, in axes that do not turn.
    pub position: [f64; 3],
    pub altitude: f64,
    /// The height of the ground below, and the unit vector to it in the body's own axes.
    pub ground: Option<(f64, Vec3)>,
    /// An open orbit has none.
    pub apoapsis: Option<f64>,
    pub periapsis: f64,
    pub surface_speed: f64,
    pub orbital_speed: f64,
    pub throttle: f64,
    pub mass: f64,
    /// The unit is the kilopascal.
    pub dynamic_pressure: f64,
}

impl Sample {
    fn of(ship: &Vessel, world: &World) -> Self {
        let time = world.elapsed();
        let state = ship.state();
        let (periapsis, apoapsis) = state.apsides(ship.body());
        let ground = || {
            let direction = ship.body().rotation(ship.time()).inverse() * ship.up();
            (
                world.terrain().ground(ship.body(), direction).height,
                direction,
            )
        };
        Self {
            time,
            ground: (ship.altitude() < HIGHEST_DESCENT).then(ground),
            body: ship.body(),
            position: state.position.to_array(),
            altitude: ship.altitude(),
            apoapsis: (apoapsis > -ship.body().radius).then_some(apoapsis),
            periapsis,
            surface_speed: ship.surface_velocity().length(),
            orbital_speed: state.velocity.length(),
            throttle: ship.controls.effective_throttle(),
            mass: ship.mass(),
            dynamic_pressure: ship.dynamic_pressure(),
        }
    }
}

#[derive(Serialize)]
pub(super) struct Event {
    pub time: f64,
    pub text: String,
}

impl Observer for Recorder {
    fn observe(&mut self, world: &World) -> u64 {
        let Some((ship, _)) = self.processor.and_then(|id| world.part(id)) else {
            return u64::MAX;
        };
        let phase = Phase::of(ship);
        let sample = Sample::of(ship, world);
        self.note_changes(phase, sample);
        let is_in_action = !ship.is_resting() && (phase.is_burning || phase.is_in_air);
        let track = if is_in_action {
            &mut self.action
        } else {
            &mut self.coast
        };
        track.offer(sample);
        world.uneventful_steps(ship, track.steps_to_next_sample(sample.time))
    }
}

impl Recorder {
    pub fn new(processor: PartId) -> Self {
        Self {
            processor: Some(processor),
            ..Self::default()
        }
    }

    fn note_changes(&mut self, phase: Phase, sample: Sample) {
        if !self.bodies.contains(&phase.body) {
            self.bodies.push(phase.body);
        }
        if let Some((before, previous)) = self.last.replace((phase, sample))
            && before != phase
        {
            for text in phase.changes_since(before) {
                self.note(sample.time, text);
            }
            if self.landmarks.len() < MOST_SAMPLES {
                self.landmarks.extend([previous, sample]);
            }
        }
    }

    fn note(&mut self, time: f64, text: String) {
        let is_flicker = |last: &mut Event| {
            text == IGNITION && last.text == CUT_OFF && time - last.time < SHORTEST_PAUSE
        };
        if self.events.pop_if(is_flicker).is_none() && self.events.len() < MOST_EVENTS {
            self.events.push(Event { time, text });
        }
    }

    /// All the samples, in the order of time.
    pub fn samples(&self) -> Vec<&Sample> {
        let last = self.last.iter().map(|(_, sample)| sample);
        let mut samples: Vec<_> = last
            .chain(&self.landmarks)
            .chain(&self.action.samples)
            .chain(&self.coast.samples)
            .collect();
        samples.sort_by(|a, b| a.time.total_cmp(&b.time));
        samples.dedup_by_key(|sample| sample.time);
        samples
    }
}

/// Evenly spaced samples. When they are too many, every other one goes.
#[derive(Default)]
struct Track {
    samples: Vec<Sample>,
    halvings: u32,
}

impl Track {
    fn steps_to_next_sample(&self, time: f64) -> u64 {
        let Some(last) = self.samples.last() else {
            return 0;
        };
        let steps_since = ((time - last.time) / STEP).round() as u64;
        (FIRST_INTERVAL << self.halvings).saturating_sub(steps_since)
    }

    fn offer(&mut self, sample: Sample) {
        if self.steps_to_next_sample(sample.time) == 0 {
            self.samples.push(sample);
        }
        if self.samples.len() > MOST_SAMPLES {
            self.samples = self.samples.drain(..).step_by(2).collect();
            self.halvings += 1;
        }
    }
}

const IGNITION: &str = "Ignition";
const CUT_OFF: &str = "Cut-off";

/// The facts about the ship whose changes are events.
#[derive(Clone, Copy, PartialEq)]
struct Phase {
    body: BodyId,
    status: Status,
    stage: u32,
    is_burning: bool,
    is_in_air: bool,
    is_destroyed: bool,
}

impl Phase {
    fn of(ship: &Vessel) -> Self {
        Self {
            body: ship.body(),
            status: ship.status(),
            stage: ship.stage_number(),
            is_burning: ship.thrust() > 0.0,
            is_in_air: ship.air().is_some(),
            is_destroyed: ship.is_destroyed(),
        }
    }

    fn changes_since(self, before: Self) -> Vec<String> {
        if self.is_destroyed {
            return vec!["Destroyed".to_owned()];
        }
        let by_state = |was: bool, is: bool, on: &str, off: &str| {
            (was != is).then(|| if is { on } else { off }.to_owned())
        };
        let changes = [
            (self.body != before.body).then(|| format!("Sphere of {}", self.body.name)),
            (self.stage != before.stage).then(|| format!("Stage {}", self.stage)),
            by_state(before.is_burning, self.is_burning, IGNITION, CUT_OFF),
            by_state(before.is_in_air, self.is_in_air, "Entry", "Space"),
            self.change_of_status(before.status).map(str::to_owned),
        ];
        changes.into_iter().flatten().collect()
    }

    fn change_of_status(self, before: Status) -> Option<&'static str> {
        let is_down = |status| {
            matches!(
                status,
                Status::Prelaunch | Status::Landed | Status::Splashed
            )
        };
        match (is_down(before), self.status) {
            (_, status) if status == before => None,
            (true, status) => (!is_down(status)).then_some("Lift-off"),
            (false, Status::Landed) => Some("Touchdown"),
            (false, Status::Splashed) => Some("Splashdown"),
            (false, Status::Orbiting) => Some("Orbit"),
            (false, _) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Mutex};

    use kerbo_physics::{Catalog, Design, Orbit, Place};

    use super::*;

    struct Counting {
        recorder: Recorder,
        looks: u64,
    }

    impl Observer for Counting {
        fn observe(&mut self, world: &World) -> u64 {
            self.looks += 1;
            self.recorder.observe(world)
        }
    }

    fn looks_in_a_coast(warp_index: usize, seconds: f64) -> u64 {
        let design = Design::built_in("probe", &Catalog::default()).unwrap();
        let orbit = Orbit::from_apsides(BodyId::KERBIN, 1.6e6, 1.6e6, 0.0);
        let mut world = World::new(&design, Place::Orbit(orbit), 0.0);
        let recorder = Recorder::new(world.active().control_part());
        let counting = Arc::new(Mutex::new(Counting { recorder, looks: 0 }));
        world.set_observer(counting.clone());
        world.set_warp_index(warp_index);
        world.advance_until(u64::MAX, seconds);
        let counting = counting.lock().unwrap();
        assert!(counting.recorder.samples().len() > MOST_SAMPLES / 2);
        counting.looks
    }

    #[test]
    fn a_coast_ten_times_as_long_costs_little_more_at_any_warp() {
        for warp_index in 0..8 {
            let short = looks_in_a_coast(warp_index, 1e7);
            let long = looks_in_a_coast(warp_index, 1e8);
            assert!(short < 15_000 && long < short + 4000, "{short}, {long}");
        }
    }
}
