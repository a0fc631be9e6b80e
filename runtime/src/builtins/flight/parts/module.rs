//! A part's modules: the fields, events and actions of its right-click menu.

use kerbo_encoding::is_same_name;
use kerbo_physics::assembly::{Action, Details, Switch};
use kerbo_physics::{Part, PartId};

use super::menus::{self, Button, Effect, Field, Reading, Setter, Subject};
use super::{
    PartValue, act_on_part, control_from, docking, edit_part, gimbal, processor, require_own,
    science,
};
use crate::builtins::flight::controls::cooked;
use crate::builtins::flight::{equal_by_content, structure, taken_by_value};
use crate::builtins::prelude::*;

pub const PROCESSOR_MODULE: &str = "kOSProcessor";

/// The names of a part's modules. kOS gives every part a name tag, and a processor may have been
/// added.
pub fn names(part: &Part) -> impl Iterator<Item = &str> {
    let lacks = |name: &&str| !part.kind.has_module(name);
    let processor = part.disk.map(|_| PROCESSOR_MODULE);
    let added = processor.into_iter().chain(["KOSNameTag"]).filter(lacks);
    part.kind.modules.iter().map(String::as_str).chain(added)
}

/// The entries of one kind that a menu shows now, each with its name.
type Listing<T> = Vec<(String, &'static T)>;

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

    /// Reads the module with all that its menu may depend on.
    fn inspect<T>(self, machine: &mut Machine, read: impl FnOnce(&Subject) -> T) -> Result<T> {
        let scene = machine.scene()?;
        let (vessel, part) = scene.mounted(self.part)?;
        let details = vessel
            .parts()
            .details(vessel.parts().index_of(self.part).unwrap_or_default());
        Ok(read(&Subject {
            vessel,
            part,
            details,
            name: names(part).nth(self.index).unwrap_or_default(),
            file: details.file.modules.get(self.index),
        }))
    }

    fn edit(self, machine: &mut Machine, edit: impl FnOnce(&mut Part, &mut Details)) -> Result<()> {
        machine.change_ship(|ship| {
            ship.edit_parts(|parts| {
                if let Some((part, details)) = parts.part_and_details_mut(self.part) {
                    edit(part, details);
                }
            })
        })
    }

    fn name(self, machine: &mut Machine) -> Result<String> {
        self.inspect(machine, |subject| subject.name.to_owned())
    }

    fn events(self, machine: &mut Machine) -> Result<Listing<Button>> {
        let as_it_is = Effect::Terminal(Some(machine.flight.kept.is_terminal_open));
        let mut events = self.inspect(machine, |it| shown(menus::of(it).events, it))?;
        events.retain(|(_, event)| event.effect != as_it_is);
        Ok(events)
    }

    fn actions(self, machine: &mut Machine) -> Result<Listing<Button>> {
        self.inspect(machine, |it| shown(menus::of(it).actions, it))
    }

    fn fields(self, machine: &mut Machine) -> Result<Listing<Field>> {
        self.inspect(machine, |subject| {
            let fields = menus::of(subject)
                .fields
                .iter()
                .filter(|field| (field.is_shown)(subject));
            fields.map(|field| (field.name.to_owned(), field)).collect()
        })
    }

    /// The entry of this name among `entries`, which are of the kind `what`.
    fn pick<T>(
        self,
        machine: &mut Machine,
        entries: Listing<T>,
        what: &str,
        name: &str,
    ) -> Result<&'static T> {
        if let Some(entry) = find(&entries, name) {
            return Ok(entry);
        }
        let module = self.name(machine)?;
        if self.inspect(machine, |it| {
            std::ptr::eq(menus::of(it), &menus::NOT_MODELLED)
        })? {
            return Err(Stop::unavailable(format!(
                "the {what} \"{name}\" of {module}"
            )));
        }
        Err(
            Stop::error(format!("{module} has no {what} \"{name}\" now"))
                .misspelt(name, entry_names(entries)),
        )
    }

    /// `state` is that of the action group which is taken to set it off.
    fn press(self, machine: &mut Machine, button: &Button, state: bool) -> Result<()> {
        let deploy = |machine: &mut Machine, state| {
            act_on_part(machine, self.part, Action::Deploy(Switch::to(state)))
        };
        match button.effect {
            Effect::Part(action) => act_on_part(machine, self.part, action),
            Effect::DeployAsTold => deploy(machine, state),
            Effect::Animate { to_end } => {
                let starts_open = self.inspect(machine, |it| it.details.file.starts_open())?;
                deploy(machine, to_end != starts_open)
            }
            Effect::Lamp(is_on)
                if self.inspect(machine, |it| it.details.file.has_extra_lamp())? =>
            {
                self.edit(machine, |_, details| {
                    details.is_lamp_on = is_on.unwrap_or(state)
                })
            }
            Effect::Lamp(is_on) => deploy(machine, is_on.unwrap_or(state)),
            Effect::ToggleHibernation => {
                self.edit(machine, |_, it| it.is_hibernating = !it.is_hibernating)
            }
            Effect::Suppress(is_on) => {
                let was_on = cooked::is_suppressed(machine)?;
                cooked::suppress(machine, is_on.unwrap_or(!was_on))
            }
            Effect::ControlFrom => control_from(machine, self.part),
            Effect::ShowToggles(are_shown) => edit_part(machine, self.part, |part| {
                part.are_toggles_shown = are_shown
            }),
            Effect::TogglePower => processor::switch(machine, self.part, None),
            Effect::Undock => docking::undock(machine, self.part),
            Effect::RunExperiment => science::run(machine, self.part),
            Effect::ResetExperiment => science::reset(machine, self.part),
            Effect::CollectScience => science::collect_all(machine, self.part),
            Effect::Terminal(is_open) => {
                let kept = &mut machine.flight.kept;
                kept.is_terminal_open = is_open.unwrap_or(!kept.is_terminal_open);
                Ok(())
            }
        }
    }

    fn read(self, machine: &mut Machine, field: &Field) -> Result<Value> {
        Ok(match self.inspect(machine, field.get)? {
            Reading::Number(number) => number.into_value(machine),
            Reading::Flag(flag) => flag.into_value(machine),
            Reading::Word(word) => word.into_value(machine),
        })
    }

    /// As in kOS, a number, a Boolean or a string is converted to the field's type.
    fn write(self, machine: &mut Machine, field: &Field, value: Value) -> Result<()> {
        let text = String::from_value(value);
        let number = value.as_number().or(value.as_boolean().map(f64::from));
        let word = text.as_deref().map(|text| text.trim().to_ascii_lowercase());
        let wrong_type = || {
            let class = value.class().with_article();
            Stop::error(format!("the field \"{}\" cannot be {class}", field.name))
        };
        match field.set {
            Setter::None => fail!("the field \"{}\" cannot be set", field.name),
            Setter::Number(slider, set) => {
                let number = number
                    .or_else(|| word?.parse().ok())
                    .ok_or_else(wrong_type)?;
                self.edit(machine, |part, details| {
                    set(part, details, slider.notch(number))
                })
            }
            Setter::Flag(set) => {
                let flag = number
                    .map(|number| number != 0.0)
                    .or_else(|| word?.parse().ok());
                let flag = flag.ok_or_else(wrong_type)?;
                self.edit(machine, |part, details| set(part, details, flag))
            }
            Setter::Word(_) if text.is_none() && number.is_none() => Err(wrong_type()),
            Setter::Word(set) => {
                let text = machine.describe(value)?;
                edit_part(machine, self.part, |part| set(part, text))
            }
        }
    }

    fn described_fields(self, machine: &mut Machine) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        for (name, field) in self.fields(machine)? {
            let access = if matches!(field.set, Setter::None) {
                "get-only"
            } else {
                "settable"
            };
            lines.push(format!(
                "({access}) {name}, is {}",
                self.read(machine, field)?.class().name
            ));
        }
        Ok(lines)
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

fn shown(buttons: &'static [Button], subject: &Subject) -> Listing<Button> {
    let buttons = buttons.iter().filter(|button| (button.is_shown)(subject));
    buttons
        .map(|button| (button.name(subject), button))
        .collect()
}

fn entry_names<T>(entries: Listing<T>) -> Vec<String> {
    entries.into_iter().map(|(name, _)| name).collect()
}

fn find<T>(entries: &Listing<T>, name: &str) -> Option<&'static T> {
    let found = entries.iter().find(|(own, _)| is_same_name(own, name));
    found.map(|&(_, entry)| entry)
}

fn described(buttons: Listing<Button>, kind: &str) -> Vec<String> {
    buttons
        .into_iter()
        .map(|(name, _)| format!("(callable) {name}, is {kind}"))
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
        "hasevent"(name: String) -> bool => find(&this.events(machine)?, &name).is_some();
        /// Presses a button of its menu.
        "doevent"(name: String) => {
            require_own(machine, this.part)?;
            let events = this.events(machine)?;
            let event = this.pick(machine, events, "event", &name)?;
            this.press(machine, event, true)?
        };
        /// The names of the buttons that its menu shows now.
        "alleventnames" -> Vec<String> => entry_names(this.events(machine)?);
        /// The same, described.
        "allevents" -> Vec<String> => described(this.events(machine)?, "KSPEvent");
        /// Whether it has this action.
        "hasaction"(name: String) -> bool => find(&this.actions(machine)?, &name).is_some();
        /// Sets off an action, as an action group that goes to `state` would.
        "doaction"(name: String, state: bool) => {
            require_own(machine, this.part)?;
            let actions = this.actions(machine)?;
            let action = this.pick(machine, actions, "action", &name)?;
            this.press(machine, action, state)?
        };
        /// The names of its actions.
        "allactionnames" -> Vec<String> => entry_names(this.actions(machine)?);
        /// The same, described.
        "allactions" -> Vec<String> => described(this.actions(machine)?, "KSPAction");
        /// Whether it has this field.
        "hasfield"(name: String) -> bool => find(&this.fields(machine)?, &name).is_some();
        /// The value of a field.
        "getfield"(name: String) -> Value => {
            let fields = this.fields(machine)?;
            let field = this.pick(machine, fields, "field", &name)?;
            this.read(machine, field)?
        };
        /// Sets a field. The value is converted to its type, and a number is rounded to its slider's step.
        "setfield"(name: String, value: Value) => {
            require_own(machine, this.part)?;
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
