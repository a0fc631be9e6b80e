//! Where a flight is headed, and the decision at each probe whether it has got there.

use std::sync::atomic::Ordering;

use kerbo_run::Inspected;
use kerbo_runtime::vm::machine::{Event, Failure};
use kerbo_runtime::vm::ops;
use kerbo_runtime::vm::program::Site;
use kerbo_runtime::vm::stop::Reason;
use kerbo_runtime::vm::value::Value;

use super::Session;
use crate::breakpoints::{Breakpoint, interpolate};
use crate::evaluate::Changes;
use crate::threads::{Line, Moment, Step, Thread};

/// The kinds of failure that can halt a flight, each with its label.
pub const FILTERS: [(&str, &str); 3] = [
    ("error", "Errors"),
    ("destroyed", "Loss of the vessel"),
    ("limit", "Limits"),
];

pub const NOT_REPEATED: &str = "note: the flight did not repeat itself. \
    It may depend on the real time, or on a file that has changed.\n";

#[derive(Default)]
pub enum Goal {
    /// To a breakpoint, a failure or the end.
    #[default]
    Continue,
    /// To the next probe of any kind.
    Pause,
    /// The same, or to the end of a step of the processor with this number. The word is the reason
    /// that the client is then given.
    Step(usize, Step, &'static str),
    Replay(Replay),
    /// In silence up to `before`, to find the last breakpoint that is hit on the way.
    Search {
        before: Moment,
        last: Option<(Moment, &'static str)>,
    },
}

/// A flight in silence, past all breakpoints, to a moment that an earlier one has reached.
pub struct Replay {
    pub moment: Moment,
    /// The earlier flight's trace at that moment, if it is known.
    pub trace: Option<u64>,
    pub arrival: Arrival,
}

pub enum Arrival {
    /// With this reason.
    Halt(&'static str),
    GoOn(Box<Goal>),
}

/// Why the world halts.
#[derive(Default)]
pub struct Stop {
    pub processor: usize,
    pub reason: &'static str,
    pub breakpoint: Option<usize>,
    /// What went wrong, in the script or in a condition.
    pub text: Option<String>,
    /// The very place of a failure.
    pub site: Option<Site>,
}

impl Stop {
    fn because(reason: &'static str) -> Self {
        Self {
            reason,
            ..Self::default()
        }
    }
}

impl Session {
    /// Returns whether to halt.
    pub(super) fn observe(&mut self, processor: &mut Inspected, event: Event) -> bool {
        while let Some(request) = self.client.poll() {
            self.answer(&request);
        }
        let flight = &mut self.flight;
        if flight.successor.is_some() || self.client.is_leaving() {
            return false;
        }
        flight.now += 1;
        let threads = flight.threads.entry(processor.number);
        let thread = threads.or_insert_with(|| Thread::new(processor.name));
        let line = match event {
            Event::Probe(probe) => {
                thread.record(processor.machine, &mut self.sources, probe, flight.now)
            }
            Event::Failure(_) => None,
        };
        if let Some(line) = line {
            flight.trace = flight
                .trace
                .wrapping_mul(31)
                .wrapping_add(line.number.into());
        }

        let stop = match (&flight.goal, event) {
            (Goal::Replay(replay), _) => (flight.now == replay.moment).then(Stop::default),
            (Goal::Search { .. }, _) => self.search(processor, line),
            (_, Event::Failure(failure)) => self.stop_at_failure(processor, failure),
            (Goal::Pause, _) => Some(Stop::because("pause")),
            (&Goal::Step(number, step, reason), _) => {
                let is_there =
                    line.is_some() && number == processor.number && thread.has_finished(step);
                self.stop_at_breakpoint(processor, line)
                    .or_else(|| is_there.then(|| Stop::because(reason)))
            }
            (Goal::Continue, _) => self.stop_at_breakpoint(processor, line),
        };
        self.flight.stop = stop.map(|stop| Stop {
            processor: processor.number,
            ..stop
        });
        self.flight.stop.is_some()
    }

    /// Gives up this flight, and starts another.
    pub(super) fn fly_again(&mut self, goal: Goal) {
        self.flight.successor = Some(goal);
        self.client.is_muted.set(true);
        self.client.interrupt.store(true, Ordering::SeqCst);
    }

    /// A search never halts. With no breakpoint on the way, it finds the first line.
    fn search(&mut self, processor: &mut Inspected, line: Option<Line>) -> Option<Stop> {
        let now = self.flight.now;
        let is_hit = self.stop_at_breakpoint(processor, line).is_some();
        let Goal::Search { before, last } = &mut self.flight.goal else {
            return None;
        };
        if now >= *before {
            let (moment, reason) = last.unwrap_or((now, "entry"));
            let arrival = Arrival::Halt(reason);
            self.fly_again(Goal::Replay(Replay {
                moment,
                trace: None,
                arrival,
            }));
        } else if is_hit {
            *last = Some((now, "breakpoint"));
        } else if line.is_some() {
            last.get_or_insert((now, "entry"));
        }
        None
    }

    fn stop_at_failure(&self, processor: &Inspected, failure: &Failure) -> Option<Stop> {
        let filter = match failure.stop.reason() {
            Reason::Error { .. } | Reason::Unavailable(_) | Reason::Compile { .. } => "error",
            Reason::Destroyed(_) => "destroyed",
            Reason::Limit(_) => "limit",
            _ => return None,
        };
        let error = processor
            .loader
            .error_of(&processor.machine.program, failure)?;
        self.filters.iter().any(|it| it == filter).then(|| Stop {
            text: Some(error.message().to_owned()),
            site: failure.stack.first().copied(),
            ..Stop::because("exception")
        })
    }

    fn stop_at_breakpoint(
        &mut self,
        processor: &mut Inspected,
        line: Option<Line>,
    ) -> Option<Stop> {
        let Line { source, number } = line?;
        let mut stop = None;
        for breakpoint in self
            .breakpoints
            .at(self.sources.get(source).path.as_deref(), number)
        {
            let text = match self.is_hit(processor, &breakpoint) {
                Ok(false) => continue,
                Ok(true) => None,
                Err(cause) => Some(format!("the breakpoint's condition failed: {cause}")),
            };
            stop.get_or_insert(Stop {
                breakpoint: Some(breakpoint.id),
                text,
                ..Stop::because("breakpoint")
            });
        }
        stop
    }

    /// A logging breakpoint logs instead.
    fn is_hit(
        &mut self,
        processor: &mut Inspected,
        breakpoint: &Breakpoint,
    ) -> Result<bool, String> {
        if let Some(condition) = &breakpoint.condition {
            let value = self.evaluate_here(processor, condition)?;
            let holds = ops::truth(value).map_err(|_| "it is neither true nor false")?;
            if !holds {
                return Ok(false);
            }
        }
        let Some(message) = &breakpoint.log_message else {
            return Ok(true);
        };
        let line = interpolate(message, |expression| {
            let value = self.evaluate_here(processor, expression);
            let printed = value.map(|value| processor.machine.describe(value).unwrap_or_default());
            printed.unwrap_or_else(|cause| format!("({cause})"))
        });
        processor.machine.computer.terminal.flush().ok();
        self.client.show("console", &format!("{line}\n"));
        Ok(false)
    }

    fn evaluate_here(&mut self, processor: &mut Inspected, text: &str) -> Result<Value, String> {
        let depth = processor.machine.current_place().depth().into();
        let evaluator = self.flight.evaluators.entry(processor.number).or_default();
        Ok(evaluator.evaluate(processor, &self.client, (depth, text), Changes::Refused)?)
    }
}
