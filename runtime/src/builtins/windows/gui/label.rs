//! Labels and text fields.

use std::cell::Cell;

use super::widget::{WIDGET, Widget};
use crate::builtins::prelude::*;
use crate::builtins::structures::string::shortened;
use crate::builtins::windows::callback::{Callback, Cause};
use crate::builtins::windows::kept_text::KeptText;
use crate::vm::machine::Priority;

#[derive(Default, Trace)]
pub struct Caption {
    pub text: KeptText,
    pub tooltip: KeptText,
    updater: Callback,
    has_trigger: Cell<bool>,
}

impl Caption {
    /// As it appears in a widget's printed form.
    pub fn abridged(&self) -> String {
        shortened(&self.text.to_string(), 10)
    }
}

/// Something that happened to a widget: a callback hears of it, or else it waits for the script to
/// ask.
#[derive(Default, Trace)]
pub struct Signal {
    pub is_raised: Cell<bool>,
    pub callback: Callback,
}

impl Signal {
    pub fn raise(&self, machine: &mut Machine, cause: Cause, argument: Value) {
        self.is_raised.set(!self.callback.is_set());
        self.callback.fire(machine, cause, &[argument]);
    }
}

#[derive(Default, Trace)]
pub struct Field {
    pub change: Signal,
    pub confirmation: Signal,
}

impl Gc<Widget> {
    /// Replaces a field's text and presses Enter.
    pub(super) fn type_text(self, machine: &mut Machine, text: &str) {
        let old = self.caption.text.get(machine);
        let new = machine.heap.text(text);
        self.caption.text.set(new);
        if old.units() != new.units() {
            self.field.change.raise(machine, Cause::Player, new.into());
        }
        self.field
            .confirmation
            .raise(machine, Cause::Player, new.into());
    }

    fn set_signal(self, machine: &mut Machine, signal: &Signal, is_raised: bool) {
        if !signal.is_raised.replace(is_raised) && is_raised {
            let text = self.caption.text.get(machine).into();
            signal.raise(machine, Cause::Script, text);
        }
    }

    fn set_text_updater(self, machine: &mut Machine, updater: Delegate) {
        self.caption.updater.set(updater);
        if !self.caption.has_trigger.replace(true) {
            machine.arm_native_trigger(update_text, self.into(), Priority::Callback);
        }
    }
}

fn update_text(machine: &mut Machine, label: Value) -> Result<bool> {
    let Some(label) = label.downcast::<Widget>() else {
        return Ok(false);
    };
    let Some(updater) = label
        .caption
        .updater
        .delegate()
        .filter(|_| !label.is_detached())
    else {
        label.caption.has_trigger.set(false);
        return Ok(false);
    };
    if label.is_on_screen(machine) {
        let text = machine.call(updater, &[]);
        label.caption.text.set(machine.text_of(text)?);
    }
    Ok(true)
}

class! {
    /// A line of text or a picture.
    pub LABEL = "Label": WIDGET, |machine, this: Gc<Widget>| {
        /// The text.
        "text" -> Text => this.caption.text.get(machine), set(text: Text) => this.caption.text.set(text);
        /// Supplies the text in every tick in which the label is on the screen.
        "textupdater" -> Delegate => this.caption.updater.get(machine),
            set(updater: Delegate) => this.set_text_updater(machine, updater);
        /// The hint under the mouse, or in an empty text field.
        kept "tooltip" -> Text => this.caption.tooltip.get(machine),
            set(tooltip: Text) => this.caption.tooltip.set(tooltip);
        /// The file of a picture. It reads as "", as in the game.
        kept "image" -> &str => "", set(file: Text) => ();
    }
}

class! {
    /// A label that shows the tooltip under the mouse.
    pub TIP_DISPLAY = "TipDisplay": LABEL, |machine, this: Gc<Widget>| {}
}

class! {
    /// A label that the player can edit.
    pub TEXT_FIELD = "TextField": LABEL, |machine, this: Gc<Widget>| {
        /// Whether the player has edited it since this was last read.
        "changed" -> bool => this.field.change.is_raised.take(),
            set(is_changed: bool) => this.set_signal(machine, &this.field.change, is_changed);
        /// Whether the player has pressed Enter since this was last read.
        "confirmed" -> bool => this.field.confirmation.is_raised.take(),
            set(is_confirmed: bool) => this.set_signal(machine, &this.field.confirmation, is_confirmed);
        /// Called with the text when it is edited.
        "onchange" -> Delegate => this.field.change.callback.get(machine),
            set(callback: Delegate) => this.field.change.callback.set(callback);
        /// Called with the text on Enter.
        "onconfirm" -> Delegate => this.field.confirmation.callback.get(machine),
            set(callback: Delegate) => this.field.confirmation.callback.set(callback);
    }
}
