//! Arrows and highlights, which the game draws over the vessel.

use std::cell::Cell;

use super::callback::Callback;
use super::kept_text::KeptText;
use crate::builtins::prelude::*;
use crate::builtins::structures::colour::Colour;
use crate::vm::machine::Priority;
use crate::vm::ops::truth;

/// A property of an arrow that a delegate can supply in every tick.
#[derive(Trace)]
struct Updated<T: Copy> {
    value: Cell<T>,
    updater: Callback,
}

impl<T: FromValue + Copy> Updated<T> {
    /// From an argument of VECDRAW, which is a value or an updater.
    fn new(name: &str, argument: Option<Value>, default: T) -> Result<Self> {
        let property = Self {
            value: Cell::new(default),
            updater: Callback::default(),
        };
        match (argument, argument.and_then(Value::as_delegate)) {
            (_, Some(updater)) => property.updater.set(updater),
            (Some(value), None) => property.accept(name, value)?,
            (None, None) => {}
        }
        Ok(property)
    }

    fn accept(&self, name: &str, value: Value) -> Result<()> {
        let Some(accepted) = T::from_value(value) else {
            let expected = T::TYPE.class().map(Class::with_article).unwrap_or_default();
            fail!(
                "the {name} of a VECDRAW must be {expected}, not {}",
                value.class().with_article()
            );
        };
        self.value.set(accepted);
        Ok(())
    }

    fn update(&self, machine: &mut Machine, name: &str) -> Result<()> {
        self.updater.delegate().map_or(Ok(()), |updater| {
            self.accept(name, machine.call(updater, &[]))
        })
    }
}

#[derive(Trace)]
struct Arrow {
    start: Updated<Vec3>,
    vector: Updated<Vec3>,
    colour: Updated<Gc<Colour>>,
    label: KeptText,
    scale: Cell<f64>,
    width: Cell<f64>,
    is_pointy: Cell<bool>,
    is_wiping: Cell<bool>,
    /// The count of clearings when it was shown.
    shown_at: Cell<Option<u64>>,
    has_trigger: Cell<bool>,
}

impl Arrow {
    fn is_shown(&self, machine: &Machine) -> bool {
        self.shown_at.get() == Some(machine.interface.clearings)
    }

    fn needs_updates(&self, machine: &Machine) -> bool {
        self.is_shown(machine) && self.updaters().into_iter().any(Callback::is_set)
    }

    fn updaters(&self) -> [&Callback; 3] {
        [
            &self.start.updater,
            &self.vector.updater,
            &self.colour.updater,
        ]
    }
}

impl Gc<Arrow> {
    fn show(self, machine: &mut Machine, is_shown: bool) {
        self.shown_at
            .set(is_shown.then_some(machine.interface.clearings));
        self.start_updates(machine);
    }

    fn set_updater(self, machine: &mut Machine, updater: &Callback, delegate: Delegate) {
        updater.set(delegate);
        self.start_updates(machine);
    }

    fn start_updates(self, machine: &mut Machine) {
        if self.needs_updates(machine) && !self.has_trigger.replace(true) {
            machine.arm_native_trigger(update_arrow, self.into(), Priority::Recurring);
        }
    }
}

fn update_arrow(machine: &mut Machine, arrow: Value) -> Result<bool> {
    let Some(arrow) = arrow.downcast::<Arrow>() else {
        return Ok(false);
    };
    if arrow.is_shown(machine) {
        arrow.start.update(machine, "start")?;
        arrow.vector.update(machine, "vector")?;
        arrow.colour.update(machine, "colour")?;
    }
    arrow.has_trigger.set(arrow.needs_updates(machine));
    Ok(arrow.has_trigger.get())
}

impl Structure for Arrow {
    fn class() -> &'static Class {
        &VECDRAW
    }

    described_as!("VectorRenderer");
}

#[derive(Trace)]
struct Highlight {
    colour: Cell<Gc<Colour>>,
    is_enabled: Cell<bool>,
}

impl Structure for Highlight {
    fn class() -> &'static Class {
        &HIGHLIGHT
    }
}

functions! { pub FUNCTIONS: Local, |machine| {
    /// A new arrow. Each of the first three arguments may be a delegate that supplies it in every
    /// tick.
    "vecdraw" | "vecdrawargs"(
        start: Option<Value>, vector: Option<Value>, colour: Option<Value>, label: Option<Value>, scale: Option<f64>,
        show: Option<Value>, width: Option<f64>, pointy: Option<Value>, wiping: Option<Value>
    ) -> Gc<Arrow> => {
        let arrow = Arrow {
            start: Updated::new("start", start, Vec3::ZERO)?,
            vector: Updated::new("vector", vector, Vec3::new(1.0, 0.0, 0.0))?,
            colour: Updated::new("colour", colour, machine.heap.object(Colour::rgba([1.0; 4])))?,
            label: KeptText::new(label.map(|label| machine.text_of(label)).transpose()?),
            scale: scale.unwrap_or(1.0).into(),
            width: width.unwrap_or(0.2).into(),
            is_pointy: pointy.map_or(Ok(true), truth)?.into(),
            is_wiping: wiping.map_or(Ok(true), truth)?.into(),
            shown_at: Cell::default(),
            has_trigger: Cell::default(),
        };
        let arrow = machine.heap.object(arrow);
        arrow.show(machine, show.map_or(Ok(false), truth)?);
        arrow
    };
    /// Hides every arrow.
    "clearvecdraws"() => machine.interface.clearings += 1;
    /// Colours a part, an element or a list of parts.
    kept "highlight"(parts: Value, colour: Gc<Colour>) -> Highlight =>
        Highlight { colour: colour.into(), is_enabled: true.into() };
}}

class! {
    /// An arrow in the flight view. While it is shown, its updaters run once a tick, as triggers
    /// do.
    pub VECDRAW = "Vecdraw": STRUCTURE, |machine, this: Gc<Arrow>| {
        /// Where the tail is.
        kept "start" -> Vec3 => this.start.value.get(), set(start: Vec3) => this.start.value.set(start);
        /// From the tail to the head.
        kept "vec" | "vector" -> Vec3 => this.vector.value.get(), set(vector: Vec3) => this.vector.value.set(vector);
        /// The colour.
        kept "color" | "colour" -> Gc<Colour> => this.colour.value.get(),
            set(colour: Gc<Colour>) => this.colour.value.set(colour);
        /// Supplies START.
        "startupdater" -> Delegate => this.start.updater.get(machine),
            set(updater: Delegate) => this.set_updater(machine, &this.start.updater, updater);
        /// Supplies VEC.
        "vecupdater" | "vectorupdater" -> Delegate => this.vector.updater.get(machine),
            set(updater: Delegate) => this.set_updater(machine, &this.vector.updater, updater);
        /// Supplies COLOR.
        "colorupdater" | "colourupdater" -> Delegate => this.colour.updater.get(machine),
            set(updater: Delegate) => this.set_updater(machine, &this.colour.updater, updater);
        /// Whether it is drawn.
        "show" -> bool => this.is_shown(machine), set(is_shown: bool) => this.show(machine, is_shown);
        /// The text beside it.
        kept "label" -> Text => this.label.get(machine), set(label: Text) => this.label.set(label);
        /// A factor on its length and width.
        kept "scale" -> f64 => this.scale.get(), set(scale: f64) => this.scale.set(scale);
        /// Its thickness in metres.
        kept "width" -> f64 => this.width.get(), set(width: f64) => this.width.set(width);
        /// Whether it has a head.
        kept "pointy" -> bool => this.is_pointy.get(), set(is_pointy: bool) => this.is_pointy.set(is_pointy);
        /// Whether it fades towards the tail.
        kept "wiping" -> bool => this.is_wiping.get(), set(is_wiping: bool) => this.is_wiping.set(is_wiping);
    }
}

class! {
    /// A colour laid over parts.
    pub HIGHLIGHT = "HIGHLIGHT": STRUCTURE, |machine, this: Gc<Highlight>| {
        /// The colour.
        kept "color" -> Gc<Colour> => this.colour.get(), set(colour: Gc<Colour>) => this.colour.set(colour);
        /// Whether it is drawn.
        kept "enabled" -> bool => this.is_enabled.get(), set(is_enabled: bool) => this.is_enabled.set(is_enabled);
    }
}
