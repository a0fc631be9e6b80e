//! The page of one flight.

use std::path::Path;
use std::rc::Rc;

use kerbo_physics::ONE_ATMOSPHERE;
use kerbo_runtime::builtins::flight::record::{Sample, describe_situation};
use kerbo_runtime::vm::machine::Machine;
use serde_json::{Value as Json, json};

use super::Page;
use super::recorder::{Event, Point, Recorder};
use crate::{Finished, Refusal};

pub(crate) struct FlightPage {
    page: Page,
    title: String,
    recorder: Rc<Recorder>,
    /// Universal time.
    start: f64,
}

impl FlightPage {
    pub fn begin(path: &Path, title: &str, machine: &mut Machine) -> Result<Self, Refusal> {
        let (page, recorder) = (Page::claim(path)?, Rc::new(Recorder::default()));
        if let Ok(scene) = machine.scene() {
            recorder.0.borrow_mut().observe(&scene);
        }
        machine.watch(recorder.clone());
        machine.computer.transcript = Some(Box::default());
        Ok(Self {
            page,
            title: title.to_owned(),
            recorder,
            start: machine.clock.time(),
        })
    }

    pub fn finish(self, finished: &mut Finished) -> Result<(), Refusal> {
        let mut recording = self.recorder.0.take();
        let ship = finished.machine.scene().ok().map(|scene| {
            recording.observe(&scene);
            let ship = scene.ship();
            let situation = if ship.is_destroyed() { "destroyed".to_owned() } else { describe_situation(ship) };
            json!({ "name": ship.name, "situation": situation, "touchdown_speed": ship.touchdown_speed() })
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
        let data = json!({
            "title": self.title,
            "outcome": finished.outcome().name(),
            "complaint": finished.complaint(),
            "opcodes": finished.machine.clock.opcodes(),
            "ship": ship,
            "bodies": serde_json::Map::from_iter(bodies),
            "samples": columns(&recording.points()),
            "events": recording.events,
            "output": Vec::from_iter(output),
            "omitted_lines": transcript.omitted,
        });
        self.page.write(include_str!("flight.js"), &data)
    }
}

/// By column and rounded, which keeps the page small.
fn columns(points: &[&Point]) -> Json {
    let column = |decimals: i32, figure: fn(&Sample) -> f64| {
        let scale = 10_f64.powi(decimals);
        Json::from_iter(
            points
                .iter()
                .map(|point| (figure(&point.sample) * scale).round() / scale),
        )
    };
    json!({
        "time": column(2, |sample| sample.time),
        "altitude": column(1, |sample| sample.altitude),
        "apoapsis": column(0, |sample| if sample.eccentricity < 1.0 { sample.apoapsis } else { f64::NAN }),
        "periapsis": column(0, |sample| sample.periapsis),
        "surface_speed": column(1, |sample| sample.surface_speed),
        "orbital_speed": column(1, |sample| sample.orbital_speed),
        "throttle": column(1, |sample| sample.throttle * 100.0),
        "mass": column(3, |sample| sample.mass),
        "dynamic_pressure": column(2, |sample| sample.dynamic_pressure * ONE_ATMOSPHERE),
        "body": Json::from_iter(points.iter().map(|point| point.sample.body)),
        "position": Vec::from_iter(points.iter().map(|point| point.position.map(|metres| metres.round() as i64))),
    })
}
