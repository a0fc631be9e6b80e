//! Bodies, places on them, orbits and manoeuvres.

pub mod body;
pub mod coordinates;
pub mod node;
pub mod orbit;
pub mod orbitable;
pub mod prediction;
