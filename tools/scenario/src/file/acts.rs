//! What an event does.

use kerbo_encoding::is_same_name;
use kerbo_physics::assembly::ActionGroup;
use kerbo_runtime::builtins::flight::controls::groups;
use kerbo_runtime::builtins::windows::Gesture;
use kerbo_runtime::vm::machine::Machine;
use kerbo_runtime::vm::stop::{self, Stop};
use toml::Spanned;

use super::schema::{EventEntry, Word};
use super::{ScenarioError, within};

pub(super) enum Act {
    Keys(String),
    Stage,
    Toggle(ActionGroup),
    Gesture(Gesture),
    /// The engines with this name, title or tag go out for good: all, or the one of this number.
    Fail(String, Option<usize>),
}

impl Act {
    pub fn new(spanned: &Spanned<EventEntry>) -> Result<Self, ScenarioError> {
        let entry = spanned.get_ref();
        let value = entry
            .value
            .as_ref()
            .map(|value| within(value, -1e30, 1e30))
            .transpose()?;
        let gestures = [
            entry.click.clone().map(Gesture::Click),
            entry.choose.clone().map(Gesture::Choose),
            entry
                .field
                .clone()
                .zip(entry.text.clone())
                .map(|(field, text)| Gesture::Type { field, text }),
            entry
                .slider
                .clone()
                .zip(value)
                .map(|(slider, value)| Gesture::Slide { slider, value }),
        ];
        let others = [
            entry.keys.clone().map(Self::Keys),
            entry.group.as_ref().map(Self::of_group).transpose()?,
            entry
                .fail
                .clone()
                .map(|engine| Self::Fail(engine, entry.number)),
        ];
        let mut acts = gestures
            .into_iter()
            .flatten()
            .map(Self::Gesture)
            .chain(others.into_iter().flatten());
        let is_paired = entry.field.is_some() == entry.text.is_some()
            && entry.slider.is_some() == value.is_some()
            && (entry.number.is_none() || entry.fail.is_some());
        match (acts.next(), acts.next()) {
            (Some(act), None) if is_paired => Ok(act),
            _ => Err(ScenarioError::at(
                spanned,
                "an event has one of `keys`, `group`, `click`, `choose`, `fail`, `field` + `text` and `slider` + `value`",
            )),
        }
    }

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

    /// Keys must have been announced to the keyboard, so its caller presses those. `origin` is the
    /// event's place in its file, and `seconds` the time since the start.
    pub fn perform(&self, machine: &mut Machine, origin: &str, seconds: f64) -> stop::Result<()> {
        let lack = match self {
            Self::Keys(_) => return Ok(()),
            Self::Stage => return machine.change_world(|world, _| world.stage(world.active().id)),
            &Self::Toggle(group) => {
                return machine.change_world(|world, _| {
                    world.set_action_group(
                        world.active().id,
                        group,
                        !world.active().controls.is_on(group),
                    );
                });
            }
            Self::Gesture(gesture) if gesture.perform(machine)? => return Ok(()),
            Self::Gesture(gesture) => format!("no open window has {}", gesture.wanted()),
            Self::Fail(name, number) if fail_engines(machine, name, *number)? => return Ok(()),
            Self::Fail(name, None) => format!("the vessel has no engine `{name}`"),
            Self::Fail(name, Some(number)) => {
                format!("the vessel has no engine `{name}` number {number}")
            }
        };
        Err(Stop::error(format!("{origin}: {lack} at {seconds} s")))
    }
}

/// Returns whether there were any.
fn fail_engines(machine: &mut Machine, name: &str, number: Option<usize>) -> stop::Result<bool> {
    machine.change_ship(|ship| {
        let engines = ship
            .parts()
            .iter()
            .filter(|part| part.kind.engine.is_some());
        let named = engines.filter(|part| {
            [&part.kind.name, &part.kind.title, &part.tag]
                .iter()
                .any(|word| is_same_name(word, name))
        });
        let chosen = named
            .zip(1..)
            .filter(|&(_, own)| number.is_none_or(|wanted| wanted == own));
        let ids = Vec::from_iter(chosen.map(|(part, _)| part.id));
        for &id in &ids {
            ship.fail_engine(id);
        }
        !ids.is_empty()
    })
}
