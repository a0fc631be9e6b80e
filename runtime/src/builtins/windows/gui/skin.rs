//! Skins: a window's styles by name.

use std::cell::Cell;

use super::style::Style;
use crate::builtins::prelude::*;
use crate::builtins::structures::colour::Colour;
use crate::builtins::windows::kept_text::KeptText;
use crate::vm::heap::Heap;

#[derive(Trace)]
pub struct Skin {
    /// By name. A built-in style is made when it is first used.
    styles: Lexicon,
    font: KeptText,
    selection_colour: Cell<[f64; 4]>,
}

impl Skin {
    pub fn new(heap: &mut Heap) -> Self {
        Self {
            styles: heap.lexicon(0),
            font: KeptText::default(),
            selection_colour: [1.0; 4].into(),
        }
    }

    pub fn style(&self, machine: &mut Machine, name: &str) -> Gc<Style> {
        let name = machine.heap.text(name);
        self.styles
            .get(name.into())
            .and_then(Value::downcast)
            .unwrap_or_else(|| {
                let style = machine.heap.object(Style::named(name));
                self.styles
                    .set(&mut machine.heap, name.into(), style.into());
                style
            })
    }

    fn set_style(&self, machine: &mut Machine, name: &str, style: Gc<Style>) {
        let name = name.into_value(machine);
        self.styles.set(&mut machine.heap, name, style.into());
    }
}

impl Structure for Skin {
    fn class() -> &'static Class {
        &SKIN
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
                    if this.styles.find(name.as_str().into_value(machine)).is_some() {
                        fail!("the skin has a style \"{name}\" already");
                    }
                    let style = basis.copy(machine);
                    this.set_style(machine, &name, style);
                    style
                };
                /// Whether a style of this name has been added or used.
                kept "has"(name: Text) -> bool => this.styles.find(name.into()).is_some();
                /// The style of this name.
                kept "get"(name: String) -> Gc<Style> => this.style(machine, &name);
                /// The font of the styles that name none.
                kept "font" -> Text => this.font.get_or(machine, "Arial"), set(font: Text) => this.font.set(font);
                /// The colour behind selected text.
                kept "selectioncolor" -> Colour => Colour::rgba(this.selection_colour.get()),
                    set(colour: Gc<Colour>) => this.selection_colour.set(colour.components());
                $(
                    /// A built-in style.
                    kept $style -> Gc<Style> => this.style(machine, $style),
                        set(style: Gc<Style>) => this.set_style(machine, $style, style);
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
