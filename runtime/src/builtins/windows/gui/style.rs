//! Styles: the sizes, colours and fonts of widgets.
//!
//! The game's own skin is not copied: sizes start at zero, and text starts white.

use std::cell::Cell;

use crate::builtins::prelude::*;
use crate::builtins::structures::colour::Colour;
use crate::builtins::windows::kept_text::KeptText;

const ALIGNMENTS: [&str; 3] = ["LEFT", "CENTER", "RIGHT"];

#[derive(Clone, Default, Trace)]
pub struct Style {
    name: KeptText,
    width: Cell<f64>,
    height: Cell<f64>,
    stretches_horizontally: Cell<bool>,
    stretches_vertically: Cell<bool>,
    font: KeptText,
    font_size: Cell<i32>,
    is_plain_text: Cell<bool>,
    wraps_words: Cell<bool>,
    /// An index into `ALIGNMENTS`.
    alignment: Cell<usize>,
    /// By `Frame`, then by `Side`.
    offsets: [[Cell<i32>; 4]; 4],
    /// By `Look`.
    text_colours: [Cell<Option<[f64; 4]>>; 8],
}

#[derive(Clone, Copy, Trace)]
enum Frame {
    Margin,
    Padding,
    Border,
    Overflow,
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
    Top,
    Bottom,
}

#[derive(Clone, Copy, Trace)]
enum Look {
    Normal,
    Focused,
    Active,
    Hover,
    On,
    FocusedOn,
    ActiveOn,
    HoverOn,
}

impl Style {
    pub fn named(name: Text) -> Self {
        Self {
            name: KeptText::new(Some(name)),
            ..Self::default()
        }
    }

    pub fn copy(&self, machine: &mut Machine) -> Gc<Self> {
        machine.heap.object(self.clone())
    }

    fn align(&self, name: &str) -> Result<()> {
        let Some(alignment) = ALIGNMENTS
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name))
        else {
            fail!("ALIGN must be LEFT, CENTER or RIGHT, not \"{name}\"");
        };
        self.alignment.set(alignment);
        Ok(())
    }
}

impl Structure for Style {
    fn class() -> &'static Class {
        &STYLE
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok(format!("STYLE({})", self.name))
    }
}

/// A view of one frame of a style.
#[derive(Trace)]
pub struct Offsets(Gc<Style>, Frame);

impl Offsets {
    fn get(&self, side: Side) -> i32 {
        self.0.offsets[self.1 as usize][side as usize].get()
    }

    fn set(&self, sides: &[Side], pixels: i32) {
        for &side in sides.iter() {
            self.0.offsets[self.1 as usize][side as usize].set(pixels);
        }
    }
}

impl Structure for Offsets {
    fn class() -> &'static Class {
        &STYLE_RECT_OFFSET
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok("STYLERECTOFFSET".to_owned())
    }
}

/// A view of one look of a style.
#[derive(Trace)]
pub struct State(Gc<Style>, Look);

impl State {
    fn text_colour(&self) -> Colour {
        Colour::rgba(
            self.0.text_colours[self.1 as usize]
                .get()
                .unwrap_or([1.0; 4]),
        )
    }

    fn set_text_colour(&self, colour: &Colour) {
        self.0.text_colours[self.1 as usize].set(Some(colour.components()));
    }
}

impl Structure for State {
    fn class() -> &'static Class {
        &STYLE_STATE
    }

    fn describe(&self, _: &mut Machine, _: Value) -> Result<String> {
        Ok("STYLESTATE".to_owned())
    }
}

class! {
    /// How a widget looks.
    pub STYLE = "Style": STRUCTURE, |machine, this: Gc<Style>| {
        /// The width in pixels, or 0 to fit.
        kept "width" -> f64 => this.width.get(), set(pixels: f64) => this.width.set(pixels);
        /// The height in pixels, or 0 to fit.
        kept "height" -> f64 => this.height.get(), set(pixels: f64) => this.height.set(pixels);
        /// Whether it grows to the width of its box.
        kept "hstretch" -> bool => this.stretches_horizontally.get(),
            set(stretches: bool) => this.stretches_horizontally.set(stretches);
        /// Whether it grows to the height of its box.
        kept "vstretch" -> bool => this.stretches_vertically.get(),
            set(stretches: bool) => this.stretches_vertically.set(stretches);
        /// The name of the font, or "" for the skin's.
        kept "font" -> Text => this.font.get(machine), set(font: Text) => this.font.set(font);
        /// The size of the font.
        kept "fontsize" -> i32 => this.font_size.get(), set(size: i32) => this.font_size.set(size);
        /// Whether markup in the text is obeyed.
        kept "richtext" -> bool => !this.is_plain_text.get(), set(is_rich: bool) => this.is_plain_text.set(!is_rich);
        /// Whether long text is wrapped.
        kept "wordwrap" -> bool => this.wraps_words.get(), set(wraps: bool) => this.wraps_words.set(wraps);
        /// LEFT, CENTER or RIGHT.
        kept "align" -> &str => ALIGNMENTS[this.alignment.get()], set(name: String) => this.align(&name)?;
        /// Short for NORMAL:TEXTCOLOR.
        kept "textcolor" -> Colour => State(this, Look::Normal).text_colour(),
            set(colour: Gc<Colour>) => State(this, Look::Normal).set_text_colour(&colour);
        /// Short for NORMAL:BG.
        kept "bg" -> &str => "", set(file: Text) => ();
        /// The space around it.
        kept "margin" -> Offsets => Offsets(this, Frame::Margin);
        /// The space inside it.
        kept "padding" -> Offsets => Offsets(this, Frame::Padding);
        /// The edges of the background that are not stretched.
        kept "border" -> Offsets => Offsets(this, Frame::Border);
        /// How far the background reaches beyond it.
        kept "overflow" -> Offsets => Offsets(this, Frame::Overflow);
        /// The usual look.
        kept "normal" -> State => State(this, Look::Normal);
        /// The look with the keyboard's focus.
        kept "focused" -> State => State(this, Look::Focused);
        /// The look while the mouse button is down.
        kept "active" -> State => State(this, Look::Active);
        /// The look under the mouse.
        kept "hover" -> State => State(this, Look::Hover);
        /// NORMAL, for a button that is on.
        kept "on" | "normal_on" -> State => State(this, Look::On);
        /// FOCUSED, for a button that is on.
        kept "focused_on" -> State => State(this, Look::FocusedOn);
        /// ACTIVE, for a button that is on.
        kept "active_on" -> State => State(this, Look::ActiveOn);
        /// HOVER, for a button that is on.
        kept "hover_on" -> State => State(this, Look::HoverOn);
    }
}

class! {
    /// A width in pixels for each side of a widget.
    pub STYLE_RECT_OFFSET = "StyleRectOffset": STRUCTURE, |machine, this: Gc<Offsets>| {
        /// The left side.
        kept "left" -> i32 => this.get(Side::Left), set(pixels: i32) => this.set(&[Side::Left], pixels);
        /// The right side.
        kept "right" -> i32 => this.get(Side::Right), set(pixels: i32) => this.set(&[Side::Right], pixels);
        /// The top.
        kept "top" -> i32 => this.get(Side::Top), set(pixels: i32) => this.set(&[Side::Top], pixels);
        /// The bottom.
        kept "bottom" -> i32 => this.get(Side::Bottom), set(pixels: i32) => this.set(&[Side::Bottom], pixels);
        /// The left side; setting it sets the right too.
        kept "h" -> i32 => this.get(Side::Left), set(pixels: i32) => this.set(&[Side::Left, Side::Right], pixels);
        /// The top; setting it sets the bottom too.
        kept "v" -> i32 => this.get(Side::Top), set(pixels: i32) => this.set(&[Side::Top, Side::Bottom], pixels);
    }
}

class! {
    /// How a widget looks in one state.
    pub STYLE_STATE = "StyleState": STRUCTURE, |machine, this: Gc<State>| {
        /// The colour of the text.
        kept "textcolor" -> Colour => this.text_colour(), set(colour: Gc<Colour>) => this.set_text_colour(&colour);
        /// The file of the background picture. It reads as "", as in the game.
        kept "bg" -> &str => "", set(file: Text) => ();
    }
}
