//! A part's modules: the fields, events and actions of its right-click menu.

use kerbo_physics::{Part, PartId};

use super::menus::{self, Button, Effect, Field, Menu, Reading};
use super::{PartValue, act_on_part, control_from, docking, edit_part, gimbal, processor, science};
use crate::builtins::flight::{equal_by_content, structure, taken_by_value};
use crate::builtins::prelude::*;

pub const PROCESSOR_MODULE: &str = "kOSProcessor";

/// The names of a part's modules. kOS gives every part a name tag, and a processor may have been
/// added.
pub fn names(part: &Part) -> impl Iterator<Item = &str> {
    let added = (part.disk.is_some() && !part.kind.has_module(PROCESSOR_MODULE))
        .then_some(PROCESSOR_MODULE);
    part.kind
        .modules
        .iter()
        .map(String::as_str)
        .chain(added)
        .chain(["KOSNameTag"])
}

/// The module at one place in a part's list.
#[derive(Clone, Copy, Trace)]
pub struct Module {
    pub part: PartId,
    index: usize,
    class: &'static Class,
}

impl Module {
    fn all(part: &Part) -> impl Iterator<Item = (&str, Self)> {
        names(part).enumerate().map(|(index, name)| {
            (
                name,
                Self {
                    part: part.id,
                    index,
                    class: class_of(name),
                },
            )
        })
    }

    pub fn named(part: &Part, wanted: &str) -> impl Iterator<Item = Self> {
        Self::all(part)
            .filter(move |(name, _)| name.eq_ignore_ascii_case(wanted))
            .map(|(_, module)| module)
    }

    pub fn first_named(part: &Part, name: &str) -> Result<Self> {
        Self::named(part, name).next().ok_or_else(|| {
            let message = format!("the part `{}` has no module \"{name}\"", part.kind.name);
            Stop::error(message).misspelt(name, names(part).map(str::to_owned).collect())
        })
    }

    pub fn at(part: &Part, index: i32) -> Result<Self> {
        let found = usize::try_from(index)
            .ok()
            .and_then(|index| Self::all(part).nth(index));
        let (_, module) = found.ok_or_else(|| {
            Stop::error(format!(
                "the part `{}` has no module {index}",
                part.kind.name
            ))
        })?;
        Ok(module)
    }

    pub fn of_class(self, class: &'static Class) -> Self {
        Self { class, ..self }
    }

    fn name(self, machine: &mut Machine) -> Result<String> {
        Ok(names(machine.scene()?.part(self.part)?)
            .nth(self.index)
            .unwrap_or_default()
            .to_owned())
    }

    fn menu(self, machine: &mut Machine) -> Result<&'static Menu> {
        Ok(menus::of(&self.name(machine)?))
    }

    /// The events that the menu shows now.
    fn events(self, machine: &mut Machine) -> Result<Vec<&'static Button>> {
        let menu = self.menu(machine)?;
        let is_terminal_open = machine.flight.kept.is_terminal_open;
        let scene = machine.scene()?;
        let part = scene.part(self.part)?;
        let is_shown = |event: &&Button| {
            (event.is_shown)(part) && event.effect != Effect::Terminal(Some(is_terminal_open))
        };
        Ok(menu.events.iter().filter(is_shown).collect())
    }

    fn actions(self, machine: &mut Machine) -> Result<Vec<&'static Button>> {
        Ok(self.menu(machine)?.actions.iter().collect())
    }

    fn fields(self, machine: &mut Machine) -> Result<Vec<&'static Field>> {
        Ok(self.menu(machine)?.fields.iter().collect())
    }

    /// The entry of this name among `entries`, which are of the kind `what`.
    fn pick<T: Named>(
        self,
        machine: &mut Machine,
        entries: Vec<&'static T>,
        what: &str,
        name: &str,
    ) -> Result<&'static T> {
        if let Some(entry) = entries
            .iter()
            .find(|entry| entry.name().eq_ignore_ascii_case(name))
        {
            return Ok(entry);
        }
        let module = self.name(machine)?;
        if std::ptr::eq(menus::of(&module), &menus::NOT_MODELLED) {
            return Err(Stop::unavailable(format!(
                "the {what} \"{name}\" of {module}"
            )));
        }
        Err(
            Stop::error(format!("{module} has no {what} \"{name}\" now"))
                .misspelt(name, entry_names(entries)),
        )
    }

    fn press(self, machine: &mut Machine, button: &Button) -> Result<()> {
        match button.effect {
            Effect::Part(action) => act_on_part(machine, self.part, action)?,
            Effect::ControlFrom => control_from(machine, self.part)?,
            Effect::ShowToggles(are_shown) => edit_part(machine, self.part, |part| {
                part.are_toggles_shown = are_shown
            })?,
            Effect::TogglePower => processor::switch(machine, self.part, None)?,
            Effect::Undock => docking::undock(machine, self.part)?,
            Effect::RunExperiment => science::run(machine, self.part)?,
            Effect::ResetExperiment => science::reset(machine, self.part)?,
            Effect::CollectScience => science::collect_all(machine, self.part)?,
            Effect::Terminal(state) => {
                machine.flight.kept.is_terminal_open =
                    state.unwrap_or(!machine.flight.kept.is_terminal_open);
            }
        }
        Ok(())
    }

    fn read(self, machine: &mut Machine, field: &Field) -> Result<Value> {
        let reading = machine
            .scene()?
            .mounted(self.part)
            .map(|(vessel, part)| (field.get)(vessel, part))?;
        Ok(match reading {
            Reading::Number(number) => number.into_value(machine),
            Reading::Flag(flag) => flag.into_value(machine),
            Reading::Word(word) => word.into_value(machine),
        })
    }

    fn write(self, machine: &mut Machine, field: &Field, value: Value) -> Result<()> {
        match (
            field.set,
            value.as_number(),
            value.as_boolean(),
            String::from_value(value),
        ) {
            (menus::Setter::Number(set), Some(number), ..) => {
                edit_part(machine, self.part, |part| set(part, number))
            }
            (menus::Setter::Flag(set), _, Some(flag), _) => {
                edit_part(machine, self.part, |part| set(part, flag))
            }
            (menus::Setter::Word(set), .., Some(word)) => {
                edit_part(machine, self.part, |part| set(part, word))
            }
            (menus::Setter::None, ..) => fail!("the field \"{}\" cannot be set", field.name),
            _ => fail!(
                "the field \"{}\" cannot be {}",
                field.name,
                value.class().with_article()
            ),
        }
    }

    fn described_fields(self, machine: &mut Machine) -> Result<Vec<String>> {
        let fields = self.fields(machine)?;
        let describe = |field: &Field| {
            let access = if matches!(field.set, menus::Setter::None) {
                "get-only"
            } else {
                "settable"
            };
            Ok(format!(
                "({access}) {}, is {}",
                field.name,
                self.read(machine, field)?.class().name
            ))
        };
        fields.into_iter().map(describe).collect()
    }
}

fn class_of(name: &str) -> &'static Class {
    match name {
        "ModuleGimbal" => &gimbal::GIMBAL,
        "ModuleScienceContainer" => &science::CONTAINER,
        "ModuleScienceExperiment" => &science::EXPERIMENT,
        PROCESSOR_MODULE => &processor::PROCESSOR,
        _ => &PART_MODULE,
    }
}

trait Named {
    fn name(&self) -> &'static str;
}

impl Named for Button {
    fn name(&self) -> &'static str {
        self.name
    }
}

impl Named for Field {
    fn name(&self) -> &'static str {
        self.name
    }
}

fn entry_names<T: Named>(entries: Vec<&T>) -> Vec<String> {
    entries
        .into_iter()
        .map(|entry| entry.name().to_owned())
        .collect()
}

fn has<T: Named>(entries: Vec<&T>, name: &str) -> bool {
    entries
        .into_iter()
        .any(|entry| entry.name().eq_ignore_ascii_case(name))
}

fn described(buttons: Vec<&Button>, kind: &str) -> Vec<String> {
    buttons
        .into_iter()
        .map(|button| format!("(callable) {}, is {kind}", button.name))
        .collect()
}

impl PartialEq for Module {
    fn eq(&self, other: &Self) -> bool {
        (self.part, self.index) == (other.part, other.index)
    }
}

impl std::hash::Hash for Module {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        (self.part, self.index).hash(hasher);
    }
}

structure! { Module: PART_MODULE,
    equal_by_content!();

    fn own_class(&self) -> &'static Class {
        self.class
    }

    fn describe(&self, machine: &mut Machine, _: Value) -> Result<String> {
        let mut lines = vec![format!("{}, containing:", self.name(machine)?)];
        lines.extend(self.described_fields(machine)?);
        lines.extend(described(self.events(machine)?, "KSPEvent"));
        lines.extend(described(self.actions(machine)?, "KSPAction"));
        Ok(lines.join("\n"))
    }
}
taken_by_value!(Module);

class! {
    /// One of a part's modules. Names are in any letter case.
    pub PART_MODULE = "PartModule": STRUCTURE, |machine, this: Module| {
        /// Its name.
        "name" -> String => this.name(machine)?;
        /// The part that it is in.
        "part" -> PartValue => PartValue::of(machine.scene()?.part(this.part)?);
        /// Whether its menu shows this button now.
        "hasevent"(name: String) -> bool => has(this.events(machine)?, &name);
        /// Presses a button of its menu.
        "doevent"(name: String) => {
            let events = this.events(machine)?;
            let event = this.pick(machine, events, "event", &name)?;
            this.press(machine, event)?
        };
        /// The names of the buttons that its menu shows now.
        "alleventnames" -> Vec<String> => entry_names(this.events(machine)?);
        /// The same, described.
        "allevents" -> Vec<String> => described(this.events(machine)?, "KSPEvent");
        /// Whether it has this action.
        "hasaction"(name: String) -> bool => has(this.actions(machine)?, &name);
        /// Sets off an action, as an action group that goes to `state` would.
        "doaction"(name: String, state: bool) => {
            let actions = this.actions(machine)?;
            let action = this.pick(machine, actions, "action", &name)?;
            this.press(machine, action)?
        };
        /// The names of its actions.
        "allactionnames" -> Vec<String> => entry_names(this.actions(machine)?);
        /// The same, described.
        "allactions" -> Vec<String> => described(this.actions(machine)?, "KSPAction");
        /// Whether it has this field.
        "hasfield"(name: String) -> bool => has(this.fields(machine)?, &name);
        /// The value of a field.
        "getfield"(name: String) -> Value => {
            let fields = this.fields(machine)?;
            let field = this.pick(machine, fields, "field", &name)?;
            this.read(machine, field)?
        };
        /// Sets a field.
        "setfield"(name: String, value: Value) => {
            let fields = this.fields(machine)?;
            let field = this.pick(machine, fields, "field", &name)?;
            this.write(machine, field, value)?
        };
        /// The names of its fields.
        "allfieldnames" -> Vec<String> => entry_names(this.fields(machine)?);
        /// The same, described.
        "allfields" -> Vec<String> => this.described_fields(machine)?;
    }
}
