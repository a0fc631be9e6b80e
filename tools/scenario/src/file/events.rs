//! What the player does, and when.

use std::cell::Cell;

use kerbo_physics::assembly::ActionGroup;
use kerbo_runtime::builtins::flight::controls::groups;
use kerbo_runtime::builtins::windows::Gesture;
use kerbo_runtime::vm::heap::Trace;
use kerbo_runtime::vm::machine::{Machine, NEVER, Watcher};
use kerbo_runtime::vm::stop::{self, Stop};
use toml::Spanned;

use super::schema::{EventEntry, Word};
use super::{LATEST, ScenarioError, within};

pub struct Event {
    /// Seconds from the start.
    at: f64,
    act: Act,
    /// As `FILE:LINE`.
    origin: String,
}

enum Act {
    Keys(String),
    Stage,
    Toggle(ActionGroup),
    Gesture(Gesture),
}

impl Event {
    pub(super) fn new(
        spanned: &Spanned<EventEntry>,
        origin: String,
    ) -> Result<Self, ScenarioError> {
        let EventEntry {
            at,
            keys,
            group,
            click,
            choose,
            field,
            text,
            slider,
            value,
        } = spanned.get_ref();
        let value = value
            .as_ref()
            .map(|value| within(value, -1e30, 1e30))
            .transpose()?;
        let gestures = [
            click.clone().map(Gesture::Click),
            choose.clone().map(Gesture::Choose),
            field
                .clone()
                .zip(text.clone())
                .map(|(field, text)| Gesture::Type { field, text }),
            slider
                .clone()
                .zip(value)
                .map(|(slider, value)| Gesture::Slide { slider, value }),
        ];
        let others = [
            keys.clone().map(Act::Keys),
            group.as_ref().map(Act::of_group).transpose()?,
        ];
        let mut acts = gestures
            .into_iter()
            .flatten()
            .map(Act::Gesture)
            .chain(others.into_iter().flatten());
        let is_paired = field.is_some() == text.is_some() && slider.is_some() == value.is_some();
        match (acts.next(), acts.next()) {
            (Some(act), None) if is_paired => Ok(Self {
                at: within(at, 0.0, LATEST)?,
                act,
                origin,
            }),
            _ => Err(ScenarioError::at(
                spanned,
                "an event has one of `keys`, `group`, `click`, `choose`, `field` + `text` and `slider` + `value`",
            )),
        }
    }

    fn happen(&self, machine: &mut Machine) -> stop::Result<()> {
        match &self.act {
            Act::Keys(_) => machine.computer.keyboard.press_expected(),
            Act::Stage => machine.change_world(|world, _| world.stage(world.active().id))?,
            &Act::Toggle(group) => machine.change_world(|world, _| {
                world.set_action_group(
                    world.active().id,
                    group,
                    !world.active().controls.is_on(group),
                );
            })?,
            Act::Gesture(gesture) if gesture.perform(machine)? => {}
            Act::Gesture(gesture) => {
                let origin = &self.origin;
                let at = self.at;
                return Err(Stop::error(format!(
                    "{origin}: no open window has {} at {at} s",
                    gesture.wanted()
                )));
            }
        }
        Ok(())
    }
}

impl Act {
    fn of_group(name: &Word) -> Result<Self, ScenarioError> {
        if name.get_ref().eq_ignore_ascii_case("stage") {
            return Ok(Self::Stage);
        }
        let complaint = |_| {
            ScenarioError::at(
                name,
                "a group is AG1 to AG10, abort, brakes, gear, lights, RCS, SAS or stage",
            )
        };
        groups::group(name.get_ref())
            .map(Self::Toggle)
            .map_err(complaint)
    }
}

#[derive(Trace)]
pub struct Timetable {
    start: f64,
    /// In the order of their times.
    #[trace(unsafe_ignore)]
    events: Vec<Event>,
    #[trace(unsafe_ignore)]
    happened: Cell<usize>,
}

impl Timetable {
    pub fn new(mut events: Vec<Event>, machine: &mut Machine) -> Self {
        events.sort_by(|left, right| left.at.total_cmp(&right.at));
        for event in &events {
            if let Act::Keys(keys) = &event.act {
                machine.computer.keyboard.expect(keys);
            }
        }
        Self {
            start: machine.clock.time(),
            events,
            happened: Cell::new(0),
        }
    }
}

impl Watcher for Timetable {
    fn look(&self, machine: &mut Machine) -> stop::Result<u64> {
        while let Some(event) = self.events.get(self.happened.get()) {
            match machine.clock.ticks_until(self.start + event.at) {
                0 => event.happen(machine)?,
                ticks => return Ok(ticks),
            }
            self.happened.set(self.happened.get() + 1);
        }
        Ok(NEVER)
    }
}
