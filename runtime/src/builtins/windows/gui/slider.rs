//! Sliders.

use std::cell::Cell;

use super::widget::{WIDGET, Widget};
use crate::builtins::prelude::*;
use crate::builtins::windows::callback::{Callback, Cause};

#[derive(Default, Trace)]
pub struct Slider {
    pub value: Cell<f64>,
    pub min: Cell<f64>,
    pub max: Cell<f64>,
    on_change: Callback,
}

impl Slider {
    /// The player cannot drag it past its ends, though a script can set it there. `min` may be the
    /// larger.
    pub fn drag(&self, machine: &mut Machine, value: f64) {
        let (one_end, other_end) = (self.min.get(), self.max.get());
        self.slide(
            machine,
            Cause::Player,
            value
                .max(one_end.min(other_end))
                .min(one_end.max(other_end)),
        );
    }

    fn slide(&self, machine: &mut Machine, cause: Cause, value: f64) {
        let value = single(value);
        if self.value.replace(value) != value {
            self.on_change.fire(machine, cause, &[Value::number(value)]);
        }
    }
}

class! {
    /// A knob that slides between two numbers.
    pub SLIDER = "Slider": WIDGET, |machine, this: Gc<Widget>| {
        /// Where the knob is.
        "value" -> f64 => this.slider.value.get(), set(value: f64) => this.slider.slide(machine, Cause::Script, value);
        /// The value at the left or top.
        "min" -> f64 => this.slider.min.get(), set(min: f64) => this.slider.min.set(single(min));
        /// The value at the right or bottom.
        "max" -> f64 => this.slider.max.get(), set(max: f64) => this.slider.max.set(single(max));
        /// Called with the value when it changes.
        "onchange" -> Delegate => this.slider.on_change.get(machine),
            set(callback: Delegate) => this.slider.on_change.set(callback);
    }
}
