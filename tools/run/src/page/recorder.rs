//! Watches a flight for its page: samples for the plots, and the events to mark on them.
//!
//! A mission is minutes of action among days of coasting. The two are sampled apart, each within a budget of its
//! own, so that a long coast does not thin out the launch.

use std::cell::RefCell;

use kerbo_physics::vessel::Status;
use kerbo_physics::{BodyId, Vessel};
use kerbo_runtime::builtins::flight::Scene;
use kerbo_runtime::builtins::flight::record::Sample;
use kerbo_runtime::vm::machine::{Machine, Watcher};
use kerbo_runtime::vm::stop::Result;
use serde::Serialize;

const MOST_SAMPLES: usize = 1600;
const MOST_EVENTS: usize = 400;
const FIRST_INTERVAL: f64 = 0.2;
const TICKS_BETWEEN_LOOKS: u64 = 5;

/// In a coast, the gap between looks may grow to this fraction of the ticks so far.
const COAST_GAP_DIVISOR: u64 = 10_000;

/// An engine that is lit again within this many seconds has not ended its burn.
const SHORTEST_PAUSE: f64 = 3.0;

#[derive(Default)]
pub(super) struct Recorder(pub RefCell<Recording>);

#[derive(Default)]
pub(super) struct Recording {
    action: Track,
    coast: Track,
    /// The samples on both sides of each event, which are never thinned out.
    landmarks: Vec<Point>,
    pub events: Vec<Event>,
    last: Option<(Phase, Point)>,
    pub bodies: Vec<BodyId>,
}

#[derive(Clone)]
pub(super) struct Point {
    pub sample: Sample,
    /// From the body's centre, in axes that do not turn.
    pub position: [f64; 3],
}

#[derive(Serialize)]
pub(super) struct Event {
    pub time: f64,
    pub text: String,
}

impl Recording {
    /// Tells whether the vessel is in action.
    pub fn observe(&mut self, scene: &Scene) -> bool {
        let (phase, ship) = (Phase::of(scene.ship()), scene.ship());
        let point = Point {
            sample: Sample::of(scene),
            position: ship.state().position.to_array(),
        };
        if !self.bodies.contains(&phase.body) {
            self.bodies.push(phase.body);
        }
        if let Some((before, previous)) = self.last.replace((phase, point.clone()))
            && before != phase
        {
            phase
                .changes_since(before)
                .into_iter()
                .for_each(|text| self.note(point.sample.time, text));
            if self.landmarks.len() < MOST_SAMPLES {
                self.landmarks.extend([previous, point.clone()]);
            }
        }
        let is_in_action = !ship.is_resting() && (phase.is_burning || phase.is_in_air);
        if is_in_action {
            &mut self.action
        } else {
            &mut self.coast
        }
        .offer(point);
        is_in_action
    }

    fn note(&mut self, time: f64, text: String) {
        let is_flicker = |last: &mut Event| {
            text == IGNITION && last.text == CUT_OFF && time - last.time < SHORTEST_PAUSE
        };
        if self.events.pop_if(is_flicker).is_none() && self.events.len() < MOST_EVENTS {
            self.events.push(Event { time, text });
        }
    }

    /// In the order of time.
    pub fn points(&self) -> Vec<&Point> {
        let last = self.last.iter().map(|(_, point)| point);
        let mut points: Vec<_> = last
            .chain(&self.landmarks)
            .chain(&self.action.points)
            .chain(&self.coast.points)
            .collect();
        points.sort_by(|a, b| a.sample.time.total_cmp(&b.sample.time));
        points.dedup_by_key(|point| point.sample.time);
        points
    }
}

impl Watcher for Recorder {
    fn look(&self, machine: &mut Machine) -> Result<u64> {
        let is_in_action = self.0.borrow_mut().observe(&machine.scene()?);
        let coast_gap = if is_in_action {
            0
        } else {
            machine.clock.tick() / COAST_GAP_DIVISOR
        };
        let is_warping = machine.clock.tick_seconds() > FIRST_INTERVAL;
        Ok(if is_warping {
            1
        } else {
            coast_gap.max(TICKS_BETWEEN_LOOKS)
        })
    }
}

/// Evenly spaced samples. When they are too many, every other one goes.
#[derive(Default)]
struct Track {
    points: Vec<Point>,
    halvings: i32,
}

impl Track {
    fn offer(&mut self, point: Point) {
        let interval = FIRST_INTERVAL * 2_f64.powi(self.halvings) - 1e-6;
        if self
            .points
            .last()
            .is_none_or(|last| point.sample.time - last.sample.time >= interval)
        {
            self.points.push(point);
        }
        if self.points.len() > MOST_SAMPLES {
            self.points = self.points.drain(..).step_by(2).collect();
            self.halvings += 1;
        }
    }
}

const IGNITION: &str = "Ignition";
const CUT_OFF: &str = "Cut-off";

/// That whose changes are events.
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
