//! What the game shows or plays to the player: windows, drawn vectors, highlights and sound.
//!
//! There is no screen and no speaker. Everything keeps its state and calls its delegates as in the
//! game, so a script takes the same path and the same time, and a scenario can work its windows
//! through [`Gesture`].

mod addons;
mod callback;
mod drawing;
mod gui;
mod kept_text;
pub(crate) mod note;
mod voice;

use std::collections::VecDeque;

pub use gui::Gesture;

use crate::builtins::prelude::*;

pub static FUNCTIONS: &[&[Builtin]] = &[
    drawing::FUNCTIONS,
    gui::window::FUNCTIONS,
    note::FUNCTIONS,
    voice::FUNCTIONS,
];

pub static VARIABLES: &[&[Builtin]] = &[addons::VARIABLES];

pub static CLASSES: &[&Class] = &[
    &addons::ADDON,
    &addons::ADDONS,
    &addons::ALARM_CLOCK,
    &addons::REMOTE_TECH,
    &addons::ROBOTICS,
    &addons::TRAJECTORIES,
    &drawing::HIGHLIGHT,
    &drawing::VECDRAW,
    &gui::button::BUTTON,
    &gui::container::BOX,
    &gui::container::SCROLL_BOX,
    &gui::container::SPACING,
    &gui::label::LABEL,
    &gui::label::TEXT_FIELD,
    &gui::label::TIP_DISPLAY,
    &gui::menu::POPUP_MENU,
    &gui::skin::SKIN,
    &gui::slider::SLIDER,
    &gui::style::STYLE,
    &gui::style::STYLE_RECT_OFFSET,
    &gui::style::STYLE_STATE,
    &gui::widget::WIDGET,
    &gui::window::GUI,
    &note::NOTE,
    &voice::VOICE,
];

/// One processor's share of the screen and the speaker.
#[derive(Default, Trace)]
pub struct Windows {
    open_windows: Vec<Gc<gui::widget::Widget>>,
    voices: [Option<Gc<voice::Voice>>; voice::COUNT],
    /// How often CLEARVECDRAWS was called. Counting saves a list of drawings, which would keep them
    /// all alive.
    clearings: u64,
    /// Callbacks that the script itself has set off, with their arguments bound.
    due_callbacks: VecDeque<Delegate>,
}
