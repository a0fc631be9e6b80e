//! The solar system and vessels, in plain `f64`.
