//! What a player does to the windows, for a scenario to do in their place.

use super::widget::{Kind, Widget};
use crate::builtins::prelude::*;
use crate::builtins::windows::callback::Cause;

/// Widgets are found by their text, in any letter case and without markup such as `<b>`.
#[derive(Clone, Debug, PartialEq)]
pub enum Gesture {
    /// Clicks the button with this text or tooltip.
    Click(String),
    /// Picks the option with this text in a menu.
    Choose(String),
    /// Types into a field and presses Enter. The field is named by its tooltip, its text or the
    /// label before it.
    Type { field: String, text: String },
    /// Drags the slider after the label with this text.
    Slide { slider: String, value: f64 },
}

impl Gesture {
    /// The widget that it needs, in words.
    pub fn wanted(&self) -> String {
        match self {
            Self::Click(name) => format!("an enabled button \"{name}\""),
            Self::Choose(name) => format!("an enabled menu with the option \"{name}\""),
            Self::Type { field, .. } => format!("an enabled text field \"{field}\""),
            Self::Slide { slider, .. } => format!("an enabled slider after the label \"{slider}\""),
        }
    }

    /// Tells whether a widget was there to take it.
    pub fn perform(&self, machine: &mut Machine) -> Result<bool> {
        let mut label = String::new();
        for widget in usable_widgets(machine) {
            let texts = [
                widget.caption.text.to_string(),
                widget.caption.tooltip.to_string(),
            ];
            let is_named = |name: &str| texts.iter().any(|text| reads_as(text, name));
            match (self, widget.kind) {
                (Self::Click(name), Kind::Button) if is_named(name) => widget.click(machine),
                (Self::Type { field, text }, Kind::TextField)
                    if is_named(field) || reads_as(&label, field) =>
                {
                    widget.type_text(machine, text);
                }
                (Self::Slide { slider, value }, Kind::Slider) if reads_as(&label, slider) => {
                    widget.slider.drag(machine, *value);
                }
                (Self::Choose(name), Kind::Menu) => {
                    match widget
                        .menu
                        .find(machine, |text| reads_as(&text.to_string(), name))?
                    {
                        Some(index) => widget.choose(machine, Cause::Player, index)?,
                        None => continue,
                    }
                }
                (_, Kind::Label) => {
                    label = widget.caption.text.to_string();
                    continue;
                }
                _ => continue,
            }
            return Ok(true);
        }
        Ok(false)
    }
}

/// The enabled widgets on the screen in reading order, the window on top first.
fn usable_widgets(machine: &Machine) -> Vec<Gc<Widget>> {
    let mut unvisited = machine.interface.open_windows.clone();
    let mut usable = Vec::new();
    while let Some(widget) = unvisited.pop() {
        if widget.is_enabled.get() {
            usable.push(widget);
            unvisited.extend(widget.shown_children().into_iter().rev());
        }
    }
    usable
}

fn reads_as(text: &str, name: &str) -> bool {
    let without_markup: String = text
        .split_inclusive('>')
        .map(|piece| {
            piece
                .rsplit_once('<')
                .filter(|_| piece.ends_with('>'))
                .map_or(piece, |(before, _)| before)
        })
        .collect();
    [text, &without_markup]
        .iter()
        .any(|shown| shown.trim().to_lowercase() == name.trim().to_lowercase())
}

#[cfg(test)]
mod tests {
    use super::reads_as;

    #[test]
    fn markup_case_and_outer_spaces_do_not_count() {
        assert!(reads_as(" <b><color=red>Launch</color></b> ", "launch"));
        assert!(reads_as("<<", "<<") && reads_as("a > b", "A > B"));
        assert!(!reads_as("Launch now", "launch"));
    }
}
