//! GUIs without a screen: trees of widgets that keep their state and fire their callbacks.

pub mod button;
pub mod container;
mod gesture;
pub mod label;
pub mod menu;
pub mod skin;
pub mod slider;
pub mod style;
pub mod widget;
pub mod window;

pub use gesture::Gesture;
