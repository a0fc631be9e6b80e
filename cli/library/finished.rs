//! A run that has ended: how that went, and what can still be asked of it.

use std::fmt;

use kerbo_engine::error::from_stop;
use kerbo_run::value::{bind_arguments, from_heap};
use kerbo_run::{Recorded, closing_status, describe_profile};
use kerbo_runtime::builtins::flight::record::Sample;
use kerbo_runtime::vm::machine::{Machine, Script};
use kerbo_runtime::vm::program::Slot;
use kerbo_runtime::vm::stop::Stop;
use kerbo_runtime::vm::value::Value as HeapValue;

use crate::capture::Capture;
use crate::{Error, ErrorKind, Outcome, Value, guard};

/// A run that has ended. It holds the script's memory and world until it is dropped.
///
/// Its outcome, error, opcodes, flight and texts are those of the run itself: later calls of
/// [`evaluate`](Self::evaluate) and [`call`](Self::call) add only to the output and the notes.
pub struct Finished {
    /// `None` once kerbo itself has failed, which may have left the machine unusable.
    state: Option<kerbo_run::Finished>,
    capture: Capture,
    outcome: Outcome,
    error: Option<Error>,
    record_error: Option<Error>,
    opcodes: u64,
    closing_status: Option<String>,
    profile: Option<String>,
    flight: Option<FlightState>,
}

/// Where the vessel was when the run ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlightState {
    /// Game seconds since the start.
    pub time: f64,
    /// The body whose sphere of influence it is in.
    pub body: &'static str,
    /// As `SHIP:STATUS` gives it, such as `ORBITING`.
    pub status: &'static str,
    /// Metres above sea level.
    pub altitude: f64,
    /// Metres above sea level.
    pub apoapsis: f64,
    /// Metres above sea level.
    pub periapsis: f64,
    /// Degrees.
    pub inclination: f64,
    /// The eccentricity of its orbit.
    pub eccentricity: f64,
    /// Degrees north.
    pub latitude: f64,
    /// Degrees east.
    pub longitude: f64,
    /// Metres a second.
    pub surface_speed: f64,
    /// Metres a second, upward.
    pub vertical_speed: f64,
    /// Metres a second.
    pub orbital_speed: f64,
    /// Tonnes.
    pub mass: f64,
    /// As `STAGE:NUMBER` gives it.
    pub stage: u32,
    /// Metres a second at the last touchdown or crash, if there was one.
    pub touchdown_speed: Option<f64>,
}

impl FlightState {
    fn of(machine: &mut Machine) -> Option<Self> {
        if !machine.flight.has_begun() {
            return None;
        }
        let scene = machine.scene().ok()?;
        let sample = Sample::of(&scene);
        Some(Self {
            time: sample.time,
            body: sample.body,
            status: sample.status,
            altitude: sample.altitude,
            apoapsis: sample.apoapsis,
            periapsis: sample.periapsis,
            inclination: sample.inclination,
            eccentricity: sample.eccentricity,
            latitude: sample.latitude,
            longitude: sample.longitude,
            surface_speed: sample.surface_speed,
            vertical_speed: sample.vertical_speed,
            orbital_speed: sample.orbital_speed,
            mass: sample.mass,
            stage: sample.stage,
            touchdown_speed: scene.ship().touchdown_speed(),
        })
    }
}

impl Finished {
    pub(crate) fn new(recorded: Recorded, capture: Capture) -> Self {
        let mut state = recorded.finished;
        Self {
            capture,
            outcome: state.outcome(),
            error: state.error(),
            record_error: recorded.written.err(),
            opcodes: state.machine.clock.opcodes().unsigned_abs(),
            closing_status: closing_status(&mut state.machine),
            profile: profile_of(&state),
            flight: FlightState::of(&mut state.machine),
            state: Some(state),
        }
    }

    /// How the run ended.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// What stopped the script, unless the outcome is a success.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Why a summary, telemetry or report could not be written, if one could not.
    pub fn record_error(&self) -> Option<&Error> {
        self.record_error.as_ref()
    }

    /// What the script has printed, if that was captured. Past 256 MiB, printing fails.
    pub fn output(&self) -> String {
        self.capture.output()
    }

    /// The first 10,000 notes, warnings and HUDTEXTs, if those were captured.
    pub fn notes(&self) -> Vec<String> {
        self.capture.notes()
    }

    /// The kOS opcodes that the script cost.
    pub fn opcodes(&self) -> u64 {
        self.opcodes
    }

    /// The vessel's figures, unless neither the script nor the options used the world.
    pub fn flight(&self) -> Option<&FlightState> {
        self.flight.as_ref()
    }

    /// A sentence on where the vessel ended up, if it flew and is still whole.
    pub fn closing_status(&self) -> Option<&str> {
        self.closing_status.as_deref()
    }

    /// The tables of where the opcodes went, if the options asked for a profile.
    pub fn profile(&self) -> Option<&str> {
        self.profile.as_deref()
    }

    /// A copy of the global variable `name`, or `None` if there is none.
    ///
    /// It fails for a value that holds itself, is nested over 100 deep, or exceeds 256 MiB.
    pub fn global(&mut self, name: &str) -> Result<Option<Value>, Error> {
        let machine = &mut self.state.as_mut().ok_or_else(lost_machine)?.machine;
        let value = read_global(machine, &Slot::Variable(kerbo_grammar::fold_case(name)));
        value.map(|value| copy(machine, value)).transpose()
    }

    /// Works out a Kerboscript expression, which sees the globals and the world. No game time
    /// passes.
    pub fn evaluate(&mut self, expression: &str) -> Result<Value, Error> {
        self.compute(|state| state.evaluate(&Script::new("expression", expression)))
    }

    /// Calls a global function, or the delegate in a global variable, and returns its result.
    /// Game time passes as it runs, within the run's limits.
    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        let name = kerbo_grammar::fold_case(name);
        let arguments = arguments.to_vec();
        self.compute(|state| {
            state.call(move |machine| {
                let slots = [Slot::Callable(name.clone()), Slot::Variable(name.clone())];
                let function = slots
                    .iter()
                    .find_map(|slot| read_global(machine, slot)?.as_delegate());
                let missing = || Stop::error(format!("there is no global function named `{name}`"));
                bind_arguments(machine, function.ok_or_else(missing)?, arguments)
            })
        })
    }

    fn compute(
        &mut self,
        work: impl FnOnce(kerbo_run::Finished) -> Result<(kerbo_run::Finished, HeapValue), Error>,
    ) -> Result<Value, Error> {
        let state = self.state.take().ok_or_else(lost_machine)?;
        let (state, value) = guard::catch_panic(|| work(state))?;
        let state = self.state.insert(state);
        if value.is_present() {
            return copy(&mut state.machine, value);
        }
        let cause = "SHUTDOWN, REBOOT or `until` stopped the code before it gave a value";
        Err(state
            .error()
            .unwrap_or_else(|| Error::new(ErrorKind::Runtime, cause)))
    }
}

impl fmt::Debug for Finished {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Finished")
            .field("outcome", &self.outcome)
            .field("error", &self.error)
            .finish_non_exhaustive()
    }
}

fn read_global(machine: &Machine, wanted: &Slot) -> Option<HeapValue> {
    let (id, _) = machine
        .program
        .globals()
        .find(|&(_, slot)| slot == wanted)?;
    Some(machine.read_slot(id)).filter(|value| value.is_present())
}

fn copy(machine: &mut Machine, value: HeapValue) -> Result<Value, Error> {
    from_heap(machine, value).map_err(|stop| from_stop(&stop).with_kind(ErrorKind::Limit))
}

fn lost_machine() -> Error {
    Error::internal("an earlier error has left this run unusable")
}

fn profile_of(state: &kerbo_run::Finished) -> Option<String> {
    let profile = describe_profile(&state.machine)?;
    // Compiling recurses as deep as a script nests.
    let savings =
        |text: &str| crate::guard::compile(|| Ok(kerbo_pack::savings(text))).unwrap_or_default();
    Some(match state.describe_savings(savings) {
        Some(savings) => format!("{profile}\n\n{savings}"),
        None => profile,
    })
}
