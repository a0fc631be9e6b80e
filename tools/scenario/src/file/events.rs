//! When a scenario's events happen: at a time, or once a condition has been met.

use std::cell::Cell;
use std::rc::Rc;

use kerbo_engine::ScriptLoader;
use kerbo_engine::error::check_expression;
use kerbo_runtime::vm::heap::{Delegate, Trace};
use kerbo_runtime::vm::machine::{Machine, NEVER, Script, Watcher};
use kerbo_runtime::vm::{ops, stop};
use toml::Spanned;

use super::acts::Act;
use super::schema::{EventEntry, Number};
use super::{LATEST, ScenarioError, within};

pub(super) struct Event {
    /// Seconds from the start. A condition is not heeded before then.
    at: f64,
    condition: Option<Condition>,
    /// Seconds from when the condition is met.
    delay: f64,
    act: Act,
    /// As `FILE:LINE`.
    origin: String,
}

enum Condition {
    /// A Kerboscript expression is true.
    Holds(Script),
    /// The script prints a line that has this text, which is in lower case.
    Printed(String),
}

impl Event {
    pub fn new(spanned: &Spanned<EventEntry>, origin: String) -> Result<Self, ScenarioError> {
        let entry = spanned.get_ref();
        let refusal = |message| Err(ScenarioError::at(spanned, message));
        let condition = match (&entry.when, &entry.printed) {
            (Some(_), Some(_)) => {
                return refusal("an event can have only one of `when` and `printed`");
            }
            (Some(expression), None) => {
                let script = Script::new(&origin, expression.get_ref());
                check_expression(&script)
                    .map_err(|error| ScenarioError::at(expression, error.message()))?;
                Some(Condition::Holds(script))
            }
            (None, Some(text)) => Some(Condition::Printed(text.to_lowercase())),
            (None, None) if entry.at.is_none() => {
                return refusal("an event needs `at`, `when` or `printed`");
            }
            (None, None) if entry.delay.is_some() => {
                return refusal("`delay` is for an event with `when` or `printed`");
            }
            (None, None) => None,
        };
        let seconds = |number: &Option<Number>| {
            number
                .as_ref()
                .map_or(Ok(0.0), |it| within(it, 0.0, LATEST))
        };
        Ok(Self {
            at: seconds(&entry.at)?,
            condition,
            delay: seconds(&entry.delay)?,
            act: Act::new(spanned)?,
            origin,
        })
    }
}

/// Has the events with only a time happen, and returns the others, if there are any.
pub(super) fn schedule(events: Vec<Event>, machine: &mut Machine) -> Option<Conditions> {
    let (waiting, mut timed): (Vec<_>, Vec<_>) = events
        .into_iter()
        .partition(|event| event.condition.is_some());
    timed.sort_by(|left, right| left.at.total_cmp(&right.at));
    for event in &timed {
        if let Act::Keys(keys) = &event.act {
            machine.computer.keyboard.expect(keys);
        }
    }
    let start = machine.clock.time();
    machine.add_watcher(Rc::new(Timetable {
        start,
        events: timed,
        happened: Cell::new(0),
    }));
    let events = Vec::from_iter(
        waiting
            .into_iter()
            .map(|event| (event, Cell::new(Progress::Waiting))),
    );
    (!events.is_empty()).then_some(Conditions {
        start,
        events,
        expressions: Vec::new(),
    })
}

#[derive(Trace)]
struct Timetable {
    start: f64,
    /// In the order of their times.
    #[trace(unsafe_ignore)]
    events: Vec<Event>,
    #[trace(unsafe_ignore)]
    happened: Cell<usize>,
}

impl Watcher for Timetable {
    fn look(&self, machine: &mut Machine) -> stop::Result<u64> {
        while let Some(event) = self.events.get(self.happened.get()) {
            match (machine.clock.ticks_until(self.start + event.at), &event.act) {
                (0, Act::Keys(_)) => machine.computer.keyboard.press_expected(),
                (0, act) => act.perform(machine, &event.origin, event.at)?,
                (ticks, _) => return Ok(ticks),
            }
            self.happened.set(self.happened.get() + 1);
        }
        Ok(NEVER)
    }
}

/// The events that wait for a condition. Each happens once.
#[derive(Trace)]
pub struct Conditions {
    start: f64,
    #[trace(unsafe_ignore)]
    events: Vec<(Event, Cell<Progress>)>,
    /// For each event, its expression if it has one.
    expressions: Vec<Option<Delegate>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    /// Its condition has been met, and it happens at this universal time.
    Due(f64),
    Done,
}

impl Conditions {
    /// Loads the expressions, and starts to watch and to listen.
    pub fn arm(mut self, machine: &mut Machine, loader: &ScriptLoader) -> stop::Result<()> {
        for (event, _) in &self.events {
            self.expressions.push(match &event.condition {
                Some(Condition::Holds(script)) => Some(loader.load_expression(machine, script)?),
                _ => None,
            });
        }
        let conditions = Rc::new(self);
        machine.add_watcher(Rc::clone(&conditions));
        if conditions.expressions.iter().any(Option::is_none) {
            let listener = move |machine: &mut Machine, line: &str| conditions.hear(machine, line);
            machine.computer.terminal.listener = Some(Rc::new(listener));
        }
        Ok(())
    }

    /// A script may block in GETCHAR right after its prompt, so this cannot wait for a tick to end.
    fn hear(&self, machine: &mut Machine, line: &str) {
        for (number, (event, progress)) in self.events.iter().enumerate() {
            if let Some(Condition::Printed(text)) = &event.condition
                && progress.get() == Progress::Waiting
                && machine.clock.ticks_until(self.start + event.at) == 0
                && line.to_lowercase().contains(text)
            {
                self.set_off(machine, number);
                machine.alert_watchers();
                // The same prompt may come again, for the next event that names it.
                if matches!(event.act, Act::Keys(_)) {
                    return;
                }
            }
        }
    }

    fn set_off(&self, machine: &mut Machine, number: usize) {
        let (event, progress) = &self.events[number];
        progress.set(Progress::Due(machine.clock.time() + event.delay));
        if let Act::Keys(keys) = &event.act {
            machine.computer.keyboard.cue(number, keys);
        }
    }

    /// Returns the ticks for which this event needs no other look.
    fn look_at(&self, machine: &mut Machine, number: usize) -> stop::Result<u64> {
        let (event, progress) = &self.events[number];
        if let (Progress::Waiting, Some(expression)) = (progress.get(), self.expressions[number]) {
            match machine.clock.ticks_until(self.start + event.at) {
                0 if ops::truth(machine.call_unclocked(expression))? => {
                    self.set_off(machine, number)
                }
                ticks => return Ok(ticks.max(1)),
            }
        }
        let Progress::Due(time) = progress.get() else {
            return Ok(NEVER);
        };
        let ticks = machine.clock.ticks_until(time);
        if ticks > 0 {
            return Ok(ticks);
        }
        progress.set(Progress::Done);
        machine.computer.keyboard.press_cued(number);
        let seconds = ((machine.clock.time() - self.start) * 100.0).round() / 100.0;
        event.act.perform(machine, &event.origin, seconds)?;
        Ok(NEVER)
    }
}

impl Watcher for Conditions {
    fn look(&self, machine: &mut Machine) -> stop::Result<u64> {
        let mut ticks = NEVER;
        for number in 0..self.events.len() {
            ticks = ticks.min(self.look_at(machine, number)?);
        }
        Ok(ticks)
    }
}
