//! kOS's library: the functions, variables and structures that scripts use.

pub mod computer;
pub mod flight;
pub mod structures;
pub mod windows;
