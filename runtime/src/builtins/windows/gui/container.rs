//! Boxes, which make and hold the other widgets.

use std::cell::{Cell, RefCell};

use super::widget::{Kind, WIDGET, Widget};
use super::window::Window;
use crate::builtins::prelude::*;
use crate::builtins::windows::callback::Callback;

#[derive(Default, Trace)]
pub struct Container {
    /// Those that are no longer held stay until they are half of it, so that a removal is quick.
    children: RefCell<Vec<Gc<Widget>>>,
    removed: Cell<usize>,
    pub on_radio_change: Callback,
    scroll_position: Cell<(f64, f64)>,
    has_horizontal_bar: Cell<bool>,
    has_vertical_bar: Cell<bool>,
}

impl Gc<Widget> {
    pub(super) fn children(self) -> Vec<Self> {
        let children = self.container.children.borrow();
        children
            .iter()
            .copied()
            .filter(|child| child.is_held.get())
            .collect()
    }

    pub(super) fn shown_children(self) -> Vec<Self> {
        let most = if self.kind == Kind::Stack {
            1
        } else {
            usize::MAX
        };
        self.container
            .children
            .borrow()
            .iter()
            .copied()
            .filter(|child| child.is_held.get() && child.is_visible.get())
            .take(most)
            .collect()
    }

    /// Whether `child` shows when this box does.
    pub(super) fn shows(self, child: Self) -> bool {
        let is_on_top = || {
            self.shown_children()
                .first()
                .is_some_and(|top| top.is(child))
        };
        child.is_held.get() && child.is_visible.get() && (self.kind != Kind::Stack || is_on_top())
    }

    pub(super) fn remove_child(self, child: Self) {
        if !child.is_held.replace(false) {
            return;
        }
        let Container {
            children, removed, ..
        } = &self.container;
        removed.set(removed.get() + 1);
        if 2 * removed.get() >= children.borrow().len() {
            children.borrow_mut().retain(|child| child.is_held.get());
            removed.set(0);
        }
    }

    pub(super) fn remove_children(self) {
        self.container.removed.set(0);
        for child in self.container.children.take() {
            child.is_held.set(false);
        }
    }

    /// Adds a widget, with its own copy of a style from the window's skin.
    fn add(self, machine: &mut Machine, kind: Kind, style_name: &str) -> Self {
        let skin = self.root().window.skin.get();
        let style = skin.style(machine, style_name).copy(machine);
        let child = machine
            .heap
            .object(Widget::new(kind, Some(self), style, Window::new(skin)));
        self.container.children.borrow_mut().push(child);
        child
    }

    fn add_captioned(
        self,
        machine: &mut Machine,
        kind: Kind,
        style_name: &str,
        text: Option<Text>,
    ) -> Self {
        let child = self.add(machine, kind, style_name);
        child.caption.text.set(text);
        child
    }

    fn add_toggle(
        self,
        machine: &mut Machine,
        text: Option<Text>,
        is_pressed: Option<bool>,
    ) -> Self {
        let toggle = self.add_captioned(machine, Kind::Button, "toggle", text);
        toggle.button.is_toggle.set(true);
        toggle.button.is_pressed.set(is_pressed.unwrap_or(false));
        toggle
    }

    fn add_slider(
        self,
        machine: &mut Machine,
        style_name: &str,
        [value, min, max]: [Option<f64>; 3],
    ) -> Self {
        let child = self.add(machine, Kind::Slider, style_name);
        child.slider.value.set(single(value.unwrap_or(0.0)));
        child.slider.min.set(single(min.unwrap_or(0.0)));
        child.slider.max.set(single(max.unwrap_or(1.0)));
        child
    }

    fn radio_value(self, machine: &mut Machine) -> Text {
        let is_chosen =
            |child: &Self| child.button.is_exclusive.get() && child.button.is_pressed.get();
        match self.children().into_iter().find(is_chosen) {
            Some(button) => button.caption.text.get(machine),
            None => machine.heap.text(""),
        }
    }
}

class! {
    /// Holds other widgets.
    pub BOX = "Box": WIDGET, |machine, this: Gc<Widget>| {
        /// Adds a line of text.
        "addlabel"(text: Option<Text>) -> Gc<Widget> => this.add_captioned(machine, Kind::Label, "label", text);
        /// Adds a label that shows tooltips.
        "addtipdisplay"(text: Option<Text>) -> Gc<Widget> =>
            this.add_captioned(machine, Kind::TipDisplay, "tipdisplay", text);
        /// Adds a field to type in.
        "addtextfield"(text: Option<Text>) -> Gc<Widget> =>
            this.add_captioned(machine, Kind::TextField, "textfield", text);
        /// Adds a button.
        "addbutton"(text: Option<Text>) -> Gc<Widget> => this.add_captioned(machine, Kind::Button, "button", text);
        /// Adds a button that stays on or off.
        "addcheckbox"(text: Option<Text>, pressed: Option<bool>) -> Gc<Widget> =>
            this.add_toggle(machine, text, pressed);
        /// Adds a checkbox that switches off the box's other buttons.
        "addradiobutton"(text: Option<Text>, pressed: Option<bool>) -> Gc<Widget> => {
            let radio = this.add_toggle(machine, text, pressed);
            radio.button.is_exclusive.set(true);
            radio
        };
        /// Adds a menu.
        "addpopupmenu"() -> Gc<Widget> => {
            let menu = this.add(machine, Kind::Menu, "popupmenu");
            menu.button.is_toggle.set(true);
            menu
        };
        /// Adds a horizontal slider.
        "addhslider"(value: Option<f64>, min: Option<f64>, max: Option<f64>) -> Gc<Widget> =>
            this.add_slider(machine, "horizontalslider", [value, min, max]);
        /// Adds a vertical slider.
        "addvslider"(value: Option<f64>, min: Option<f64>, max: Option<f64>) -> Gc<Widget> =>
            this.add_slider(machine, "verticalslider", [value, min, max]);
        /// Adds a framed row.
        "addhbox"() -> Gc<Widget> => this.add(machine, Kind::Row, "box");
        /// Adds a framed column.
        "addvbox"() -> Gc<Widget> => this.add(machine, Kind::Column, "box");
        /// Adds a row with no frame.
        "addhlayout"() -> Gc<Widget> => this.add(machine, Kind::Row, "flatlayout");
        /// Adds a column with no frame.
        "addvlayout"() -> Gc<Widget> => this.add(machine, Kind::Column, "flatlayout");
        /// Adds a box that scrolls.
        "addscrollbox"() -> Gc<Widget> => this.add(machine, Kind::ScrollBox, "scrollview");
        /// Adds a box that shows only the first of its visible widgets.
        "addstack"() -> Gc<Widget> => this.add(machine, Kind::Stack, "box");
        /// Adds a gap, which stretches unless it has a size.
        "addspacing"(pixels: Option<f64>) -> Gc<Widget> => {
            let gap = this.add(machine, Kind::Spacing, "flatlayout");
            gap.spacing.set(pixels.unwrap_or(-1.0));
            gap
        };
        /// The widgets that it holds.
        "widgets" -> Vec<Gc<Widget>> => this.children();
        /// Shows one of its widgets and hides the others.
        "showonly"(widget: Gc<Widget>) => for child in this.children() {
            child.is_visible.set(child.is(widget));
        };
        /// Removes all its widgets.
        "clear"() => this.remove_children();
        /// The text of the radio button that is on, or "".
        "radiovalue" -> Text => this.radio_value(machine);
        /// Called with a radio button when that comes on.
        "onradiochange" -> Delegate => this.container.on_radio_change.get(machine),
            set(callback: Delegate) => this.container.on_radio_change.set(callback);
    }
}

class! {
    /// A box that scrolls.
    pub SCROLL_BOX = "ScrollBox": BOX, |machine, this: Gc<Widget>| {
        /// How far it is scrolled, as X and Y.
        kept "position" -> Vec3 => {
            let (x, y) = this.container.scroll_position.get();
            Vec3::new(x, y, 0.0)
        }, set(position: Vec3) => this.container.scroll_position.set((position.x, position.y));
        /// Whether the horizontal bar shows even when all fits.
        kept "halways" -> bool => this.container.has_horizontal_bar.get(),
            set(always: bool) => this.container.has_horizontal_bar.set(always);
        /// Whether the vertical bar shows even when all fits.
        kept "valways" -> bool => this.container.has_vertical_bar.get(),
            set(always: bool) => this.container.has_vertical_bar.set(always);
    }
}

class! {
    /// A gap between widgets.
    pub SPACING = "Spacing": WIDGET, |machine, this: Gc<Widget>| {
        /// Its size in pixels, or -1 if it stretches.
        kept "amount" -> f64 => this.spacing.get(), set(pixels: f64) => this.spacing.set(pixels);
    }
}
