//! Windows: the widgets at the root of a tree.

use std::cell::Cell;

use super::container::BOX;
use super::skin::Skin;
use super::style::Style;
use super::widget::{Kind, Widget};
use crate::builtins::prelude::*;

/// The size of the screen that a new window is centred on.
const SCREEN: (f64, f64) = (1920.0, 1080.0);

#[derive(Trace)]
pub struct Window {
    pub skin: Cell<Gc<Skin>>,
    x: Cell<f64>,
    y: Cell<f64>,
    is_draggable: Cell<bool>,
    extra_delay: Cell<f64>,
}

impl Window {
    pub fn new(skin: Gc<Skin>) -> Self {
        Self {
            skin: skin.into(),
            x: 0.0.into(),
            y: 0.0.into(),
            is_draggable: true.into(),
            extra_delay: 0.0.into(),
        }
    }
}

impl Gc<Widget> {
    pub(super) fn open_window(self, machine: &mut Machine, is_open: bool) {
        let windows = &mut machine.interface.open_windows;
        windows.retain(|window| !window.is(self));
        windows.extend(is_open.then_some(self));
    }
}

fn new_window(machine: &mut Machine, width: f64, height: f64) -> Widget {
    let skin = Skin::new(&mut machine.heap);
    let skin = machine.heap.object(skin);
    let window = Window::new(skin);
    window.x.set(((SCREEN.0 - width) / 2.0).trunc());
    window.y.set(((SCREEN.1 - height) / 2.0).trunc());
    let style = Style::named(machine.heap.text("window"));
    Widget::new(Kind::Window, None, machine.heap.object(style), window)
}

functions! { pub FUNCTIONS: Local, |machine| {
    /// A new window, which stays closed until its SHOW.
    "gui"(width: f64, height: Option<f64>) -> Widget => new_window(machine, width, height.unwrap_or(0.0));
    /// Disposes of every open window.
    "clearguis"() => for window in std::mem::take(&mut machine.interface.open_windows) {
        window.dispose(machine);
    };
}}

class! {
    /// A window.
    pub GUI = "GUI": BOX, |machine, this: Gc<Widget>| {
        /// Its left edge, in pixels.
        kept "x" -> f64 => this.window.x.get(), set(x: f64) => this.window.x.set(x);
        /// Its top edge, in pixels.
        kept "y" -> f64 => this.window.y.get(), set(y: f64) => this.window.y.set(y);
        /// Whether the player can move it.
        kept "draggable" -> bool => this.window.is_draggable.get(),
            set(is_draggable: bool) => this.window.is_draggable.set(is_draggable);
        /// Seconds of signal delay to pretend.
        kept "extradelay" -> f64 => this.window.extra_delay.get(),
            set(seconds: f64) => this.window.extra_delay.set(seconds);
        /// The styles that new widgets start with.
        kept "skin" -> Gc<Skin> => this.window.skin.get(), set(skin: Gc<Skin>) => this.window.skin.set(skin);
        /// The tooltip under the mouse. There is no mouse, so it is empty.
        kept "tooltip" -> &str => "";
    }
}
