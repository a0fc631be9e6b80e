//! The page of one flight.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use kerbo_engine::Error;
use kerbo_engine::error::from_stop;
use kerbo_physics::math::elementary;
use kerbo_physics::world::Observer;
use kerbo_runtime::builtins::flight::record::describe_situation;
use kerbo_runtime::vm::machine::Machine;
use kerbo_scenario::Log;
use serde_json::{Value as Json, json};

use super::recorder::{Event, Recorder, Sample};
use super::{Page, overlay};
use crate::Finished;

pub(crate) struct FlightPage {
    page: Page,
    title: String,
    log: Option<Log>,
    recorder: Arc<Mutex<Recorder>>,
    /// The universal time at which the run began.
    start: f64,
}

impl FlightPage {
    pub fn begin(
        path: &Path,
        title: &str,
        log: Option<Log>,
        machine: &mut Machine,
    ) -> Result<Self, Error> {
        let page = Page::claim(path)?;
        let refusal = |stop| from_stop(&stop);
        let scene = machine.scene().map_err(refusal)?;
        let mut recorder = Recorder::new(scene.processor());
        recorder.observe(&scene);
        drop(scene);
        let recorder = Arc::new(Mutex::new(recorder));
        machine
            .change_world(|world, _| world.set_observer(recorder.clone()))
            .map_err(refusal)?;
        machine.computer.transcript = Some(Box::default());
        Ok(Self {
            page,
            title: title.to_owned(),
            log,
            recorder,
            start: machine.clock.time(),
        })
    }

    pub fn finish(self, finished: &mut Finished) -> Result<(), Error> {
        // The world needs the recorder while it catches up with the clock, so the scene comes
        // first.
        let scene = finished.machine.scene().ok();
        let mut recording =
            std::mem::take(&mut *self.recorder.lock().unwrap_or_else(PoisonError::into_inner));
        let ship = scene.map(|scene| {
            recording.observe(&scene);
            let ship = scene.ship();
            let situation = if ship.is_destroyed() {
                "destroyed".to_owned()
            } else {
                describe_situation(ship)
            };
            json!({
                "name": ship.name,
                "situation": situation,
                "touchdown_speed": ship.touchdown_speed(),
            })
        });
        let transcript = *finished
            .machine
            .computer
            .transcript
            .take()
            .unwrap_or_default();
        let output = transcript.lines.into_iter().map(|(time, text)| Event {
            time: time - self.start,
            text,
        });
        let bodies = recording.bodies.iter().map(|body| {
            (
                body.name.to_owned(),
                json!({ "radius": body.radius, "atmosphere": body.atmosphere_depth() }),
            )
        });
        let samples = recording.samples();
        let data = json!({
            "title": self.title,
            "outcome": finished.outcome().name(),
            "complaint": finished.complaint(),
            "opcodes": finished.machine.clock.opcodes(),
            "ship": ship,
            "bodies": serde_json::Map::from_iter(bodies),
            "samples": columns(&samples),
            "log": self.log.map(|log| overlay::columns(&log, &samples)),
            "events": recording.events,
            "output": Vec::from_iter(output),
            "omitted_lines": transcript.omitted,
        });
        self.page.write(include_str!("flight.js"), &data)
    }
}

/// The samples go by column and rounded, which keeps the page small.
fn columns(samples: &[&Sample]) -> Json {
    let column = |decimals: i32, figure: fn(&Sample) -> f64| {
        let scale = elementary::pow(10.0, decimals.into());
        Json::from_iter(
            samples
                .iter()
                .map(|sample| (figure(sample) * scale).round() / scale),
        )
    };
    let position = |sample: &&Sample| sample.position.map(|metres| metres.round() as i64);
    json!({
        "time": column(2, |sample| sample.time),
        "altitude": column(1, |sample| sample.altitude),
        "ground": column(1, |sample| sample.ground.map_or(f64::NAN, |(height, _)| height)),
        "track": track(samples),
        "apoapsis": column(0, |sample| sample.apoapsis.unwrap_or(f64::NAN)),
        "periapsis": column(0, |sample| sample.periapsis),
        "surface_speed": column(1, |sample| sample.surface_speed),
        "orbital_speed": column(1, |sample| sample.orbital_speed),
        "throttle": column(1, |sample| sample.throttle * 100.0),
        "mass": column(3, |sample| sample.mass),
        "dynamic_pressure": column(2, |sample| sample.dynamic_pressure),
        "body": Json::from_iter(samples.iter().map(|sample| sample.body.name)),
        "position": Vec::from_iter(samples.iter().map(position)),
    })
}

/// For each sample, the metres that the ship has moved over the ground while it was low.
fn track(samples: &[&Sample]) -> Vec<f64> {
    let mut metres = 0.0;
    let mut track = Vec::from_iter(samples.first().map(|_| 0.0));
    for [before, after] in samples.array_windows() {
        if let Some(((_, from), (_, to))) = before.ground.zip(after.ground) {
            metres += from.angle_to(to) * after.body.radius;
        }
        track.push((metres * 10.0).round() / 10.0);
    }
    track
}
