//! Skins: a window's styles by name.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::style::Style;
use crate::prelude::*;
use crate::structures::colour::Colour;

pub struct Skin {
    /// By lower-case name. A built-in style is made when it is first used.
    styles: RefCell<BTreeMap<String, Gc<Style>>>,
    font: RefCell<String>,
    selection_colour: Cell<[f64; 4]>,
}

impl Default for Skin {
    fn default() -> Self {
        Self { styles: RefCell::default(), font: "Arial".to_owned().into(), selection_colour: [1.0; 4].into() }
    }
}

impl Skin {
    pub fn style(&self, machine: &mut Machine, name: &str) -> Gc<Style> {
        *self.styles.borrow_mut().entry(name.to_lowercase()).or_insert_with(|| machine.heap.object(Style::named(name)))
    }

    fn set_style(&self, name: &str, style: Gc<Style>) {
        self.styles.borrow_mut().insert(name.to_lowercase(), style);
    }

    fn has(&self, name: &str) -> bool {
        self.styles.borrow().contains_key(&name.to_lowercase())
    }
}

impl Structure for Skin {
    fn class() -> &'static Class {
        &SKIN
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.values(self.styles.borrow().values().copied());
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok("SKIN".to_owned())
    }
}

macro_rules! skin_with_styles {
    ($($style:literal)*) => {
        class! {
            /// The styles that a window's new widgets start with.
            pub SKIN = "Skin": STRUCTURE, |machine, this: Gc<Skin>| {
                /// Adds a copy of `basis` under a name of the script's own, and returns it.
                kept "add"(name: String, basis: Gc<Style>) -> Gc<Style> => {
                    let style = machine.heap.object(basis.copy());
                    this.set_style(&name, style);
                    style
                };
                /// Whether a style of this name has been added or used.
                kept "has"(name: String) -> bool => this.has(&name);
                /// The style of this name.
                kept "get"(name: String) -> Gc<Style> => this.style(machine, &name);
                /// The font of the styles that name none.
                kept "font" -> String => this.font.borrow().clone(),
                    set(font: String) => *this.font.borrow_mut() = font;
                /// The colour behind selected text.
                kept "selectioncolor" -> Colour => Colour::rgba(this.selection_colour.get()),
                    set(colour: Gc<Colour>) => this.selection_colour.set(colour.components());
                $(
                    /// A built-in style.
                    kept $style -> Gc<Style> => this.style(machine, $style),
                        set(style: Gc<Style>) => this.set_style($style, style);
                )*
            }
        }
    };
}

skin_with_styles! {
    "box" "button" "emptyhintstyle" "flatlayout" "label" "popupmenu" "popupmenuitem" "popupwindow" "scrollview"
    "textarea" "textfield" "tipdisplay" "toggle" "window"
    "horizontalscrollbar" "horizontalscrollbarleftbutton" "horizontalscrollbarrightbutton" "horizontalscrollbarthumb"
    "verticalscrollbar" "verticalscrollbarleftbutton" "verticalscrollbarrightbutton" "verticalscrollbarthumb"
    "horizontalslider" "horizontalsliderthumb" "verticalslider" "verticalsliderthumb"
}
