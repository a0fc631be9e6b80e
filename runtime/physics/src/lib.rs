//! The solar system and vessels, in plain `f64`.

pub mod math;
