//! What all widgets share.
//!
//! kOS's widgets inherit from each other: a menu is a button, and a button a label. Here one type
//! carries the state of every kind, and its class decides which of that a script can reach.

use std::cell::Cell;

use super::button::{BUTTON, Button};
use super::container::{BOX, Container, SCROLL_BOX, SPACING};
use super::label::{Caption, Field, LABEL, TEXT_FIELD, TIP_DISPLAY};
use super::menu::{Menu, POPUP_MENU};
use super::slider::{SLIDER, Slider};
use super::style::Style;
use super::window::{GUI, Window};
use crate::builtins::prelude::*;
use crate::vm::ops::printing::number;

#[derive(Clone, Copy, PartialEq, Eq, Trace)]
pub enum Kind {
    Window,
    Row,
    Column,
    /// Shows only the first of its visible widgets.
    Stack,
    ScrollBox,
    Spacing,
    Label,
    TipDisplay,
    TextField,
    Button,
    Menu,
    Slider,
}

#[derive(Trace)]
pub struct Widget {
    pub kind: Kind,
    pub parent: Option<Gc<Widget>>,
    /// The window that it is in, unless it is one.
    root: Option<Gc<Widget>>,
    /// Whether it is still among its parent's widgets.
    pub is_held: Cell<bool>,
    pub is_enabled: Cell<bool>,
    pub is_visible: Cell<bool>,
    style: Cell<Gc<Style>>,
    pub window: Window,
    pub container: Container,
    pub spacing: Cell<f64>,
    pub caption: Caption,
    pub field: Field,
    pub button: Button,
    pub menu: Menu,
    pub slider: Slider,
}

impl Widget {
    pub fn new(kind: Kind, parent: Option<Gc<Self>>, style: Gc<Style>, window: Window) -> Self {
        Self {
            kind,
            parent,
            root: parent.map(Gc::root),
            is_held: true.into(),
            is_enabled: true.into(),
            is_visible: true.into(),
            style: style.into(),
            window,
            container: Container::default(),
            spacing: Cell::default(),
            caption: Caption::default(),
            field: Field::default(),
            button: Button::default(),
            menu: Menu::default(),
            slider: Slider::default(),
        }
    }
}

impl Gc<Widget> {
    pub(super) fn is(self, other: Self) -> bool {
        std::ptr::eq(&*self, &*other)
    }

    /// This widget, then the boxes around it.
    fn lineage(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |widget| widget.parent)
    }

    pub(super) fn root(self) -> Self {
        self.root.unwrap_or(self)
    }

    pub(super) fn is_on_screen(self, machine: &Machine) -> bool {
        self.lineage().all(|widget| match widget.parent {
            Some(parent) => parent.shows(widget),
            None => machine
                .interface
                .open_windows
                .iter()
                .any(|window| window.is(widget)),
        })
    }

    pub(super) fn show(self, machine: &mut Machine, is_visible: bool) {
        self.is_visible.set(is_visible);
        if self.kind == Kind::Window {
            self.open_window(machine, is_visible);
        }
    }

    pub(super) fn dispose(self, machine: &mut Machine) {
        self.show(machine, false);
        match self.parent {
            Some(parent) => parent.remove_child(self),
            None => self.remove_children(),
        }
    }

    /// Whether it was disposed of, or lies in a box that was.
    pub(super) fn is_detached(self) -> bool {
        self.lineage().any(|widget| !widget.is_held.get())
    }
}

impl Structure for Widget {
    fn class() -> &'static Class {
        &WIDGET
    }

    fn own_class(&self) -> &'static Class {
        match self.kind {
            Kind::Window => &GUI,
            Kind::Row | Kind::Column | Kind::Stack => &BOX,
            Kind::ScrollBox => &SCROLL_BOX,
            Kind::Spacing => &SPACING,
            Kind::Label => &LABEL,
            Kind::TipDisplay => &TIP_DISPLAY,
            Kind::TextField => &TEXT_FIELD,
            Kind::Button => &BUTTON,
            Kind::Menu => &POPUP_MENU,
            Kind::Slider => &SLIDER,
        }
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(match self.kind {
            Kind::Window => "GUI".to_owned(),
            Kind::Row => "HBOX".to_owned(),
            Kind::Column => "VBOX".to_owned(),
            Kind::Stack => "SBOX".to_owned(),
            Kind::ScrollBox => "SCROLLBOX".to_owned(),
            Kind::Spacing => format!("SPACING({})", number(self.spacing.get())),
            Kind::Label => format!("LABEL({})", self.caption.abridged()),
            Kind::TipDisplay => format!("TipDisplay({})", self.caption.text),
            Kind::TextField => format!("TEXTFIELD({})", self.caption.abridged()),
            Kind::Button => format!("BUTTON({})", self.caption.abridged()),
            Kind::Menu => format!("POPUP({})", self.caption.abridged()),
            Kind::Slider => format!("SLIDER({:.2})", self.slider.value.get()),
        })
    }
}

class! {
    /// Anything in a window.
    pub WIDGET = "Widget": STRUCTURE, |machine, this: Gc<Widget>| {
        /// Makes it visible.
        "show"() => this.show(machine, true);
        /// Makes it invisible.
        "hide"() => this.show(machine, false);
        /// Whether it is shown when the box around it is.
        "visible" -> bool => this.is_visible.get(), set(is_visible: bool) => this.show(machine, is_visible);
        /// Whether the player can use it.
        "enabled" -> bool => this.is_enabled.get(), set(is_enabled: bool) => this.is_enabled.set(is_enabled);
        /// Takes it off the screen for good.
        "dispose"() => this.dispose(machine);
        /// How it looks.
        kept "style" -> Gc<Style> => this.style.get(), set(style: Gc<Style>) => this.style.set(style);
        /// Its window.
        "gui" -> Gc<Widget> => this.root();
        /// The box that holds it.
        "parent" -> Gc<Widget> => this.parent.ok_or_else(|| Stop::error("a GUI has no parent"))?;
        /// Whether a box holds it.
        "hasparent" -> bool => this.parent.is_some();
    }
}
