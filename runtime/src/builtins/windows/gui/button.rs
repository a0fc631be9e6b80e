//! Buttons, checkboxes and radio buttons.

use std::cell::Cell;

use super::label::LABEL;
use super::widget::Widget;
use crate::builtins::prelude::*;
use crate::builtins::windows::callback::{Callback, Cause};

#[derive(Default, Trace)]
pub struct Button {
    pub is_pressed: Cell<bool>,
    pub is_toggle: Cell<bool>,
    pub is_exclusive: Cell<bool>,
    on_click: Callback,
    on_toggle: Callback,
}

impl Gc<Widget> {
    /// A click switches a checkbox off again, but not a radio button or a plain one.
    pub(super) fn click(self, machine: &mut Machine) {
        let button = &self.button;
        let switches_off =
            button.is_pressed.get() && button.is_toggle.get() && !button.is_exclusive.get();
        self.press(machine, Cause::Player, !switches_off);
    }

    fn press(self, machine: &mut Machine, cause: Cause, is_pressed: bool) {
        let button = &self.button;
        if button.is_pressed.replace(is_pressed) == is_pressed {
            return;
        }
        button
            .on_toggle
            .fire(machine, cause, &[Value::boolean(is_pressed)]);
        if let Some(parent) = self
            .parent
            .filter(|_| is_pressed && button.is_exclusive.get())
        {
            for other in parent
                .children()
                .into_iter()
                .filter(|other| !other.is(self))
            {
                other.press(machine, cause, false);
            }
            parent
                .container
                .on_radio_change
                .fire(machine, cause, &[self.into()]);
        }
        if button.on_click.is_set() && (is_pressed || button.is_toggle.get()) {
            button.on_click.fire(machine, cause, &[]);
            self.take_press(machine, cause);
        }
    }

    fn take_press(self, machine: &mut Machine, cause: Cause) -> bool {
        let was_pressed = self.button.is_pressed.get();
        if !self.button.is_toggle.get() {
            self.press(machine, cause, false);
        }
        was_pressed
    }
}

class! {
    /// A label that can be pressed.
    pub BUTTON = "Button": LABEL, |machine, this: Gc<Widget>| {
        /// Whether it is down. A plain button stays down until TAKEPRESS or its ONCLICK releases
        /// it.
        "pressed" -> bool => this.button.is_pressed.get(),
            set(is_pressed: bool) => this.press(machine, Cause::Script, is_pressed);
        /// Whether it is down. Reading this releases a plain button.
        "takepress" -> bool => this.take_press(machine, Cause::Script);
        /// Whether each click switches it on or off.
        "toggle" -> bool => this.button.is_toggle.get(), set(is_toggle: bool) => this.button.is_toggle.set(is_toggle);
        /// Whether pressing it releases the other buttons of its box.
        "exclusive" -> bool => this.button.is_exclusive.get(),
            set(is_exclusive: bool) => this.button.is_exclusive.set(is_exclusive);
        /// Called on each click.
        "onclick" -> Delegate => this.button.on_click.get(machine),
            set(callback: Delegate) => this.button.on_click.set(callback);
        /// Called with the new state when it goes down or up.
        "ontoggle" -> Delegate => this.button.on_toggle.get(machine),
            set(callback: Delegate) => this.button.on_toggle.set(callback);
    }
}
