//! What each processor is doing, as its probes have told: its calls, and where a step ends.

use kerbo_runtime::vm::machine::{Machine, Priority, Probe};
use kerbo_runtime::vm::program::SiteId;

use crate::sources::{SourceId, Sources};

/// How many probes and failures the whole run has had. It names a moment of the flight.
pub type Moment = u64;

/// A processor.
pub struct Thread {
    pub name: String,
    /// The outermost first.
    pub calls: Vec<Call>,
    /// By site, once it has been reached.
    lines: Vec<Option<Line>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Line {
    pub source: SourceId,
    pub number: u32,
}

pub struct Call {
    /// The game's bytecode has no probes, so its calls leave gaps in these.
    pub depth: usize,
    /// Of its last probe.
    pub site: SiteId,
    pub line: Line,
    began: Moment,
    priority: Priority,
    /// The statements that have run since it came to this line.
    passed: Vec<SiteId>,
    /// When it came to this line, and to the one before.
    arrivals: [Option<Moment>; 2],
}

/// Where a step ends. Each ends at the start of a line.
#[derive(Clone, Copy)]
pub enum Step {
    /// Anywhere but in a trigger that interrupts code of this priority.
    In(Priority),
    /// In a call that had begun by then, which is the same call or one of its callers.
    Within(Moment),
}

impl Thread {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            calls: Vec::new(),
            lines: Vec::new(),
        }
    }

    /// Notes a probe. Returns its line if the probe is at the start of that, or of another pass of
    /// a loop that lies on it.
    pub fn record(
        &mut self,
        machine: &Machine,
        sources: &mut Sources,
        probe: Probe,
        now: Moment,
    ) -> Option<Line> {
        let site = machine.current_place().site();
        let line = self.line_of(site, machine, sources);
        self.drop_returned_calls(machine);
        if probe == Probe::Entry {
            let depth = machine.current_place().depth().into();
            self.calls.pop_if(|call| call.depth == depth);
            self.calls.push(Call {
                depth,
                site,
                line,
                began: now,
                priority: machine.priority(),
                passed: Vec::new(),
                arrivals: [None; 2],
            });
            return None;
        }
        let call = self.calls.last_mut()?;
        call.site = site;
        if probe == Probe::Retest {
            return None;
        }
        let has_arrived =
            call.line != line || call.passed.is_empty() || call.passed.contains(&site);
        if has_arrived {
            call.line = line;
            call.passed.clear();
            call.arrivals = [Some(now), call.arrivals[0]];
        }
        call.passed.push(site);
        has_arrived.then_some(line)
    }

    /// A return has no probe, so a call is known to be over only by the machine's depth.
    pub fn drop_returned_calls(&mut self, machine: &Machine) {
        let depth = machine.current_place().depth().into();
        while self.calls.pop_if(|call| call.depth > depth).is_some() {}
    }

    fn line_of(&mut self, id: SiteId, machine: &Machine, sources: &mut Sources) -> Line {
        let index = id.0 as usize;
        if self.lines.len() <= index {
            self.lines.resize(index + 1, None);
        }
        *self.lines[index].get_or_insert_with(|| {
            let program = &machine.program;
            let site = program.site(id);
            let source = sources.identify(program.file(program.routine(site.routine).file));
            let number = sources.get(source).lines.line(site.start);
            Line { source, number }
        })
    }

    pub fn step_in(&self) -> Step {
        Step::In(
            self.calls
                .last()
                .map_or(Priority::Main, |call| call.priority),
        )
    }

    pub fn step_over(&self) -> Step {
        Step::Within(self.calls.last().map_or(Moment::MAX, |call| call.began))
    }

    pub fn step_out(&self) -> Step {
        Step::Within(self.calls.last().map_or(Moment::MAX, |call| call.began - 1))
    }

    /// The first script has no caller, but a REBOOT starts another in its place.
    pub fn has_finished(&self, step: Step) -> bool {
        self.calls.last().is_some_and(|call| match step {
            Step::In(priority) => call.priority <= priority,
            Step::Within(moment) => call.began <= moment || self.calls.len() == 1,
        })
    }

    /// The start of the line before, in this call or else in its nearest caller.
    pub fn step_back(&self, now: Moment) -> Option<Moment> {
        let arrivals = self.calls.iter().rev().flat_map(|call| call.arrivals);
        arrivals.flatten().find(|&arrival| arrival < now)
    }
}
